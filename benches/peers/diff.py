"""The draws that `diff` and `symmetry` need to find known faults, and their cost on a million edges."""

import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import igraph as ig
import networkit as nk
import networkx as nx
import rustworkx as rx

import fairdraw

SEEDS = range(1, 10)


def networkit_ring(nodes: int, chance: float, seed: int) -> Any:
    nk.setSeed(seed, True)
    return nk.generators.WattsStrogatzGenerator(nodes, 2, chance).generate()


def rings(nodes: int, chance: float) -> Callable[..., fairdraw.DiffReport]:
    theirs = partial(nx.watts_strogatz_graph, nodes, 4, chance)
    return partial(fairdraw.diff, partial(networkit_ring, nodes, chance), theirs)


FAULTS: dict[str, Callable[..., fairdraw.DiffReport]] = {
    "rustworkx against networkx, Barabási-Albert (200, 2)": partial(
        fairdraw.diff,
        lambda seed: rx.barabasi_albert_graph(200, 2, seed, rx.generators.path_graph(3)),
        lambda seed: nx.barabasi_albert_graph(200, 2, seed, nx.path_graph(3)),
    ),
    "powerlaw_cluster_graph(100, 3, 0.8), nodes 0 to 2": partial(
        fairdraw.symmetry, partial(nx.powerlaw_cluster_graph, 100, 3, 0.8), range(3)
    ),
    "powerlaw_cluster_graph(5, 2, 1), nodes 0 and 1": partial(
        fairdraw.symmetry, partial(nx.powerlaw_cluster_graph, 5, 2, 1), range(2)
    ),
    "NetworKit against networkx, Watts-Strogatz (20, 4, 0.5)": rings(20, 0.5),
    "NetworKit against networkx, Watts-Strogatz (1000, 4, 0.1)": rings(1000, 0.1),
}


def draws_needed() -> None:
    for name, test in FAULTS.items():
        reports = [test(seed=seed, samples=1024, workers=0, progress=False) for seed in SEEDS]
        needed = sorted(report.samples for report in reports if report.verdict == "differs")
        print(f"{name}: found in {len(needed)} of {len(SEEDS)} runs, after {needed} draws")


def default_run() -> None:
    began = time.perf_counter()
    report = fairdraw.diff(
        lambda: ig.Graph.Erdos_Renyi(100, 0.05), partial(rx.undirected_gnp_random_graph, 100, 0.05)
    )
    seconds = time.perf_counter() - began
    print(f"a default diff on 100 nodes: {report.verdict}, {report.drawn} draws, {seconds:.1f} s")


# Prints the processor time and the peak memory of a command, whose output it passes over.
MEASURE = (
    "import json, resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL); "
    "used = resource.getrusage(resource.RUSAGE_CHILDREN); "
    "print(json.dumps([used.ru_utime + used.ru_stime, used.ru_maxrss / 1024]))"
)


def cost(edges: int, draws: int = 32) -> None:
    """The command draws both sides itself, so its time is more than that of its tests."""
    nodes, times = edges // 5, []
    chance = edges / (nodes * (nodes - 1) / 2)
    for seed in range(5):
        random.seed(seed)
        began = time.process_time()
        ig.Graph.Erdos_Renyi(nodes, chance)
        times.append(time.process_time() - began)
    spec, command = f"gnp:{nodes},{chance}", str(Path(sys.executable).with_name("fairdraw"))
    run = [
        sys.executable,
        "-c",
        MEASURE,
        command,
        "diff",
        spec,
        spec,
        "--samples",
        str(draws),
        "--threads",
        "1",
    ]
    with tempfile.TemporaryFile() as progress:
        seconds, megabytes = json.loads(subprocess.check_output(run, stderr=progress))
    ours, theirs = seconds / (2 * draws), statistics.median(times)
    print(
        f"{edges:,} edges: {1000 * ours:.0f} ms a graph, igraph's drawing {1000 * theirs:.0f} ms, "
        f"ratio {ours / theirs:.2f}; {megabytes:.0f} MB"
    )


if __name__ == "__main__":
    draws_needed()
    default_run()
    for size in (1_000_000, 2_000_000):
        cost(size)
