"""Laws that the user states."""

import math
from concurrent.futures import ProcessPoolExecutor

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import fairdraw

P = np.array([[0, 0.2, 0.9], [0.3, 0, 1], [0.5, 0, 0]])


def coins(space, seed):
    cells = np.random.default_rng(seed).random(space.chances.shape) < space.chances
    return (np.triu(cells) | np.triu(cells).T if space.kind == "undirected" else cells).astype(int)


def test_a_matrix_is_taken_in_every_form(tmp_path):
    np.savetxt(tmp_path / "p.txt", P)
    frame = pd.DataFrame(P, index=list("abc"), columns=list("abc"))[list("cab")]
    forms = [P, P.tolist(), scipy.sparse.csr_array(P), frame, tmp_path / "p.txt"]
    draws = [
        [edges.tolist() for edges in fairdraw.sample(fairdraw.independent(it), 20, seed=1)] for it in forms
    ]
    assert all(each == draws[0] for each in draws)
    assert set(next(fairdraw.sample(fairdraw.independent(frame), returns="networkx"))) == set("abc")
    assert fairdraw.count(fairdraw.independent(P[:2])) == 8
    assert fairdraw.count(fairdraw.independent(np.full((3, 3), 0.5), loops=True)) == 64


@pytest.mark.parametrize(
    ("chances", "cause"),
    [
        ([[0, 2], [0, 0]], "row 0, column 1"),
        ([[0, math.nan], [0, 0]], "NaN"),
        ([[0, 1], [0]], "one length"),
        ([0.5], "shape"),
    ],
)
def test_a_bad_matrix_is_refused(chances, cause):
    with pytest.raises(ValueError, match=cause):
        fairdraw.independent(chances)


def test_a_sampler_is_told_the_chances():
    law = fairdraw.independent(P)
    specs = ["sbm:8,9/0.5,0.1/0.1,0.3", "chung-lu:1x8,4/3x4"]
    fairdraw.assert_uniform(coins, law, *specs, samples=1000, alpha=1e-6)
    assert fairdraw.audit(lambda space, seed: coins(space, seed).T, law, workers=0).verdict == "invalid"

    def blocks(space, seed):
        if space.sizes is None:
            raise fairdraw.Unsupported
        return nx.stochastic_block_model(space.sizes, space.block_chances, seed=seed)

    report = fairdraw.audit(blocks, *specs, samples=300, alpha=1e-6, workers=0)
    assert [space.verdict for space in report.spaces] == ["pass", "skipped"]


def test_weighted_trees_have_their_names():
    triangle = nx.Graph([("a", "b", {"w": 1}), ("b", "c", {"w": 2}), ("a", "c", {"w": 4})])
    weight = lambda edges: sum(math.log(triangle[u][v]["w"]) for u, v in edges)  # noqa: E731
    law = fairdraw.law(fairdraw.spanning_trees(triangle), log_weight=weight)
    trees = fairdraw.sample(law, 2000, returns="networkx")
    # The trees weigh 2, 4 and 8. The bound is five standard errors.
    assert abs(np.mean([not tree.has_edge("a", "b") for tree in trees]) - 8 / 14) < 5 * math.sqrt(0.25 / 2000)


def test_a_law_is_audited_here_and_on_an_executor():
    # Each edge at node 0 has its odds raised from 1/4 to 1.
    law = fairdraw.law("gnp:8,0.2", lambda edges: math.log(4) * sum(u == 0 for u, _ in edges))

    def blocks(chance):
        return lambda _, seed: nx.stochastic_block_model([1, 7], [[0, chance], [chance, 0.2]], seed=seed)

    report = fairdraw.audit(blocks(0.5), law, samples=300, alpha=1e-6)
    assert report.passed
    assert fairdraw.audit(blocks(0.2), law, samples=300).verdict == "biased"
    with ProcessPoolExecutor(2) as pool:
        assert fairdraw.audit(blocks(0.5), law, samples=300, alpha=1e-6, executor=pool, workers=2) == report


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda _: math.nan, "gave NaN"),
        (lambda edges: 1 / len(edges), "ZeroDivisionError"),
        (lambda _: None, "None"),
    ],
)
def test_a_function_that_fails_is_an_error(function, cause):
    with pytest.raises(ValueError, match=cause):
        fairdraw.audit("exact", fairdraw.law("gnp:4,0.5", log_weight=function))


def test_a_network_is_tested_against_a_law():
    network = nx.Graph([(2, 0), (1, 2)])
    law = fairdraw.independent([[0, 0, 1], [0, 0, 0.5], [1, 0.5, 0]])
    report = fairdraw.null_test(network, lambda graph: [graph.degree[0], graph.degree[1]], 400, law=law)
    assert [result.observed for result in report] == [1, 1]
    assert set(report.results[0].values) == {1} and set(report.results[1].values) == {0, 1}
    with pytest.raises(ValueError, match="chance is 0"):
        fairdraw.null_test(nx.complete_graph(3), "triads", law=law)
    connected = fairdraw.law(nx.cycle_graph(6), where=lambda edges: nx.is_connected(nx.Graph(edges)))
    assert fairdraw.null_test(connected, lambda graph: sum(nx.triangles(graph).values()), 50).mean == 0


def test_nodes_from_1_are_matched_in_rising_order():
    law = fairdraw.independent([[0, 0, 1], [0, 0, 0], [1, 0, 0]])
    network = nx.Graph([(3, 1)])
    network.add_node(2)
    assert fairdraw.null_test(network, lambda graph: graph.has_edge(1, 3), 20, law=law).mean == 1


def test_a_generator_may_use_the_names_of_its_law():
    graph = nx.Graph([("z", "b"), ("b", "a"), ("a", "z"), ("a", "q")])
    law = fairdraw.spanning_trees(graph)

    def tree(seed):
        return nx.restricted_view(graph, [], [[("z", "b"), ("b", "a"), ("a", "z")][seed % 3]])

    quick = {"samples": 400, "alpha": 1e-6, "workers": 0}
    fairdraw.assert_uniform(lambda _, seed: tree(seed), law, **quick)
    fairdraw.assert_same_law(tree, law, **quick)
    fairdraw.assert_same_law(lambda seed: list(tree(seed).edges), law, **quick)


def test_a_triangle_serves_for_undirected_chances():
    assert fairdraw.count(fairdraw.independent(np.triu(np.full((4, 4), 0.5)), kind="undirected")) == 64


def test_advice_names_keywords(tmp_path):
    with pd.ExcelWriter(tmp_path / "two.xlsx") as book:
        for sheet in ("first", "second"):
            pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"]}).to_excel(book, sheet_name=sheet, index=False)
    with pytest.raises(ValueError, match=r"name one with sheet=$"):
        fairdraw.count(tmp_path / "two.xlsx")
    assert fairdraw.count(tmp_path / "two.xlsx", sheet=2, kind="undirected") == 1
