"""Tests whether a random-graph generator is fair, and draws null models that are.

To test a generator of your own: `assert_uniform`, `audit`, `shrink` and `compare`.
To study a network: `sample`, `null_test`, `mixing` and `count`.

    >>> import fairdraw
    >>> fairdraw.count("hub-toy")
    91
"""

from fairdraw._audits import assert_uniform, audit, compare, shrink
from fairdraw._drawing import Space, Weighted
from fairdraw._errors import (
    FairdrawWarning,
    GaveUp,
    LimitError,
    NotGraphical,
    SamplerError,
    Unsupported,
    UntestedWarning,
)
from fairdraw._graphs import Samples, count, mixing, sample
from fairdraw._native import VERSION as __version__
from fairdraw._network import Reading
from fairdraw._null import null_test
from fairdraw._parts import Fields, NullResult, SpaceReport
from fairdraw._reports import (
    AuditReport,
    ComparisonReport,
    MixingReport,
    NullReport,
    Report,
    ShrinkReport,
    load,
)

__all__ = [
    "AuditReport",
    "ComparisonReport",
    "FairdrawWarning",
    "Fields",
    "GaveUp",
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
    "assert_uniform",
    "audit",
    "compare",
    "count",
    "load",
    "mixing",
    "null_test",
    "sample",
    "shrink",
]
