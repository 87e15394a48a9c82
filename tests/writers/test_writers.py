"""What real libraries write is read right, or refused with the fix; and they read what `sample` writes."""

import json
import random
import subprocess
from pathlib import Path

import igraph as ig
import networkx as nx
import pandas as pd
import pytest

from writers import WRITERS, Writer

ORDINARY = ["Ada", "Bo", "Cy", "Dee", "Eli", "Flo", "Gus", "Hal", "Ivy", "Jo", "Kit", "Lou"]
NAMES = {
    "from 0": list(range(12)),
    "from 1": list(range(1, 13)),
    "scattered": [907, 12, 4410, 35, 8, 221, 76, 1500, 63, 19, 340, 5],
    "ordinary": ORDINARY,
    "two words": [f"{name} {name[::-1].title()}s" for name in ORDINARY],
    "some spaces": ["New York", "Los Angeles", "Rio de Janeiro", *ORDINARY[3:]],
    "numbered": [f"Site {number}" for number in range(12)],
    "like columns": [f"V{number}" for number in range(1, 13)],
    "marks": ["a,b", "c;d", "e|f", "O'Neil", 'g"h', "<i>", "j&k", "=1+1", "l:m", "[n]", "o\\p", "q/r"],
    "comments": ["#tag", "C#", "%s", *ORDINARY[3:11], "#last"],
    "scripts": ["Zoë", "Łódź", "Москва", "東京", "Ελλάς", "naïve", "ß", "🐝", "İz", "Ñu", "Å", "ü"],
    "headings": ["source", "target", "weight", "in", "out", "degree", "from", "to", "id", "NA", "Total", "x"],
    "tuples": [(row, column) for row in range(3) for column in range(4)],
}
# These names need no quotes in any format.
PLAIN = ["from 0", "from 1", "scattered", "ordinary", "like columns"]
BEYOND_TELLING = [
    # The file names its nodes in one way, and the ends of its edges in another.
    ("nx-cytoscape.json", "tuples"),
    # The header is a comment to any reader, so the right graph comes with numbers for names.
    ("pd-adjacency-no-index.csv", "comments"),
]
NOT_READ = ["ig.dot", "ig.leda", "ig.dimacs"]


def fairdraw(*arguments: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["fairdraw", *map(str, arguments)], capture_output=True, text=True, check=False)


def graph_of(names: list, kind: str, seed: int) -> nx.Graph:
    """A random graph with weights, and no isolated node."""
    rng = random.Random(seed)
    while True:
        if kind == "bipartite":
            shape = nx.bipartite.gnmk_random_graph(7, 5, 16, seed=rng)
        else:
            shape = nx.gnm_random_graph(12, 20, seed=rng, directed=kind == "directed")
        if nx.number_of_isolates(shape) == 0:
            break
    graph = nx.relabel_nodes(shape, dict(enumerate(names)))
    graph.graph.clear()
    nx.set_edge_attributes(graph, {edge: rng.randint(1, 9) for edge in graph.edges()}, "weight")
    return graph


def expected(writer: Writer, graph: nx.Graph) -> object:
    numbers = range(writer.first_number, writer.first_number + len(graph))
    name = {node: str(node if writer.named else number) for node, number in zip(graph, numbers, strict=True)}
    if writer.holds == "degrees":
        return {name[node]: degree for node, degree in graph.degree()}
    pair = tuple if graph.is_directed() else frozenset
    return {pair((name[u], name[v])) for u, v in graph.edges()}


def found(writer: Writer, graph: nx.Graph, path: Path, flags: list[str]) -> tuple[object, str]:
    """What fairdraw reads, with its notes; or `None`, with its refusal."""
    info = fairdraw("info", path, "--nodes", "--json", *flags)
    if info.returncode != 0:
        assert info.returncode == 2, info.stderr
        return None, info.stderr
    summary = json.loads(info.stdout)
    nodes, notes = summary["node_table"], "\n".join(summary["notes"])
    if writer.holds == "degrees":
        return {node["node"]: node.get("degree") for node in nodes}, notes
    start = fairdraw("sample", path, "--swaps-per-edge", 0, "--seed", 1, *flags).stdout or "[]"
    names = [node["node"] for node in nodes]
    if isinstance(next(iter(graph)), tuple):
        # Each writer has its own brackets and spaces for a tuple.
        names = [f"({', '.join(name.strip('()[]').replace(' ', '').split(','))})" for name in names]
    pair = tuple if graph.is_directed() else frozenset
    return {pair((names[u], names[v])) for u, v in json.loads(start)}, notes


def cases() -> list:
    kinds = {"edges": ["directed", "undirected"], "degrees": ["undirected"]}
    return [
        pytest.param(writer, names, kind, id=f"{writer.file}-{names}-{kind}")
        for writer in WRITERS
        for names in NAMES
        for kind in (["bipartite"] if writer.two_sides else kinds[writer.holds])
        if writer.named or names == "from 0"
        # pandas spreads a tuple over several columns.
        if names != "tuples" or writer.file.startswith(("nx", "ig", "pd-edgelist.csv"))
        if (writer.file, names) not in BEYOND_TELLING
    ]


@pytest.mark.parametrize(("writer", "names", "kind"), cases())
def test_a_file_is_read_right_or_refused_with_the_fix(
    writer: Writer, names: str, kind: str, tmp_path: Path, seed: int
) -> None:
    graph, path = graph_of(NAMES[names], kind, seed), tmp_path / writer.file
    try:
        writer.write(graph, path)
    except (ig.InternalError, nx.NetworkXError, TypeError):
        assert names not in PLAIN, "only awkward names may be too much for the library itself"
        return
    right = expected(writer, graph)
    read, said = found(writer, graph, path, [])
    if read is None:
        assert "--" in said or "delimiter" in said, f"the refusal names no fix: {said}"
        if writer.file in NOT_READ or "names may have spaces" in said:
            assert writer.file in NOT_READ or names not in PLAIN, said
            return
        fix = "--comments no" if "--comments" in said else writer.fix
        if not fix:
            assert names not in PLAIN, said
            return
        read, said = found(writer, graph, path, fix.split())
    elif read != right and "--header yes" in said and path.read_text().startswith("0,1"):
        # No reader can tell pandas' header `0,1` from an edge between numbered nodes; the note has the fix.
        read, said = found(writer, graph, path, ["--header", "yes"])
    assert read == right, said


@pytest.mark.parametrize("names", [name for name in NAMES if name != "tuples"])
def test_pandas_and_networkx_read_a_sample_with_its_names(names: str, tmp_path: Path, seed: int) -> None:
    graph = nx.relabel_nodes(graph_of(NAMES[names], "directed", seed), str)
    nx.write_graphml(graph, source := tmp_path / "graph.graphml")
    for notation in ["csv", "matrix"]:
        drawn = fairdraw("sample", source, "--format", notation)
        (path := tmp_path / "sample.csv").write_text(drawn.stdout)
        options = {"keep_default_na": False} if "keep_default_na" in drawn.stderr else {}
        if notation == "csv":
            back = nx.from_pandas_edgelist(pd.read_csv(path, **options), create_using=nx.DiGraph)
        else:
            table = pd.read_csv(path, index_col=0, **options).rename(index=str)
            back = nx.from_pandas_adjacency(table, create_using=nx.DiGraph)
        back = nx.relabel_nodes(back, str)
        assert dict(back.out_degree()) == dict(graph.out_degree())
        assert dict(back.in_degree()) == dict(graph.in_degree())
