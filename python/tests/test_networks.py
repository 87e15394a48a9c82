"""Random graphs come back as the type that was given, with what it held."""

import json
import math
import subprocess
import sys
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import fairdraw

pytestmark = pytest.mark.filterwarnings("error::fairdraw.FairdrawWarning")


def one(network, **keywords):
    return next(fairdraw.sample(network, seed=3, **keywords))


def weights(graph, node=None):
    return sorted(weight for _, _, weight in graph.edges(node, data="weight"))


@pytest.fixture
def arcs():
    graph = nx.gnm_random_graph(15, 60, seed=2, directed=True)
    nx.set_edge_attributes(graph, {edge: 1.5 + n for n, edge in enumerate(graph.edges)}, "weight")
    return graph


def test_networkx_keeps_names_order_and_attributes(plain):
    plain.add_node(("a", "tuple"), club="none")
    null = one(plain)
    assert type(null) is nx.Graph and null.graph == {"title": "club"}
    assert list(null.nodes(data=True)) == list(plain.nodes(data=True))
    assert list(null.degree) == list(plain.degree) and null.edges != plain.edges
    null.nodes["member 0"]["club"] = "changed"
    assert plain.nodes["member 0"]["club"] == "Mr. Hi"


def test_direction_is_kept_and_two_way_pairs_unless_they_are_freed(arcs):
    def reciprocities(**keywords):
        nulls = list(fairdraw.sample(arcs, 20, seed=1, weights="drop", **keywords))
        assert all([*G.in_degree, *G.out_degree] == [*arcs.in_degree, *arcs.out_degree] for G in nulls)
        return {nx.reciprocity(G) for G in nulls}

    assert reciprocities() == {nx.reciprocity(arcs)} and len(reciprocities(kind="directed")) > 1


def test_weights_are_never_lost_in_silence(karate, arcs):
    frame = nx.to_pandas_edgelist(arcs)
    for network in (karate, igraph.Graph.from_networkx(karate), nx.to_numpy_array(arcs), frame):
        with pytest.warns(fairdraw.FairdrawWarning, match="dropped: weight") as caught:
            fairdraw.sample(network)
        assert caught[0].filename == __file__
    assert weights(one(karate, weights="shuffle")) == weights(karate)
    kept, shuffled = one(arcs, weights="source"), one(arcs, weights="shuffle")
    assert all(weights(kept, node) == weights(arcs, node) for node in arcs) and kept.edges != arcs.edges
    assert weights(shuffled) == weights(arcs) and any(weights(shuffled, v) != weights(arcs, v) for v in arcs)
    assert list(one(karate, weights="counts").degree(weight="weight")) == list(karate.degree(weight="weight"))
    matrix = nx.to_numpy_array(arcs)
    assert np.array_equal(np.sort(one(matrix, weights="source")), np.sort(matrix))
    table = one(frame, weights="source")
    assert set(zip(table.source, table.weight, strict=True)) == set(
        zip(frame.source, frame.weight, strict=True)
    )
    with pytest.raises(ValueError, match="no source"):
        one(karate, weights="source")


def test_each_weight_is_as_likely_on_any_edge_of_its_source():
    star = nx.DiGraph([(0, leaf, {"weight": leaf}) for leaf in (1, 2, 3)])
    orders = Counter(
        tuple(G[0][v]["weight"] for v in (1, 2, 3))
        for G in fairdraw.sample(star, 600, seed=1, weights="source")
    )
    # Each count is binomial with an s.d. of 9.1, so this is 5 s.d.
    assert len(orders) == 6 and all(abs(count - 100) < 46 for count in orders.values())


def test_igraph(karate):
    graph = igraph.Graph.from_networkx(karate, vertex_attr_hashable="name")
    null = one(graph, weights="shuffle")
    assert (null.vs["name"], null.vs["club"], null["title"]) == (graph.vs["name"], graph.vs["club"], "club")
    assert (
        null.degree() == graph.degree()
        and null.is_simple()
        and set(null.get_edgelist()) != set(graph.get_edgelist())
    )
    assert sorted(null.es["weight"]) == sorted(graph.es["weight"])


def test_the_sides_of_a_bipartite_graph_may_come_in_any_order():
    women = nx.davis_southern_women_graph()
    mixed = nx.Graph()
    mixed.add_nodes_from(sorted(women.nodes(data=True)))
    mixed.add_edges_from(women.edges)
    null = one(mixed)
    assert list(null.degree) == list(mixed.degree) and null.edges != mixed.edges
    assert all(null.nodes[u]["bipartite"] != null.nodes[v]["bipartite"] for u, v in null.edges)
    graph = igraph.Graph.Bipartite([1, 0, 1, 0, 0], [(0, 1), (0, 3), (2, 4), (2, 1)])
    null = one(graph)
    assert null.degree() == graph.degree() and all(
        null.vs[u]["type"] != null.vs[v]["type"] for u, v in null.get_edgelist()
    )


@pytest.mark.parametrize(
    "convert", [np.array, lambda it: it.astype(bool), scipy.sparse.csr_array, scipy.sparse.lil_matrix]
)
def test_matrices_keep_their_type_and_sums(convert, plain, arcs):
    square = nx.to_numpy_array(plain, dtype=np.int8)
    for cells in (square, square[:10], nx.to_numpy_array(arcs, weight=None)):
        matrix = convert(cells)
        null = one(matrix)
        assert (type(null), null.dtype) == (type(matrix), matrix.dtype)
        null = null.toarray() if scipy.sparse.issparse(null) else null
        assert all(np.array_equal(null.sum(axis), cells.sum(axis)) for axis in (0, 1))
        assert not np.array_equal(null, cells) and np.array_equal(null, null.T) == (cells is square)


def test_labelled_matrices(plain):
    frame = nx.to_pandas_adjacency(plain).iloc[:, ::-1]
    null = one(frame)
    assert null.index.equals(frame.index) and null.columns.equals(frame.columns)
    assert (
        dict(nx.from_pandas_adjacency(null).degree) == dict(plain.degree)
        and null.loc[null.index, null.index].to_numpy().trace() == 0
    )

    visits = pd.DataFrame(
        [[3, 0, math.nan], [1, 2, 2], [0, 4, 1]], index=["bee", "fly", "ant"], columns=["x", "y", "z"]
    )
    with pytest.warns(fairdraw.FairdrawWarning, match="1 cell.* NaN"):
        nulls = fairdraw.sample(visits, 20, seed=1, weights="counts")
    for null in nulls:
        assert null.isna().equals(visits.isna()) and null.sum().equals(visits.sum())
        assert null.sum(axis=1).equals(visits.sum(axis=1))


def test_totals_and_blanks_of_a_spreadsheet_are_pointed_out():
    cells = np.random.default_rng(1).integers(0, 2, (8, 6))
    table = pd.DataFrame(cells, index=list("abcdefgh"), columns=list("uvwxyz"))
    one(table)
    totalled = table.assign(Total=table.sum(axis=1))
    for network, words in [(totalled, "column 'Total'"), (totalled.to_numpy().T, "row 6 .* sums")]:
        with pytest.warns(fairdraw.FairdrawWarning, match=words):
            one(network, weights="drop")
    with pytest.warns(fairdraw.FairdrawWarning, match="fillna"):
        report = str(fairdraw.null_test(table.where(table > 0), samples=50))
    assert report.startswith("NO TEST") and "fillna" in "".join(report.splitlines()[:12])


def test_a_network_that_never_moves_is_said_so():
    ring = nx.cycle_graph(5, nx.DiGraph)
    with pytest.warns(fairdraw.FairdrawWarning, match="started from"):
        list(fairdraw.sample(ring, 50))
    list(fairdraw.sample(ring, 50, sampler="re-pairing"))


def test_tables_of_edges(plain):
    frame = nx.to_pandas_edgelist(plain).astype("category")
    null = one(frame, kind="undirected")
    assert dict(nx.from_pandas_edgelist(null).degree) == dict(plain.degree)
    # A plant and a site may have the same number.
    frame = pd.DataFrame({"site": [1, 1, 2, 3], "plant": [1, 2, 3, 1]})
    null = one(frame, kind="bipartite", columns=("site", "plant"))
    assert all(sorted(null[end]) == sorted(frame[end]) for end in frame) and null.dtypes.equals(frame.dtypes)
    for doubtful in (frame, frame.to_numpy()):
        with pytest.raises(ValueError, match="edges or a table"):
            one(doubtful)


def test_loops_repeats_and_forbidden_pairs(plain):
    looped = nx.Graph([(0, 0), (0, 1), (1, 2), (2, 3)])
    with pytest.warns(fairdraw.FairdrawWarning, match="may have loops"):
        assert list(one(looped).degree) == list(looped.degree)
    assert nx.number_of_selfloops(one(looped, loops=False)) == 0
    multi = nx.MultiGraph([(0, 1), (0, 1), (2, 3), (2, 3)])
    assert type(one(multi)) is nx.MultiGraph and list(one(multi).degree) == list(multi.degree)
    hubs = ("member 33", "member 0")
    assert not any(null.has_edge(*hubs) for null in fairdraw.sample(plain, 20, seed=1, forbid=[hubs]))
    assert any(null.has_edge(*hubs) for null in fairdraw.sample(plain, 20, seed=1))


def test_a_seed_gives_the_graphs_of_the_command(tmp_path):
    for spec in ("hub-toy", "gnp:8,0.3", "bipartite:3x3/3x3+multi"):
        command = [sys.executable, "-m", "fairdraw", "sample", spec, "--samples", "50", "--seed", "7"]
        lines = subprocess.run(command, capture_output=True, check=True).stdout.splitlines()
        assert [edges.tolist() for edges in fairdraw.sample(spec, 50, seed=7, workers=3)] == [
            *map(json.loads, lines)
        ]
    (path := tmp_path / "friends.csv").write_text("from,to\nAnn,Bo\nBo,Cy\n")
    assert list(one(path, kind="undirected", returns="networkx").edges) == [("Ann", "Bo"), ("Bo", "Cy")]


def test_graphs_are_drawn_lazily(plain):
    nulls = fairdraw.sample(plain, 10**12)
    assert next(nulls).edges == next(fairdraw.sample(plain, 10**12, seed=nulls.seed)).edges
    assert len(nulls) == 10**12 - 1 and list(fairdraw.sample(plain, 0)) == []
    with pytest.raises(ValueError, match="have weights"):
        one(plain, sampler="winners")
    with pytest.raises(ValueError, match="no sampler"):
        fairdraw.sample(plain, sampler="swap")


def test_counts():
    # The paper's count, Cayley's formula, and the labelled hexagons and pairs of triangles.
    assert [fairdraw.count(it) for it in ("hub-toy", "tree:30", nx.cycle_graph(6))] == [91, 30**28, 70]
    assert (
        fairdraw.count("undirected:2x6", connected=True) == 60 and fairdraw.count("undirected:4,2,1,1") == 0
    )
    assert fairdraw.count(np.eye(4), kind="bipartite") == 24 and fairdraw.count(nx.empty_graph(3)) == 1
    with pytest.raises(fairdraw.LimitError, match="max_work="):
        fairdraw.count("bipartite:20x40/20x40", max_work=1)
