"""Tests each generator in generators/ through the Python package: by its law, its twin or its symmetry."""

import importlib
import importlib.metadata
import sys
import tomllib
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import fairdraw
from measure import Json

TABLES = Path(__file__).resolve().parent / "generators"
# The libraries, in the order of their pages, and the line that imports each.
IMPORTS = {
    "networkx": "import networkx as nx",
    "igraph": "import igraph as ig",
    "rustworkx": "import rustworkx as rx",
    "networkit": "import networkit as nk",
    "scikit-network": "import sknetwork.data as skn",
    "xgi": "import xgi",
}


@dataclass(frozen=True)
class Generator:
    """One table of generators/, whose README explains the fields."""

    library: str
    name: str
    call: str
    promise: str
    law: str = ""
    twin: str = ""
    alike: str = ""
    permutations: str = ""
    labelled: bool = True
    samples: int | None = None
    judged: str = ""
    finding: str = ""
    confirm: str = ""

    def test(self) -> fairdraw.AuditReport | fairdraw.DiffReport:
        """In this process, which has already imported the libraries."""
        names = self._names()
        call = self._function(self.call, names)
        if self.law:
            law = eval(self.law, names)
            return fairdraw.audit(
                lambda _, seed: call(seed), law, samples=self.samples, workers=0, progress=False
            )
        settings: fairdraw.Comparing = {"samples": self.samples, "workers": 0, "progress": False}
        if self.twin:
            return fairdraw.diff(call, self._function(self.twin, names), labelled=self.labelled, **settings)
        alike, permutations = (eval(claim or "()", names) for claim in (self.alike, self.permutations))
        return fairdraw.symmetry(call, alike, permutations, **settings)

    def _names(self) -> dict[str, Any]:
        """What its expressions may use. `once` keeps the result of its first call."""
        kept: list[Any] = []

        def once(make: Callable[[], Any]) -> Any:
            kept.extend([] if kept else [make()])
            return kept[0]

        names = vars(importlib.import_module("models")) | {"once": once}
        exec(f"import fairdraw, numpy as np; {IMPORTS[self.library]}", names)
        return names

    def _function(self, expression: str, names: dict[str, Any]) -> Callable[[int], Any]:
        function: Callable[[int], Any] = eval(f"lambda seed: {expression}", names)
        if self.library != "networkit":
            return function
        # It takes no seed, and draws the same graph only on one thread.
        nk = names["nk"]
        return lambda seed: (nk.setNumberOfThreads(1), nk.setSeed(seed, False), function(seed))[2]


def generators() -> list[Generator]:
    tables = {name: tomllib.loads((TABLES / f"{name}.toml").read_text(encoding="utf-8")) for name in IMPORTS}
    return [
        Generator(library, name, **table) for library in tables for name, table in tables[library].items()
    ]


def measure_generator(generator: Generator) -> Json:
    report = generator.test()
    result = report.spaces[0] if isinstance(report, fairdraw.AuditReport) else report
    print(f"{generator.library} {generator.name}: {report.verdict}: {result.message}", file=sys.stderr)
    return asdict(generator) | {
        "version": importlib.metadata.version(generator.library),
        "verdict": report.verdict,
        "message": result.message,
        "draws": result.samples,
        "only_numbering": bool(getattr(report, "only_numbering", False)),
    }
