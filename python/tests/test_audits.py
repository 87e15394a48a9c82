"""Samplers written in Python get the verdicts that they deserve."""

import ctypes
import itertools
import math
import os
import random
import re
import time

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import fairdraw

HEXAGONS = "undirected:2x6"
PATHS = "undirected:3,2,2,2,1"


def shuffle(G, seed):
    return nx.double_edge_swap(G, 5 * G.number_of_edges(), max_tries=10**6, seed=seed)


def pairing(degrees, shuffle=None):
    """Pairs the stubs until the graph is simple, which is uniform."""
    stubs = [node for node, degree in enumerate(degrees) for _ in range(degree)]
    while True:
        (shuffle or random.shuffle)(stubs)
        edges = list(zip(stubs[::2], stubs[1::2], strict=True))
        if len({frozenset(edge) for edge in edges if edge[0] != edge[1]}) == len(edges):
            return edges


def verdict(sampler, space=PATHS, **keywords):
    return fairdraw.audit(sampler, space, **{"samples": 400, "workers": 1, **keywords}).verdict


def test_double_edge_swap_is_caught_and_the_call_in_its_report_repeats_it():
    report = fairdraw.audit(shuffle, HEXAGONS, takes="networkx", samples=4000)
    assert (report.verdict, report.cause, report.passed) == ("biased", "counts-successes", False)
    assert eval(report.reproduce.replace("seed=", "workers=0, seed=")) == report


def test_a_sound_sampler_passes_the_battery():
    report = fairdraw.audit(pairing, takes="degrees", kinds="undirected", battery="quick")
    assert report.passed and {space.kind for space in report.spaces} == {"undirected"}


def rewire_in_place(space):
    space.start[:] = pairing(space.degrees)


def as_matrix(degrees):
    return nx.to_numpy_array(nx.Graph(pairing(degrees)), nodelist=range(len(degrees)))


@pytest.mark.parametrize(
    ("takes", "sampler"),
    [
        ("space", rewire_in_place),
        ("degrees", lambda degrees: np.array(pairing(degrees))),
        ("degrees", lambda degrees: (edge for edge in pairing(degrees))),
        ("degrees", lambda degrees: scipy.sparse.csr_array(as_matrix(degrees))),
        ("matrix", lambda matrix: as_matrix(matrix.sum(axis=0))),
        ("igraph", lambda graph: graph.rewire(100)),
        ("degrees", lambda degrees: igraph.Graph.Degree_Sequence(degrees, method="configuration_simple")),
    ],
)
def test_each_way_to_take_and_return_a_graph(takes, sampler):
    assert verdict(sampler, takes=takes, workers=0) == "pass"


def test_tables_and_directed_degrees():
    def table(rows, columns):
        cells = np.repeat(range(len(columns)), columns)
        matrix = np.zeros((len(rows), len(columns)), dtype=int)
        np.add.at(matrix, (np.repeat(range(len(rows)), rows), np.random.permutation(cells)), 1)
        return matrix

    keywords = {"takes": "degrees", "workers": 0, "samples": 2000}
    assert verdict(table, "bipartite:2,2,2/3,3+multi+stubs", **keywords) == "pass"
    assert verdict(table, "bipartite:2,2,2/3,3+multi", **keywords) == "biased"
    assert verdict(table, "bipartite:2x3/2x3", **keywords) == "invalid"
    directed = lambda out, into: nx.directed_configuration_model(into, out)  # noqa: E731
    assert verdict(directed, "directed:2,1,0/1,1,1+loops+multi+stubs", **keywords) == "pass"


def test_other_families():
    def grow(space):
        return [(random.randrange(node), node) for node in range(1, space.nodes)]

    assert (
        verdict(lambda space, seed: nx.random_labeled_tree(space.nodes, seed=seed), "tree:4", workers=0)
        == "pass"
    )
    assert verdict(grow, "tree:4", workers=0) == "unreachable"
    assert verdict(lambda space: nx.gnp_random_graph(space.nodes, space.p), "gnp:3,0.3", workers=0) == "pass"
    assert (
        verdict(lambda space: nx.gnm_random_graph(space.nodes, space.edges), "gnm:4,2", workers=0) == "pass"
    )


def test_weights_are_used():
    def tilted(degrees, is_corrected):
        edges = pairing(degrees)
        if not any({u, v} == {0, 4} for u, v in edges):
            return edges
        if random.random() < 0.75:
            return fairdraw.Weighted(None, -math.inf)
        return fairdraw.Weighted(edges, math.log(4) if is_corrected else 0)

    keywords = {"takes": "degrees", "samples": 4000, "workers": 0}
    assert verdict(lambda degrees: tilted(degrees, True), **keywords) == "pass"
    assert verdict(lambda degrees: tilted(degrees, False), **keywords) == "biased"


def test_a_generator_that_the_sampler_holds_is_not_copied_as_it_is():
    rng = np.random.default_rng(5)
    sampler = lambda degrees: pairing(degrees, rng.shuffle)  # noqa: E731
    one, two = (
        fairdraw.audit(sampler, "undirected:2x14", takes="degrees", samples=1000, workers=n) for n in (1, 2)
    )
    assert one.passed and one.spaces == two.spaces
    # One that it seeds anew on each call is a real fault.
    assert verdict(lambda degrees: pairing(degrees, random.Random(0).shuffle), takes="degrees") == "dependent"


def test_a_running_chain_is_judged_by_its_law():
    def step(graph):
        graph.rewire(1)

    assert verdict(step, HEXAGONS, takes="igraph", workers=0) == "unreachable"
    assert verdict(step, HEXAGONS, takes="igraph", workers=0, chain=True) == "pass"


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (7, "returned int"),
        ([("a", "b")], "numbered from 0"),
        ([(0, -1)], "numbered from 0"),
        ([(0.5, 1)], "numbered from 0"),
        (np.triu(np.ones((5, 5)), 1), "not symmetric"),
        (np.ones((4, 4)), "shape (4, 4)"),
        ([(0, 1)], "outside the space"),
    ],
)
def test_what_is_no_graph_of_the_space_is_named(result, words):
    report = fairdraw.audit(lambda space: result, PATHS, workers=0)
    assert report.verdict in ("crashed", "invalid") and words in report.spaces[0].message


def test_an_exception_keeps_its_traceback():
    def inner():
        raise KeyError("no such stub")

    with pytest.raises(AssertionError, match="CRASHED") as failure:
        fairdraw.assert_uniform(lambda space: inner(), PATHS, workers=1)
    assert re.search(r'test_audits.py", line \d+, in inner\n +raise KeyError', str(failure.value.__cause__))


@pytest.mark.parametrize(
    ("sampler", "expected", "words"),
    [
        (lambda space: ctypes.string_at(0), "crashed", "segmentation fault"),
        (lambda space: os._exit(3), "crashed", "exit code 3"),
        (lambda space: time.sleep(1000), "timeout", "test_audits.py"),
        # This loop is in C, and never lets go of the interpreter.
        (lambda space: sum(itertools.repeat(0)), "timeout", "no graph for 1 s"),
    ],
)
def test_a_crash_or_a_hang_is_a_verdict(sampler, expected, words):
    report = fairdraw.audit(sampler, PATHS, timeout=1 if expected == "timeout" else 60, workers=1)
    assert report.verdict == expected and words in report.spaces[0].message


def test_printing_does_no_harm_and_a_space_can_be_declined():
    def picky(space):
        if space.nodes > 5:
            raise fairdraw.Unsupported("too many nodes")
        print("drawing")
        return pairing(space.degrees)

    report = fairdraw.audit(picky, HEXAGONS, PATHS, samples=200, workers=1)
    assert [space.verdict for space in report.spaces] == ["skipped", "pass"]


def test_shrink_compare_and_mixing_take_functions():
    found = fairdraw.shrink(
        lambda graph: graph.rewire(50), takes="igraph", kind="directed", samples=300, workers=0
    )
    assert (found.space, found.confirmation.verdict) == ("directed:1x3/1x3", "unreachable")

    table = fairdraw.compare(HEXAGONS, ["exact", shuffle], takes="networkx", samples=4000)
    assert {row.name: row.verdict for row in table} == {"exact": "pass", "shuffle": "biased"}

    def rewire(graph, swaps_per_edge):
        graph.rewire(swaps_per_edge * graph.ecount())

    keywords = {"takes": "igraph", "runs": 30, "max_swaps_per_edge": 50, "workers": 0}
    assert fairdraw.mixing("undirected:2x6+loops").sampler == "re-pairing"
    assert fairdraw.mixing("undirected:3x20", rewire, **keywords).status == "settled"
    assert (
        fairdraw.mixing("undirected:3x20", lambda graph, swaps_per_edge: None, **keywords).status == "stuck"
    )


def test_a_report_shows_the_names_of_a_network():
    triangle = nx.DiGraph([("<Ann>", "Bo"), ("Bo", "Cy"), ("Cy", "<Ann>")])
    report = fairdraw.audit("switching", triangle, kind="directed", samples=200)
    assert report.verdict == "unreachable"
    assert "&lt;Ann&gt;" in report.to_html() and "<Ann>" not in report.to_html() + report._repr_html_()


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"takes": "graph"}, ValueError, "takes must be one of"),
        ({"kinds": ["simple"]}, ValueError, "not a kind"),
        ({"samples": -1}, ValueError, "samples must be"),
        ({"sample": 10}, TypeError, "'sample'"),
        ({"swaps_per_edge": 3}, ValueError, "parameter of that name"),
        ({"family": "tree", "takes": "degrees"}, ValueError, "degrees are free"),
        ({"executor": 4}, TypeError, "Executor"),
    ],
)
def test_a_wrong_setting_is_an_error_and_no_verdict(keywords, error, words):
    with pytest.raises(error, match=words):
        fairdraw.audit(pairing, workers=1, **keywords)


def with_a_table(degrees):
    np.zeros((256, 256))[len(degrees) - 1, 0]
    return pairing(degrees)


def test_a_crash_on_a_large_space_fails_the_gate_and_says_how_to_state_a_limit():
    with pytest.raises(AssertionError, match=r"(?s)IndexError.*max_nodes"):
        fairdraw.assert_uniform(with_a_table, takes="degrees", kinds="undirected", samples=500)


@pytest.mark.parametrize("excuse", [fairdraw.Unsupported, fairdraw.GaveUp])
def test_a_gate_that_passes_says_what_went_untested(excuse):
    def sampler(degrees):
        if len(degrees) > 100:
            raise excuse("too big for me")
        return pairing(degrees)

    with pytest.warns(fairdraw.UntestedWarning, match="too big for me"):
        fairdraw.assert_uniform(sampler, takes="degrees", kinds="undirected")
