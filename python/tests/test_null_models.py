"""The null models, from the networks that people have in Python."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fairdraw

CLUB = nx.karate_club_graph()
BARE = {"seed": 1, "weights": "drop"}


def correlations(nodes):
    matrix = np.corrcoef(np.random.default_rng(1).normal(size=(nodes, 40)))
    np.fill_diagonal(matrix, 0)
    return matrix


def test_connected_draws_of_a_tree_are_trees():
    tree = nx.random_labeled_tree(300, seed=1)
    for draw in fairdraw.sample(tree, 5, seed=1, connected=True):
        assert nx.is_tree(draw) and dict(draw.degree) == dict(tree.degree)
        assert nx.intersection(draw, tree).size() < 50


def test_a_network_in_parts_is_offered_its_largest():
    graph = nx.union(nx.cycle_graph("abcdef"), nx.path_graph("xy"))
    with pytest.raises(ValueError, match="largest_part"):
        fairdraw.sample(graph, connected=True)
    assert set(next(fairdraw.sample(graph, connected=True, largest_part=True))) == set("abcdef")


def test_one_margin_and_strata_of_a_table():
    table = pd.DataFrame(np.random.default_rng(1).random((8, 12)) < 0.4, index=list("abcdefgh")).astype(int)
    draws = list(fairdraw.sample(table, 5, seed=1, null="rows"))
    assert all(draw.sum(axis=1).equals(table.sum(axis=1)) for draw in draws)
    assert not any(draw.sum().equals(table.sum()) for draw in draws)
    sites = pd.Series(list("NSNSNNSS"), index=table.index)
    for strata in (list(sites), sites.to_dict(), sites[::-1]):
        draw = next(fairdraw.sample(table, seed=1, strata=strata))
        assert draw.groupby(sites).sum().equals(table.groupby(sites).sum()) and not draw.equals(table)


def test_strata_from_a_node_attribute_and_joint_degrees():
    draw = next(fairdraw.sample(CLUB, strata="club", **BARE))
    assert nx.attribute_mixing_dict(draw, "club") == nx.attribute_mixing_dict(CLUB, "club")
    draw = next(fairdraw.sample(CLUB, null="joint-degrees", **BARE))
    assert nx.degree_mixing_dict(draw) == nx.degree_mixing_dict(CLUB) and draw.edges != CLUB.edges


def test_a_correlation_matrix_keeps_its_signed_degrees_and_its_weights():
    matrix = correlations(30)
    draw = next(fairdraw.sample(matrix, seed=1, types="sign", weights="shuffle"))
    assert np.array_equal((draw > 0).sum(0), (matrix > 0).sum(0)) and np.array_equal(draw, draw.T)
    assert np.allclose(np.sort(draw, None), np.sort(matrix, None))
    assert np.mean(np.sign(draw) != np.sign(matrix)) > 0.3


def test_types_from_an_attribute():
    graph = nx.Graph([(u, v, {"tie": "kin" if (u + v) % 3 else "work"}) for u, v in CLUB.edges])

    def degrees(it):
        return sorted((node, tie) for *ends, tie in it.edges(data="tie") for node in ends)

    draw = next(fairdraw.sample(graph, seed=1, types="tie"))
    assert degrees(draw) == degrees(graph) and draw.edges != graph.edges


def test_strengths_stray_by_about_the_tolerance():
    """A strength differs from the network's by the target's noise and its own: √2 spreads in all."""
    matrix = np.abs(correlations(60))
    spread = 0.1 * np.sqrt(59) * matrix[np.triu_indices(60, 1)].std()
    draw = next(fairdraw.sample(matrix, seed=1, weights="strengths"))
    assert 0.5 < np.std(draw.sum(0) - matrix.sum(0)) / (np.sqrt(2) * spread) < 1.5
    assert np.mean(draw == matrix) < 0.1


def test_a_shared_weight_stays_shared():
    graph = CLUB.to_directed()
    graph.remove_edges_from(list(CLUB.edges)[::3])
    draw = next(fairdraw.sample(graph, seed=1, weights="shuffle"))
    assert all(
        draw[v][u]["weight"] == weight for u, v, weight in draw.edges(data="weight") if draw.has_edge(v, u)
    )


def test_a_statistic_of_your_own_sees_the_weights():
    def unevenness(graph):
        return np.var([strength for _, strength in graph.degree(weight="weight")])

    shuffled, kept = (
        fairdraw.null_test(CLUB, unevenness, samples=100, seed=1, weights=rule)
        for rule in ("shuffle", "strengths")
    )
    assert kept.sd < shuffled.sd / 3 and "strength" in str(kept)


def test_a_function_is_audited_under_a_model():
    def rows(space, seed):
        rng, columns = np.random.default_rng(seed), space.nodes - space.rows
        sums = np.bincount([u for u, _ in space.start], minlength=space.rows)
        return [(u, space.rows + v) for u, n in enumerate(sums) for v in rng.permutation(columns)[:n]]

    settings = {"samples": 2000, "alpha": 1e-5, "workers": 0}
    assert fairdraw.audit(rows, "bipartite:2,1/1x3", null="rows", **settings).verdict == "pass"
    assert fairdraw.audit(rows, "bipartite:2,1/1x3", null="edges", **settings).verdict == "unreachable"
