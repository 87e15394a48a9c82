"""Faults that are known from other sources are found by a default call, and the versions without them pass.

Those of the pinned versions are rows of the scoreboard.
"""

import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

import bct
import numpy as np
import pytest

import fairdraw
from measure import ROOT

EXPRESSION = Path(__file__).with_name("expression.py")
NX, RX = "import networkx as nx", "import rustworkx as rx"
XGI = "import xgi, numpy as np; k = dict.fromkeys(range(10), 5); g = dict.fromkeys(range(10), 0)"
INCIDENCE = "[(v, 10 + e) for e, members in {}.edges.members(dtype=dict).items() for v in members]"
CHUNG_LU = ["audit", "chung-lu:5x10/5x10+bipartite"]


def command(python: str, set_up: str, call: str) -> str:
    return f"{python} {shlex.join([str(EXPRESSION), set_up, call])}"


def twin(call: str) -> list[str]:
    models = f"import sys; sys.path.append({str(ROOT / 'adapters/scoreboard')!r}); from models import *"
    return ["diff", command(shlex.quote(sys.executable), models, call)]


TYPES = "random.choices([(0, 0), (0, 1), (1, 1)], [1, 4, 2], k=12)"
# The set-up, the call, the test; and each version with its Python, and whether it has the fault.
FAULTS: dict[str, tuple[str, str, list[str], list[tuple[str, str, bool]]]] = {
    "chung_lu_hypergraph": (
        XGI,
        INCIDENCE.format("xgi.chung_lu_hypergraph(k, k, seed=seed)"),
        CHUNG_LU,
        [("xgi==0.9.4", "", False), ("xgi==0.9.5", "", True)],
    ),
    "dcsbm_hypergraph": (
        XGI,
        INCIDENCE.format("xgi.dcsbm_hypergraph(k, k, g, g, np.array([[50]]), seed=seed)"),
        CHUNG_LU,
        [("xgi==0.9.4", "", False), ("xgi==0.9.5", "", True)],
    ),
    "navigable_small_world_graph": (
        NX,
        "[(u, v) for (u,), (v,) in nx.navigable_small_world_graph(5, dim=1, seed=seed).edges]",
        ["symmetry", "--permutation", "4-0"],
        [("networkx==3.7", "3.12", True)],
    ),
    "fast_gnp_random_graph": (
        NX,
        "nx.fast_gnp_random_graph(20, 0.2, seed, directed=True).edges",
        ["audit", "gnp:20,0.2+directed"],
        [("networkx==2.6.3", "", True), ("networkx==2.7", "", False)],
    ),
    "directed_gnp_random_graph": (
        RX,
        "rx.directed_gnp_random_graph(4, 0.3, seed=seed).edge_list()",
        ["audit", "gnp:4,0.3+directed"],
        [("rustworkx==0.13.2", "", True), ("rustworkx==0.14.0", "", False)],
    ),
    "undirected_gnm_random_graph": (
        RX,
        "rx.undirected_gnm_random_graph(4, 3, seed=seed).edge_list()",
        ["audit", "gnm:4,3"],
        [("rustworkx==0.18.0", "", True), ("rustworkx==0.18.1", "", False)],
    ),
    "geometric_soft_configuration_graph": (
        NX,
        "nx.geometric_soft_configuration_graph(beta=2.5, kappas={v: 5 for v in range(25)}, seed=seed).edges",
        twin("on_circle(25, 5, 2.5).edges()"),
        [("networkx==3.6.1", "", True), ("networkx==3.7", "3.12", False)],
    ),
    "expected_degree_graph": (
        NX,
        "nx.expected_degree_graph([1] * 8 + [12] + [3] * 8, seed=seed).edges",
        ["audit", "chung-lu:1x8,12,3x8+loops"],
        [("networkx==2.0", "3.6", True), ("networkx==2.1", "3.6", False)],
    ),
    "Asymmetric_Preference": (
        "import igraph as ig",
        "ig.Graph.Asymmetric_Preference(12, [[1, 4], [0, 2]], [[0.7, 0.1], [0.3, 0.2]]).get_edgelist()",
        twin(f"joined({TYPES}, lambda a, b: [[0.7, 0.1], [0.3, 0.2]][a[0]][b[1]], True).edges()"),
        [("igraph==0.9.11", "3.8", True), ("igraph==0.10.1", "3.8", False)],
    ),
}


def python_with(requirement: str, version: str) -> str:
    """A command for a Python that imports this version. Our own has the dependencies already."""
    folder, python = ROOT / "target/versions" / requirement, f"python{version}" if version else sys.executable
    if not folder.exists():
        install = [python, "-m", "pip", "install", "--quiet", "--target", str(folder), requirement]
        # The older xgi draws with it.
        install += ["seaborn"] * requirement.startswith("xgi")
        subprocess.run(install + ["--no-deps"] * (not version), check=True)
    return f"PYTHONPATH={shlex.quote(str(folder))} {shlex.quote(python)}"


@pytest.mark.versions
@pytest.mark.parametrize(
    ("name", "requirement", "python", "has_fault"),
    [(name, *version) for name, fault in FAULTS.items() for version in fault[3]],
)
def test_a_version(name: str, requirement: str, python: str, has_fault: bool) -> None:
    set_up, call, test, _ = FAULTS[name]
    arguments = ["fairdraw", *test, "--command", command(python_with(requirement, python), set_up, call)]
    run = subprocess.run(arguments, capture_output=True, text=True)
    verdicts = ["BIASED", "UNREACHABLE", "INVALID", "DIFFERS"] if has_fault else ["PASS"]
    assert run.stdout.split(":")[0] in verdicts, run.stdout + run.stderr


@pytest.mark.slow
def test_bctpy_loses_the_negative_edges() -> None:
    def negative_edges(matrix: Any, seed: int) -> Any:
        signed = np.where(matrix > 0, -1.0, 1.0) * (1 - np.eye(len(matrix)))
        return (bct.null_model_und_sign(signed, seed=seed)[0] < 0).astype(int)

    assert fairdraw.audit(negative_edges, "undirected:2x6", takes="matrix", workers=0).verdict == "invalid"


@pytest.mark.slow
@pytest.mark.parametrize("method", ["quasiswap_count", "swap_count"])
@pytest.mark.parametrize("options", ["+multi", "+multi+stubs"])
def test_vegans_count_tables_have_neither_law(method: str, options: str) -> None:
    script = (
        "set.seed(1); x <- matrix(c(3, 0, 1, 1, 2, 0, 0, 1, 2), 3);"
        f"cat(simulate(vegan::nullmodel(x, '{method}'), nsim = 25000, thin = 200))"
    )
    tables = iter(
        np.array(subprocess.check_output(["Rscript", "-e", script]).split(), dtype=int).reshape(-1, 3, 3)
    )
    law = fairdraw.law(f"bipartite:4,3,3/4,3,3{options}", where=lambda edges: len(set(edges)) == 6)
    assert fairdraw.audit(lambda _: next(tables).T, law, workers=0).verdict in ("biased", "unreachable")
