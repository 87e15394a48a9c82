"""Real samplers get the verdicts that were measured for them without fairdraw.

`fairdraw`, `python3` with the pinned libraries and, for the slow tests, `Rscript` must be on the PATH.
"""

from collections import Counter
from pathlib import Path

import pytest

from measure import Json, run
from run import samplers

FLAGS = {sampler.name: sampler.flags() for sampler in samplers()}
FAMILIES = {sampler.name: sampler.family for sampler in samplers()}
slow = pytest.mark.slow


def fairdraw(*arguments: str) -> Json:
    return run(Path("fairdraw"), list(arguments))


@pytest.mark.parametrize(
    ("sampler", "space", "verdicts"),
    [
        ("igraph-rewire", "hub-toy", "pass"),
        ("igraph-rewire", "undirected:2x6", "pass"),
        ("igraph-rewire", "directed:1x3/1x3", "unreachable"),
        ("igraph-rewire", "directed:2,2,2,0/1,1,1,3", "unreachable"),
        ("igraph-rewire", "bipartite:1x3/1x3", "unreachable"),
        ("igraph-configuration_simple", "undirected:3,2,2,2,1", "pass"),
        ("igraph-configuration_simple", "directed:1x3/1x3", "pass"),
        ("igraph-fast_heur_simple", "undirected:3,2,2,2,1", "biased"),
        ("igraph-vl", "undirected:3,2,2,2,3", "biased"),
        ("igraph-vl", "undirected:1,2,2,1", "unreachable"),
        ("networkx-double_edge_swap", "undirected:2x6", "biased"),
        ("networkx-double_edge_swap", "undirected:3,2,2,2,1", "pass"),
        ("networkx-directed_edge_swap", "directed:1x4/1x4", "unreachable"),
        pytest.param("networkit-EdgeSwitching", "directed:2,2,2,0/1,1,1,3", "pass", marks=slow),
        pytest.param("networkit-GlobalCurveball", "directed:2,2,2,0/1,1,1,3", "pass", marks=slow),
        pytest.param("networkit-GlobalCurveball", "undirected:1x4", "biased", marks=slow),
        pytest.param("bctpy-randmio_dir", "directed:2,2,1,1,1/1,1,1,2,2", "invalid timeout", marks=slow),
        pytest.param("vegan-swap", "bipartite:1,2,1/1,2,1", "biased", marks=slow),
        pytest.param("vegan-curveball", "bipartite:1,2,1/1,2,1", "pass", marks=slow),
    ],
)
def test_known_verdict(sampler: str, space: str, verdicts: str) -> None:
    # The least of these biases is vl's, one graph at 0.174 for 1/7: nine standard errors at 10,000.
    assert fairdraw("audit", space, *FLAGS[sampler], "--samples", "10000")["verdict"] in verdicts.split()


@slow
def test_global_curveball_is_biased_without_fairdraw_or_the_adapter() -> None:
    import networkit as nk

    nk.setNumberOfThreads(1)
    nk.setSeed(1, False)
    graph = nk.Graph(4)
    graph.addEdge(0, 1)
    graph.addEdge(2, 3)
    partners: Counter[int] = Counter()
    for _ in range(9000):
        algorithm = nk.randomization.GlobalCurveball(graph)
        algorithm.run()
        partners.update(algorithm.getGraph().iterNeighbors(0))
    # If uniform, each count has mean 3,000 and standard deviation 45; this is six of them above.
    assert max(partners.values()) > 3270


@pytest.mark.parametrize(
    "command",
    [
        "python3 adapters/template.py",
        "python3 adapters/igraph_adapter.py rewire",
        pytest.param("Rscript adapters/vegan_adapter.R curveball 10", marks=slow),
    ],
)
def test_adapters_decline_what_they_do_not_know(command: str) -> None:
    spaces = ["undirected:2x4+loops", "undirected:1x4+forbid=0-1", "bipartite:2,2/2,2+multi", "gnm:4,2"]
    assert {space["verdict"] for space in fairdraw("audit", *spaces, "--command", command)["spaces"]} == {
        "skipped"
    }


def test_the_configuration_model_is_not_uniform() -> None:
    spec, flags = "undirected:2x4+loops+multi", FLAGS["igraph-configuration"]
    assert fairdraw("audit", f"{spec}+stubs", *flags)["verdict"] == "pass"
    # The adapter declines the uniform law, so it is told that the other is wanted.
    disguised = f"""sed -u 's/"multi":true/&,"stubs":true/' | {flags[1]}"""
    assert fairdraw("audit", spec, "--command", disguised)["cause"] == "stub-labelled"


def test_rewire_shrinks_to_the_triangle() -> None:
    assert fairdraw("shrink", *FLAGS["igraph-rewire"], "--kind", "directed")["space"] == "directed:1x3/1x3"


@pytest.mark.parametrize(
    ("sampler", "spaces", "cause"),
    [
        ("networkx-double_edge_swap", ["undirected:2x6"], "counts-successes"),
        (
            "igraph-rewire",
            ["--battery", "quick", "--kind", "directed", "--max-nodes", "5"],
            "no-triangle-reversal",
        ),
    ],
)
@pytest.mark.parametrize(("seeds", "least"), [(2, 1), pytest.param(10, 9, marks=slow)])
def test_known_cause(sampler: str, spaces: list[str], cause: str, seeds: int, least: int) -> None:
    arguments = ["audit", *spaces, *FLAGS[sampler], "--samples", "5000"]
    assert [fairdraw(*arguments, "--seed", str(seed))["cause"] for seed in range(seeds)].count(cause) >= least


def test_a_move_that_cannot_reach_is_not_blamed_on_parity_or_length() -> None:
    for space in ["directed:1x4/1x4", "hub-toy"]:
        report = fairdraw("audit", space, *FLAGS["networkx-directed_edge_swap"], "--samples", "300")
        assert (report["verdict"], report["cause"]) == ("unreachable", None)


def test_shrink_gets_past_the_graphs_that_networkx_refuses() -> None:
    found = fairdraw(
        "shrink", *FLAGS["networkx-double_edge_swap"], "--samples", "2000", "--kind", "undirected"
    )
    assert (found["nodes"], found["verdict"]) == (4, "unreachable")


@pytest.mark.parametrize(("sampler", "verdict"), [("weighted", "pass"), ("unweighted", "biased")])
def test_weights_decide(sampler: str, verdict: str) -> None:
    spaces = ["undirected:3,2,2,2,1", "directed:2,2,1,1,1/1,1,1,2,2", "bipartite:1,2,1/1,2,1"]
    report = fairdraw("audit", *spaces, "--command", f"python3 adapters/weighted.py {sampler}")
    assert [space["verdict"] for space in report["spaces"]] == [verdict] * len(spaces)


@pytest.mark.parametrize(
    "sampler", [pytest.param(name, marks=[] if "igraph" in name else slow) for name in FLAGS]
)
def test_the_seed_decides_the_draws(sampler: str) -> None:
    spaces = ["undirected:2x6", "directed:1x4/1x4", "bipartite:2x4/2x4"]
    if family := FAMILIES[sampler]:
        spaces = ["--family", family, "--battery", "quick", "--max-nodes", "6"]
    one, three = (
        fairdraw("audit", *spaces, *FLAGS[sampler], "--samples=200", f"--threads={n}") for n in (1, 3)
    )
    assert one["spaces"] == three["spaces"]
    assert {space["verdict"] for space in one["spaces"]} - {"skipped", "crashed"}
