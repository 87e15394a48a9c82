"""Tests whether a random-graph generator is fair, and draws null models that are.

To test a generator of your own: `assert_uniform`, `audit`, `shrink` and `compare`.
To state its law: `independent`, `spanning_trees` and `law`.
If it has none: `assert_same_law`, `diff`, `assert_symmetric`, `symmetry` and `assert_law_snapshot`.
To study a network: `sample`, `null_test`, `mixing` and `count`.

    >>> import fairdraw
    >>> fairdraw.count("hub-toy")
    91
"""

from fairdraw._audits import assert_uniform, audit, compare, shrink
from fairdraw._diff import Comparing, assert_law_snapshot, assert_same_law, assert_symmetric, diff, symmetry
from fairdraw._errors import (
    FairdrawWarning,
    GaveUp,
    LimitError,
    NotGraphical,
    SamplerError,
    Unsupported,
    UntestedWarning,
)
from fairdraw._laws import independent, law, spanning_trees
from fairdraw._native import VERSION as __version__
from fairdraw._network import Law, Reading
from fairdraw._null import null_test
from fairdraw._report_parts import Fields, NullResult, SpaceReport
from fairdraw._reports import (
    AuditReport,
    ComparisonReport,
    DiffReport,
    MixingReport,
    NullReport,
    Report,
    ShrinkReport,
    load,
)
from fairdraw._sample_count_mixing import Samples, count, mixing, sample
from fairdraw._sampler_calls import Space, Weighted

__all__ = [
    "AuditReport",
    "Comparing",
    "ComparisonReport",
    "DiffReport",
    "FairdrawWarning",
    "Fields",
    "GaveUp",
    "Law",
    "LimitError",
    "MixingReport",
    "NotGraphical",
    "NullReport",
    "NullResult",
    "Reading",
    "Report",
    "SamplerError",
    "Samples",
    "ShrinkReport",
    "Space",
    "SpaceReport",
    "Unsupported",
    "UntestedWarning",
    "Weighted",
    "__version__",
    "assert_law_snapshot",
    "assert_same_law",
    "assert_symmetric",
    "assert_uniform",
    "audit",
    "compare",
    "count",
    "diff",
    "independent",
    "law",
    "load",
    "mixing",
    "null_test",
    "sample",
    "shrink",
    "spanning_trees",
    "symmetry",
]
