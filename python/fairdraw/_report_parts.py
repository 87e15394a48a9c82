"""The parts of reports. The Rust types of the same names explain each field."""

from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray


class Fields:
    """A part of a report. Each field of its JSON is an attribute."""

    # The type of the parts that some fields hold.
    _parts: ClassVar[dict[str, type["Fields"]]] = {}

    def __init__(self, data: dict[str, Any]) -> None:
        vars(self).update(
            {name: _wrapped(value, self._parts.get(name, Fields)) for name, value in data.items()}
        )

    def __repr__(self) -> str:
        fields = (
            f"{name}={value!r}" for name, value in vars(self).items() if isinstance(value, str | int | float)
        )
        return f"{type(self).__name__}({', '.join(fields)})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fields) and self._saved() == other._saved()

    def _saved(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if not isinstance(value, np.ndarray)}


def _wrapped(value: Any, part: type[Fields]) -> Any:
    if isinstance(value, list):
        return [_wrapped(item, part) for item in value]
    return part(value) if isinstance(value, dict) else value


class Size(Fields):
    """The size of the graphs of a space."""

    nodes: int
    edges: int


class Estimate(Fields):
    """A value and its standard error."""

    value: float
    error: float


class SamplerChoice(Fields):
    """The sampler that "auto" chose, its length if it is a chain, and why."""

    sampler: str
    swaps_per_edge: float | None
    reason: str


class Memory(Fields):
    """The evidence that draws remember their start: "second_start", "cycles" or "pilot"."""

    evidence: str
    own: float | None = None
    other: float | None = None
    kept: int | None = None
    flipped: int | None = None


class TestResult(Fields):
    """One test on one space."""

    name: str
    statistic: float
    log10_p: float
    decides: bool
    failed: bool


class Finding(Fields):
    """A set of graphs, and how often it came."""

    subject: str
    observed: float
    expected: float
    interval: list[float]
    log10_p: float
    graphs: int | None
    edges: list[list[int]] | None
    values: Any = None


class Reference(Fields):
    """The draws that a sampler was compared with."""

    name: str
    samples: int
    effective_samples: float


class Shift(Fields):
    """One statistic under the sampler, and under the reference."""

    _parts: ClassVar = {"mean": Estimate, "sd": Estimate, "z": Estimate}
    name: str
    observed: float | None
    mean: list[Estimate]
    sd: list[Estimate]
    z: list[Estimate | None]


class Probe(Fields):
    """One statistic in the draws, and in shuffled copies of them."""

    name: str
    mean: list[float]
    sd: float | None
    shift: float | None
    z: float
    log10_p: float
    detectable_shift: float | None


class SpaceReport(Fields):
    """The result of an audit on one space.

    Attributes:
        space: Its spec or name.
        verdict: As for `AuditReport`, or "skipped".
        message: The reason in words; after an exception, with its traceback.
        cause: The known mistake that explains a failure, if one does.
        samples: The number of draws.
        detectable_bias: The bias that would have been caught in 9 runs of 10.
        total_variation: How far the draws were from the right law, chance included.
        tests: Each test, with its `name`, `log10_p` and whether it `failed`.
        findings: The graphs and edges that came too often or too seldom.
    """

    _parts: ClassVar = {
        "tests": TestResult,
        "findings": Finding,
        "reference": Reference,
        "statistics": Shift,
        "probes": Probe,
    }
    space: str
    kind: str
    family: str = "simple"
    non_uniform: bool = False
    connected: bool
    null_model: str | None = None
    nodes: int
    edges: int
    purpose: str | None
    large: bool
    graphs: str | None
    method: str | None
    verdict: str
    message: str
    omitted: Sequence[str] = ()
    cause: str | None
    cause_evidence: str | None
    samples: int
    effective_samples: float
    autocorrelation_time: float | None
    thinning: int | None
    burn_in: int | None
    detectable_bias: float | None
    detectable_in: str | None
    detectable_shift: float | None
    samples_needed: int | None
    total_variation: float | None
    noise_floor: float | None
    test_level: float | None
    tests: list[TestResult]
    findings: list[Finding]
    example: list[list[int]] | None
    reference: Reference | None
    statistics: list[Shift]
    probes: list[Probe]
    node_names: Sequence[tuple[int, str]] = ()


class Compared(SpaceReport):
    """The audit of one sampler in a comparison."""

    name: str


class Ranked(Fields):
    """The place of one sampler in a ranking."""

    name: str
    seconds: float | None
    steps: int | None
    efficiency: float
    basis: str
    bias: float | None
    note: str
    curve: list[list[float]]


class Ranking(Fields):
    """Samplers in order of speed at equal bias."""

    _parts: ClassVar = {"samplers": Ranked}
    epsilon: float
    samplers: list[Ranked]


class Decay(Fields):
    """The mean of one statistic at each length of a chain."""

    name: str
    start: float
    level: list[float]
    means: list[list[float]]
    settled_at: float | None


class SlowEdge(Fields):
    """An edge of the start that a chain keeps for long."""

    edge: list[int]
    names: list[str] | None
    share: float | None
    swaps_per_edge: float | None


class NullResult(Fields):
    """One value of a statistic. With a spec in place of a network, nothing is observed, and z and p are None.

    Attributes:
        observed: Its value in the network.
        mean: Its mean in the random graphs.
        sd: Its standard deviation in them.
        z: (observed - mean) / sd; None if sd is 0.
        p: The two-sided p-value.
        p_above: The one-sided p-value for a high value.
        p_below: The same for a low value.
        p_adjusted: `p`, allowing for all the other values of the run.
        values: Its value in each random graph. They are not saved with the report.
    """

    name: str
    observed: float | None
    mean: float
    sd: float
    z: float | None
    p: float | None
    p_above: float | None
    p_below: float | None
    p_adjusted: float | None
    values: NDArray[np.float64]
    description: str
    statistic: str
    at: float  # Only on a curve.
    mean_se: float
    sd_se: float
    z_se: float | None
    p_se: float | None
    profile: float | None
    band: list[float] | None
    histogram: list[list[float]]


class Histogram(Fields):
    """Two distributions in bins of one width. The first begins at `start`."""

    start: float
    width: float
    shares: list[list[float]]


class Difference(Fields):
    """One statistic on the two sides of a `diff`, or as drawn and renumbered."""

    _parts: ClassVar = {"histogram": Histogram}
    name: str
    topic: str
    labelled: bool | None
    mean: list[float]
    sd: list[float]
    shift: float | None
    log10_p: float
    in_spread: bool
    above: list[float] | None
    is_learnt: bool
    histogram: Histogram | None


class SettingResult(Fields):
    """The result of one setting of the parameters."""

    name: str
    verdict: str
    nodes: float
    edges: float
    samples: int
    difference: str | None
