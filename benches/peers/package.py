"""Times the Python package beside networkx and igraph, and prints the ratios as Markdown.

Run it by `make bench-peers`, or alone by `make bench-package`. Each side does the whole job, from the user's
graph to the user's results. The peers are timed on fewer graphs, and scaled.
"""

import argparse
import contextlib
import time
from collections.abc import Callable
from pathlib import Path

import igraph
import networkx as nx
import numpy as np

import fairdraw

SAMPLES = 1000
SWAPS_PER_EDGE = 100


def compare(
    name: str, ours: Callable[[], object], one_of_theirs: Callable[[], object], runs: int, aim: int
) -> None:
    """The least of three times, taken in turn: on the wall, and of the processor over all threads."""

    def timed(work: Callable[[], object], scale: float) -> tuple[float, float]:
        wall, processor = time.perf_counter(), time.process_time()
        work()
        return (time.perf_counter() - wall) * scale, (time.process_time() - processor) * scale

    rounds = [
        [timed(ours, 1), timed(lambda: [one_of_theirs() for _ in range(runs)], SAMPLES / runs)]
        for _ in range(3)
    ]
    mine, theirs = np.min(rounds, axis=0)
    wall, processor = theirs / mine
    print(
        f"| {name} | {mine[1]:.2f} s | {theirs[1]:.1f} s | {processor:.1f}× | {wall:.1f}× | {aim}× |",
        flush=True,
    )


def transitivity() -> None:
    graph = nx.gnm_random_graph(200, 1000, seed=1)
    swaps = SWAPS_PER_EDGE * graph.number_of_edges()

    def by_networkx() -> object:
        # fairdraw's swaps are attempts, so networkx is stopped after as many, with fewer of them made.
        with contextlib.suppress(nx.NetworkXAlgorithmError):
            nx.double_edge_swap(copy := graph.copy(), nswap=swaps, max_tries=swaps)
        return nx.transitivity(copy)

    name = "`null_test` of `nx.transitivity`, 1,000 edges; networkx"
    compare(
        name,
        lambda: fairdraw.null_test(
            graph, nx.transitivity, SAMPLES, swaps_per_edge=SWAPS_PER_EDGE, progress=False
        ),
        by_networkx,
        5,
        20,
    )


def arrays(data: Path) -> None:
    pairs = nx.read_edgelist(
        data / "networks" / "ecoli_v1.0.edges", create_using=nx.DiGraph, data=False
    ).edges
    graph = igraph.Graph.TupleList(pairs, directed=True)

    def by_igraph() -> object:
        (copy := graph.copy()).rewire(n=SWAPS_PER_EDGE * graph.ecount())
        return np.array(copy.get_edgelist())

    def ours() -> object:
        return list(fairdraw.sample(graph, SAMPLES, seed=1, kind="directed", returns="edges", progress=False))

    compare("`sample` of E. coli as arrays; igraph", ours, by_igraph, 200, 12)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the folder that holds networks/")
    data = parser.parse_args().data
    # igraph's own generator is faster than Python's, which it uses by default.
    igraph.set_random_number_generator(None)
    print(f"\nnetworkx {nx.__version__}, igraph {igraph.__version__}\n")
    print("| 1,000 random graphs | fairdraw | Peer | Ratio of processor times | On the wall | Aim |")
    print("|---|--:|--:|--:|--:|--:|")
    transitivity()
    arrays(data)


if __name__ == "__main__":
    main()
