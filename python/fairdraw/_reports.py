"""What the analyses return. The fields are those of the command's JSON."""

import html
import json
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from fairdraw import _native
from fairdraw._report_parts import (
    Compared,
    Decay,
    Difference,
    Fields,
    Memory,
    NullResult,
    Ranking,
    Reference,
    SamplerChoice,
    SettingResult,
    Size,
    SlowEdge,
    SpaceReport,
)


class Report(Fields):
    """The result of an analysis. It prints as text, shows as a page in a notebook, and can be saved.

    Attributes:
        notes: What was assumed and dropped in reading the network.
    """

    format_version: int
    report: str
    notes: list[str]

    def __init__(self, data: dict[str, Any]) -> None:
        super().__init__({"notes": [], **data})
        self._json = json.dumps(data)

    @classmethod
    def _of(cls, text: str, notes: list[str] | None = None) -> Self:
        return cls(json.loads(text) | ({"notes": notes} if notes else {}))

    def __repr__(self) -> str:
        return _native.render(self._json, "text").rstrip("\n")

    def _repr_html_(self) -> str:
        # A frame keeps the page's style apart from the notebook's, and the base keeps its links inside it.
        page = self.to_html().replace("<head>", '<head><base href="about:srcdoc">', 1)
        fit = (
            "this.style.height = Math.min(this.contentDocument.documentElement.scrollHeight + 8, 900) + 'px'"
        )
        style = "width: 100%; height: 600px; border: 0; resize: vertical"
        frame = f'title="fairdraw report" style="{style}" onload="{fit}"'
        return f'<iframe srcdoc="{html.escape(page)}" {frame}></iframe>'

    def to_dict(self) -> dict[str, Any]:
        """The fields as plain dictionaries and lists."""
        return dict(json.loads(self._json))

    def to_json(self) -> str:
        """The JSON, which `load` and `fairdraw report` open in every later release."""
        return _native.render(self._json, "json")

    def to_html(self) -> str:
        """One page, with the figures, that needs no other file."""
        return _native.render(self._json, "html")

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Writes one file if the path ends in .html, .json, .csv or .txt, and gives its path.

        Any other path is a folder, which gets every format, as from the command's `--out`. There only files
        that fairdraw wrote are replaced, and the path of the HTML page is given.
        """
        path = Path(path)
        if path.suffix.lower() not in (".html", ".json", ".csv", ".txt") or path.is_dir():
            return Path(_native.save(self._json, path))
        path.write_bytes(_native.render(self._json, path.suffix.lower()[1:]).encode())
        return path


class AuditReport(Report):
    """The result of `audit`.

    Attributes:
        verdict: "pass", "biased", "unreachable", "dependent", "invalid", "crashed", "timeout" or
            "inconclusive".
        cause: The known mistake that best explains the failures, such as "counts-successes", or None.
        spaces: The result on each space.
        reproduce: The call that gives this result again.
    """

    _parts: ClassVar = {"spaces": SpaceReport, "largest_tested": Size}
    sampler: str
    verdict: str
    cause: str | None
    seed: int
    alpha: float
    battery: str | None
    families: Sequence[str] = ()
    largest_tested: Size | None
    largest_degree_tested: int | None
    thinning: int | None
    supported_kinds: list[str] | None
    looks: int | None
    spaces: list[SpaceReport]
    reproduce: str

    @property
    def passed(self) -> bool:
        """Whether the verdict is "pass"."""
        return self.verdict == "pass"

    def brief(self) -> str:
        """The verdict, its cause and the way to repeat it, in one screen."""
        return _native.render(self._json, "brief")

    def untested(self) -> str | None:
        """What went untested and why, if anything did."""
        return _native.render(self._json, "untested") or None


class DiffReport(Report):
    """The result of `diff` or `symmetry`. Of several settings, it is about the smallest that differs.

    Attributes:
        verdict: "pass" or "differs"; "inconclusive" if the draws were too few to show anything.
        differences: What differs, the plainest first.
        only_numbering: Where the laws differ, whether all that was found depends on the node numbers.
        samples: The draws of each generator after which the verdict was reached.
        detectable_shift: The shift in any statistic, in standard deviations, that would have been caught in
            9 runs of 10.
        settings: The result of each setting, if there were any.
    """

    _parts: ClassVar = {"differences": Difference, "settings": SettingResult}
    verdict: str
    a: str
    b: str | None
    symmetry: str | None
    seed: int
    alpha: float
    labelled: bool
    assumed_directed: bool | None
    setting: str
    samples: int
    drawn: int
    distinct: list[int]
    nodes: float
    edges: float
    differences: list[Difference]
    only_numbering: bool | None
    detectable_shift: float | None
    detectable_chance: float | None
    settings: list[SettingResult]
    reproduce: str

    @property
    def passed(self) -> bool:
        """Whether the verdict is "pass"."""
        return self.verdict == "pass"

    @property
    def message(self) -> str:
        """The plainest difference, or what would have been caught, in one sentence."""
        return _native.render(self._json, "message")


class ShrinkReport(Report):
    """The result of `shrink`.

    Attributes:
        verdict: The verdict on `space`, or on the whole search if nothing failed.
        space: The spec of the smallest space that fails, or None.
        start: Its start graph.
        confirmation: The audit that confirmed the failure.
    """

    sampler: str
    verdict: str
    space: str | None
    seed: int
    alpha: float
    passed: int
    skipped: int
    inconclusive: int
    detectable_bias: float | None
    nodes: int
    start: list[list[int]] | None
    confirmation: AuditReport | None

    def __init__(self, data: dict[str, Any]) -> None:
        super().__init__(data)
        if audit := data["confirmation"]:
            self.confirmation = AuditReport(
                {"format_version": data["format_version"], "report": "audit", **audit}
            )


class ComparisonReport(Report):
    """The result of `compare`. `report["name"]` is the result of one sampler.

    Attributes:
        samplers: The audit of each sampler, with its `name`.
        ranking: Their speeds at equal bias, if that was asked for.
    """

    _parts: ClassVar = {"samplers": Compared, "ranking": Ranking}
    space: str
    seed: int
    alpha: float
    samplers: list[Compared]
    ranking: Ranking | None

    def __getitem__(self, name: str) -> Compared:
        return {sampler.name: sampler for sampler in self.samplers}[name]

    def __iter__(self) -> Iterator[Compared]:
        return iter(self.samplers)


class MixingReport(Report):
    """The result of `mixing`.

    Attributes:
        status: "settled", "not_settled" or "stuck".
        recommended_swaps_per_edge: The length to use, if the chain settled.
        statistics: The mean of each statistic at each of the lengths `swaps_per_edge`.
    """

    _parts: ClassVar = {"statistics": Decay, "slow_edges": SlowEdge, "reference": Reference}
    space: str
    start_is_observed: bool
    sampler: str
    seed: int
    runs: int
    status: str
    recommended_swaps_per_edge: float | None
    swaps_per_edge: list[float]
    slow_edges: list[SlowEdge]
    exact_swaps_per_edge: float | None
    settled_at: float | None
    reference: Reference | None
    statistics: list[Decay]


class NullReport(Report, NullResult):
    """The result of `null_test`.

    If the statistic is one number, the report has the fields of its `NullResult`, such as `z` and `p`. If it
    is several, `report["name"]` is the result of each.

    Attributes:
        results: The result of each value.
        choice: What "auto" chose, unless a sampler was named.
        memory: The evidence, if the draws remember their start. The mean, sd and z may then be wrong.
        warnings: Reasons for care.
        weights: The share of each random graph, if the sampler gives weights, and else None.
    """

    _parts: ClassVar = {"motifs": NullResult, "choice": SamplerChoice, "memory": Memory}
    space: str
    kind: str
    family: str = "simple"
    law: str | None = None
    sampler: str
    results: list[NullResult]
    motifs: list[NullResult]
    effective_samples: float
    autocorrelation_time: float | None
    choice: SamplerChoice | None = None
    memory: Memory | None = None
    conventions: list[str]
    samples: int
    seed: int
    warnings: list[str]
    weights: NDArray[np.float64] | None = None

    def __init__(self, data: dict[str, Any]) -> None:
        super().__init__(data)
        self.results = self.motifs

    def __getitem__(self, name: str) -> NullResult:
        return {result.name: result for result in self.results}[name]

    def __iter__(self) -> Iterator[NullResult]:
        return iter(self.results)

    # Type checkers know these fields from NullResult, and would take any name if they saw this.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            results = vars(self).get("results", [])
            if not results or name not in vars(results[0]):
                raise AttributeError(f"the report has no field {name!r}")
            if len(results) > 1:
                raise AttributeError(
                    f"the statistic has several values; take one, as in report[{results[0].name!r}].{name}"
                )
            return getattr(results[0], name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(vars(self.results[0]) if len(self.results) == 1 else ())]


_TYPES: dict[str, type[Report]] = {
    "audit": AuditReport,
    "compare": ComparisonReport,
    "diff": DiffReport,
    "mixing": MixingReport,
    "motifs": NullReport,
    "shrink": ShrinkReport,
}


def load(path: str | os.PathLike[str]) -> Report:
    """Opens a JSON report that this package or the command saved, in this release or an earlier one."""
    data = json.loads(_native.load(path))
    return _TYPES.get(data["report"], Report)(data)
