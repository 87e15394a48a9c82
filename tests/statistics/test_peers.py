"""Each built-in statistic on the real networks, against igraph, networkx, bctpy and vegan.

Run it by `make check-statistics`. The networks are read here, not by fairdraw.
"""

import csv
import io
import json
import math
import os
import subprocess
from itertools import permutations
from pathlib import Path
from typing import Any

import bct
import igraph
import networkx
import numpy as np
import pytest

DATA = Path(os.environ["FAIRDRAW_DATA"])
NETWORKS = [
    "ecoli_v1.0.edges",
    "yeast.edges",
    "celegans_ge5.edges",
    "foodweb_ythan.edges",
    "foodweb_skipwith.edges",
    "karate.edges",
    "s15850.edges",
    "email-Eu-core.edges",
    "p2p-Gnutella31.txt",
    "Wiki-Vote.txt",
]
MATRICES = ["networks/finches.csv", "formats/Dataset2-Media-User-Example-EDGES.csv"]
KINDS = ["directed", "undirected"]
IDS = {
    "bi-fan": 204,
    "bi-parallel": 904,
    "four-loop": 4740,
    "star": 4382,
    "path": 4698,
    "tailed-triangle": 4958,
    "square": 13260,
    "diamond": 13278,
    "clique": 31710,
}


def motifs(path: Path, *flags: str) -> str:
    command = [os.environ["FAIRDRAW"], "motifs", str(path), *flags]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def results(path: Path, *flags: str) -> dict[str, Any]:
    return {result["name"]: result for result in json.loads(motifs(path, "--json", *flags))["motifs"]}


def observed(path: Path, kind: str, statistic: str) -> dict[str, float]:
    found = results(path, "--kind", kind, "--statistic", statistic, "--samples=2", "--swaps-per-edge=0")
    return {name: result["observed"] for name, result in found.items()}


def read(name: str, kind: str) -> tuple[Path, igraph.Graph]:
    path = DATA / "networks" / name
    edges = [line.split() for line in path.read_text().splitlines() if not line.startswith("#")]
    return path, igraph.Graph.TupleList(edges, directed=kind == "directed").simplify()


def four_node_counts(graph: igraph.Graph) -> dict[int, int]:
    def least_matrix(isoclass: int) -> int:
        arcs = igraph.Graph.Isoclass(4, isoclass, graph.is_directed()).as_directed().get_edgelist()
        return min(sum(1 << 4 * to[u] + to[v] for u, v in arcs) for to in permutations(range(4)))

    counts = enumerate(graph.motifs_randesu(size=4))
    return {least_matrix(isoclass): count for isoclass, count in counts if not math.isnan(count)}


# igraph visits each subgraph, and Wiki-Vote has billions.
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", [name for name in NETWORKS if name != "Wiki-Vote.txt"])
def test_four_node_motifs(name: str, kind: str) -> None:
    path, graph = read(name, kind)
    found = observed(path, kind, "four-node")
    assert {IDS.get(motif) or int(motif[2:]): n for motif, n in found.items()} == four_node_counts(graph)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", NETWORKS)
def test_transitivity_assortativity_and_rich_club(name: str, kind: str) -> None:
    path, graph = read(name, kind)
    found = observed(path, kind, "transitivity,assortativity,rich-club")
    assert found.pop("transitivity") == pytest.approx(graph.as_undirected().transitivity_undirected())
    assert found.pop("assortativity") == pytest.approx(graph.assortativity_degree())
    degrees = graph.degree()
    limits = [k for k in {0, *degrees} if k < sorted(degrees)[-2]]
    if kind == "undirected":
        curve = networkx.rich_club_coefficient(networkx.Graph(graph.get_edgelist()), normalized=False)
    else:
        curve = {k: graph.subgraph([v for v, d in enumerate(degrees) if d > k]).density() for k in limits}
    assert found == pytest.approx({f"rich-club-{k}": curve[k] for k in limits})


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", NETWORKS[:8])
def test_clustering_and_path_length(name: str, kind: str) -> None:
    path, graph = read(name, kind)
    clustering = graph.as_undirected().transitivity_avglocal_undirected(mode="zero")
    expected = {"clustering": clustering, "path-length": graph.average_path_length()}
    assert observed(path, kind, "clustering,path-length") == pytest.approx(expected)


def test_the_small_world_ratio() -> None:
    """igraph's connected draws give the null means, whose errors are about 1% each."""
    path, graph = read("karate.edges", "undirected")
    found = results(path, "--kind=undirected", "--connected", "--statistic=small-world")["small-world"]
    graphs = [graph, *(igraph.Graph.Degree_Sequence(graph.degree(), method="vl") for _ in range(1000))]
    values = np.array(
        [[it.transitivity_avglocal_undirected("zero"), it.average_path_length()] for it in graphs]
    )
    clustering, length = values[0] / values[1:].mean(axis=0)
    assert found["observed"] == pytest.approx(clustering / length, rel=0.05)


def test_the_weighted_rich_club() -> None:
    path = DATA / "weighted" / "strucMatrix_ctx_schaefer_200.csv"
    found = results(path, "--weights=shuffle", "--statistic=weighted-rich-club", "--samples=2")
    # Entry k of bctpy's curve is for the degrees above k.
    curve = bct.rich_club_wu(np.loadtxt(path, delimiter=","))
    known = {name: curve[int(name.split("-")[-1])] for name in found}
    known = {name: value for name, value in known.items() if np.isfinite(value)}
    assert len(known) > 20 and {name: found[name]["observed"] for name in known} == pytest.approx(known)


def test_balance(tmp_path: Path) -> None:
    matrix = np.corrcoef(np.random.default_rng(1).normal(size=(40, 30)))
    matrix[(np.abs(matrix) < 0.1) | np.eye(40, dtype=bool)] = 0
    np.savetxt(tmp_path / "signed.csv", matrix.round(6), delimiter=",", fmt="%.6f")
    signed, unsigned = (np.trace(it @ it @ it) for it in (np.sign(matrix), np.abs(np.sign(matrix))))
    found = results(tmp_path / "signed.csv", "--types=sign", "--statistic=balance", "--samples=2")
    assert found["balance"]["observed"] == pytest.approx((1 + signed / unsigned) / 2)


def vegan(path: Path) -> dict[str, float]:
    # vegan's C-score is over the columns.
    script = (
        "m <- as.matrix(read.csv(commandArgs(TRUE), row.names = 1));"
        "n <- vegan::nestednodf(m)$statistic[c('NODF', 'N.rows', 'N.columns')];"
        "cat(format(c(n, vegan::nestedchecker(t(m))$C.score), digits = 15))"
    )
    output = subprocess.run(["Rscript", "-e", script, path], check=True, stdout=subprocess.PIPE).stdout
    return dict(
        zip(["nodf", "nodf-rows", "nodf-columns", "c-score"], map(float, output.split()), strict=True)
    )


@pytest.mark.parametrize("name", MATRICES)
def test_nestedness_and_c_score(name: str) -> None:
    assert observed(DATA / name, "bipartite", "nodf,c-score") == pytest.approx(vegan(DATA / name))


def test_nestedness_with_empty_rows_and_columns(tmp_path: Path) -> None:
    """A food web as a matrix: top predators give empty rows, and plants empty columns."""
    _, graph = read("foodweb_ythan.edges", "directed")
    lines = [["", *(f"c{v}" for v in range(graph.vcount()))]]
    lines += [[f"r{v}", *map(str, row)] for v, row in enumerate(graph.get_adjacency())]
    path = tmp_path / "web.csv"
    path.write_text("".join(",".join(line) + "\n" for line in lines))
    assert observed(path, "bipartite", "nodf,c-score") == pytest.approx(vegan(path))


def test_the_bi_fan_of_e_coli_stands_out() -> None:
    path, graph = read("ecoli_v1.0.edges", "directed")
    fan = results(path, "--statistic", "four-node")["bi-fan"]
    assert fan["observed"] == four_node_counts(graph)[204]
    assert fan["z"] > 5 and fan["p_adjusted"] < 0.05

    pattern = igraph.Graph([(0, 2), (0, 3), (1, 2), (1, 3)], directed=True)
    matches = graph.get_subisomorphisms_lad(pattern, induced=True)
    expected = {tuple(graph.vs[match]["name"]) for match in matches}
    listed = [tuple(row) for row in csv.reader(io.StringIO(motifs(path, "--list", "bi-fan")))][1:]
    assert set(listed) <= expected and len(set(map(frozenset, listed))) == len(listed) == fan["observed"]
