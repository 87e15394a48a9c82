"""Null tests, and the reports that all analyses give."""

import itertools
import os
import pickle
import random
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import fairdraw


def test_a_function_and_the_built_in_statistic_agree(plain):
    own = fairdraw.null_test(plain, nx.transitivity, samples=200)
    built_in = fairdraw.null_test(plain, "transitivity", samples=200)
    assert own.observed == nx.transitivity(plain) and np.allclose(own.values, built_in.values)
    assert own.mean == pytest.approx(own.values.mean()) and own.sd == pytest.approx(own.values.std(ddof=1))
    assert own.z == pytest.approx((own.observed - own.mean) / own.sd)
    assert own.p_above == pytest.approx((1 + np.sum(own.values >= own.observed)) / 201)


def test_the_uniform_law_of_repeated_edges_is_named_beside_the_result():
    log = nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])
    for keywords, is_named in [({}, True), ({"stubs": True}, False)]:
        top = str(fairdraw.null_test(log, "transitivity", samples=100, **keywords)).split("Null model:")[0]
        assert ("ASSUMED: all random graphs are equally likely" in top) == is_named


@pytest.mark.parametrize("sampler", [None, "winners"])
def test_the_mean_is_that_of_the_space(sampler):
    # Of the 70 graphs, 10 are two triangles.
    result = fairdraw.null_test(nx.cycle_graph(6), nx.is_connected, samples=2000, sampler=sampler)
    assert result.observed == 1 and abs(result.mean - 6 / 7) < 5 * result.mean_se < 0.1
    assert (result.weights is None) == (sampler is None)


def test_several_values(plain):
    def within(G):
        return {
            club: sum(G.nodes[u]["club"] == G.nodes[v]["club"] == club for u, v in G.edges)
            for club in ("Mr. Hi", "Officer")
        }

    report = fairdraw.null_test(plain, within, samples=99)
    assert [(it.name, it.observed, it.p_above) for it in report] == [
        ("Mr. Hi", 35, 0.01),
        ("Officer", 32, 0.01),
    ]
    with pytest.raises(AttributeError, match="several values"):
        report.z  # noqa: B018
    degrees = fairdraw.null_test(plain, lambda matrix: matrix.sum(axis=0), samples=5, measures="matrix")
    assert [(it.mean, it.sd) for it in degrees] == [(degree, 0) for _, degree in plain.degree]


def test_the_network_is_measured_as_its_random_graphs_are(karate):
    def strength(G):
        return G.degree("member 0", weight="weight")

    assert fairdraw.null_test(karate, strength, samples=10, weights="drop").observed == 16
    shuffled = fairdraw.null_test(karate, strength, samples=10, weights="shuffle")
    assert shuffled.observed == strength(karate) == 42 and shuffled.sd > 0


def test_a_wrong_statistic_is_named(plain):
    calls = itertools.count()
    with pytest.raises(ZeroDivisionError) as failure:
        fairdraw.null_test(plain, lambda G: 1 / (3 - next(calls)))
    assert failure.traceback[-1].path == Path(__file__)
    with pytest.raises(ValueError, match="finite number, but is nan on the network"):
        fairdraw.null_test(plain, lambda G: float("nan"))
    with pytest.raises(TypeError, match="must return a number"):
        fairdraw.null_test(plain, lambda G: None)
    with pytest.raises(fairdraw.SamplerError, match="ZeroDivisionError"):
        fairdraw.null_test(plain, "triads", sampler=lambda space: 1 / 0, workers=0)


def test_reports_print_save_and_open_again(plain, tmp_path):
    reports = [
        fairdraw.audit("matching", "hub-toy", samples=2000),
        fairdraw.compare("hub-toy", ["matching"], samples=500),
        fairdraw.shrink("switching", kind="directed", samples=300),
        fairdraw.mixing("undirected:3x10", runs=30),
        fairdraw.null_test(nx.DiGraph(plain), samples=20),
    ]
    for report in reports:
        page = report.save(tmp_path / "all")
        assert page.read_text(encoding="utf-8") == report.to_html()
        again = fairdraw.load(report.save(tmp_path / "one.json"))
        assert (type(again), str(again)) == (type(report), str(report)) and pickle.loads(
            pickle.dumps(report)
        ) == report
        shown = subprocess.run(
            [sys.executable, "-m", "fairdraw", "report", page.with_suffix(".json")],
            capture_output=True,
            env=os.environ | {"COLUMNS": "80"},
        )
        assert shown.stdout.decode() == f"{report}\n"
    assert "two-way pairs" in reports[-1].notes[0]
    (tmp_path / "all" / "audit.html").write_text("my own page")
    with pytest.raises(ValueError, match="did not write it"):
        reports[0].save(tmp_path / "all")


def test_reports_of_the_first_release_open():
    files = list((Path(__file__).parents[2] / "fixtures" / "format-1").glob("*.json"))
    assert files and all(str(fairdraw.load(file)) for file in files)


def test_a_random_statistic_is_seeded(plain):
    rng = np.random.default_rng(3)

    def noisy(graph, seed=None):
        return [random.random(), np.random.random(), rng.random(), seed]

    def values(seed, **keywords):
        report = fairdraw.null_test(plain, noisy, samples=40, seed=seed, **keywords)
        return np.array([[result.observed, *result.values] for result in report.results])

    before, first = (random.getstate(), rng.bit_generator.state), values(1)
    assert before == (random.getstate(), rng.bit_generator.state)
    assert all(len(set(row)) == 41 for row in first) and not np.any(first == values(2))
    with ProcessPoolExecutor(2) as executor:
        assert np.array_equal(first, values(1)) and np.array_equal(first, values(1, executor=executor))
