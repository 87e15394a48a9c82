"""Generators against each other, their symmetries and their snapshots."""

import random
from concurrent.futures import ThreadPoolExecutor

import igraph as ig
import networkit as nk
import networkx as nx
import pytest
import rustworkx as rx

import fairdraw

QUICK = {"samples": 256, "alpha": 1e-6, "workers": 0}


def gnp(seed, n=12, p=0.3):
    return nx.gnp_random_graph(n, p, seed=seed)


def networkit(seed):
    nk.setSeed(seed, True)
    return nk.generators.ErdosRenyiGenerator(12, 0.3).generate()


@pytest.mark.parametrize(
    "other",
    [
        lambda: ig.Graph.Erdos_Renyi(12, 0.3),
        lambda seed: rx.undirected_gnp_random_graph(12, 0.3, seed=seed),
        networkit,
        lambda seed: nx.to_numpy_array(gnp(seed)),
        lambda seed: nx.to_scipy_sparse_array(gnp(seed)),
        lambda seed: [(v, u) for u, v in gnp(seed).edges],
        lambda seed: nx.relabel_nodes(gnp(seed), lambda node: (node, "x")),
        "gnp:12,0.3",
    ],
)
def test_every_type_of_graph_is_read(other):
    fairdraw.assert_same_law(gnp, other, **QUICK)
    assert fairdraw.diff(lambda seed: gnp(seed, p=0.4), other, **QUICK).verdict == "differs"


def test_an_audit_takes_rustworkx_and_networkit():
    for sampler in (
        lambda _, seed: networkit(seed),
        lambda _, seed: rx.undirected_gnp_random_graph(12, 0.3, seed=seed),
    ):
        fairdraw.assert_uniform(sampler, "gnp:12,0.3", **QUICK)


def test_the_report_is_the_same_wherever_it_is_drawn(tmp_path):
    def other():
        return nx.gnm_random_graph(12, random.choice([19, 20]))

    report = fairdraw.diff(gnp, other)
    assert report.verdict == "differs" and report.differences[0].histogram and report.only_numbering is False
    assert fairdraw.diff(gnp, other, workers=0) == report
    with ThreadPoolExecutor(2) as pool:
        assert fairdraw.diff(gnp, other, executor=pool, workers=2) == report
    assert fairdraw.load(report.save(tmp_path / "diff.json")) == report
    assert eval(report.reproduce) == report


def test_settings_and_statistics():
    def slipped(n, p, seed):
        return gnp(seed, n, p if n < 6 else 2 * p)

    settings = [{"n": n, "p": 0.2} for n in (20, 8, 4)]
    report = fairdraw.diff(gnp, slipped, settings=settings, statistics=[nx.density], **QUICK)
    assert [setting.verdict for setting in report.settings] == ["differs", "differs", "pass"]
    assert report.message.startswith("at n=8, p=0.2, density is")
    with pytest.raises(ZeroDivisionError):
        fairdraw.diff(gnp, gnp, statistics={"broken": lambda _: 1 / 0}, **QUICK)


def test_a_generator_that_cannot_be_called_or_fails_is_an_error():
    with pytest.raises(TypeError, match="needs the argument 'n'"):
        fairdraw.diff(gnp, nx.gnp_random_graph)
    with pytest.raises(fairdraw.SamplerError, match="ZeroDivisionError"):
        fairdraw.diff(gnp, lambda: 1 / 0)
    with pytest.raises(fairdraw.SamplerError, match="returned None"):
        fairdraw.diff(gnp, lambda: None, workers=0)


def test_removed_nodes_are_no_nodes():
    def from_1(seed):
        return nx.relabel_nodes(gnp(seed), lambda node: node + 1)

    fairdraw.assert_same_law(from_1, gnp, labelled=False, **QUICK)


def test_a_law_that_only_a_chain_can_draw_is_refused():
    with pytest.raises(ValueError, match="may not mix"):
        fairdraw.diff(gnp, fairdraw.law("gnp:12,0.3", log_weight=len))


def test_symmetry():
    def grow(seed):
        return nx.barabasi_albert_graph(12, 3, seed=seed)

    # It starts from a star with node 0 in the middle.
    fairdraw.assert_symmetric(grow, alike=[[1, 2, 3]], **QUICK)
    with pytest.raises(AssertionError, match="DIFFERS"):
        fairdraw.assert_symmetric(grow, permutations=[1, 0], **QUICK)


def test_a_snapshot(tmp_path, monkeypatch):
    path = tmp_path / "laws" / "gnp.jsonl.gz"
    monkeypatch.setenv("CI", "true")
    with pytest.raises(ValueError, match="none is written under CI"):
        fairdraw.assert_law_snapshot(gnp, path, **QUICK)
    monkeypatch.delenv("CI")
    with pytest.warns(fairdraw.FairdrawWarning, match="wrote the snapshot"):
        fairdraw.assert_law_snapshot(lambda seed: nx.to_numpy_array(gnp(seed)), path, **QUICK)
    stored = path.read_bytes()
    # The snapshot shares no seed with either side, so the draws do differ.
    assert fairdraw.diff(gnp, path, **QUICK).detectable_shift > 0
    fairdraw.assert_law_snapshot(lambda: ig.Graph.Erdos_Renyi(12, 0.3), path, **QUICK)
    with pytest.raises(AssertionError, match="FAIRDRAW_UPDATE_SNAPSHOTS"):
        fairdraw.assert_law_snapshot(lambda seed: gnp(seed, p=0.4), path, **QUICK)
    assert path.read_bytes() == stored
    with pytest.warns(fairdraw.FairdrawWarning):
        fairdraw.assert_law_snapshot(lambda seed: gnp(seed, p=0.4), path, update=True, **QUICK)
