"""Times `auto` and the samplers of the other families beside their peers, and prints the ratios as Markdown.

Run it by `make bench-peers`, or alone by `make bench-families`. Each side does the whole job on one thread,
from the user's network to the results. A time is the least processor time of several, taken in turn.
"""

import argparse
import io
import subprocess
import time
import warnings
from collections import deque
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import bct
import igraph
import numpy as np
from scipy.sparse import coo_array
from scipy.stats import random_table

import fairdraw

# Does some work, and gives the seconds for one unit of it.
Timer = Callable[[], float]

ALONE: dict[str, Any] = {"workers": 1, "progress": False}
VISITS = Path(__file__).parents[2] / "fixtures" / "visits.csv"
BCI = "suppressMessages(library(vegan)); data(BCI); x <- 1 * (BCI > 0); "


def timer(work: Callable[[], object], units: float = 1) -> Timer:
    def timed() -> float:
        started = time.process_time()
        work()
        return (time.process_time() - started) / units

    return timed


def drawing(network: object, samples: int, **settings: Any) -> Timer:  # noqa: ANN401
    return timer(lambda: deque(fairdraw.sample(network, samples, seed=1, **ALONE, **settings), 0), samples)


def in_r(code: str) -> str:
    return subprocess.run(["Rscript", "-e", BCI + code], check=True, capture_output=True, text=True).stdout


def shown(seconds: float) -> str:
    scale, unit = next(
        it for it in ((1, "s"), (1e-3, "ms"), (1e-6, "µs")) if seconds >= it[0] or it[1] == "µs"
    )
    return f"{seconds / scale:.3g} {unit}"


class Table:
    """Each public method prints some rows."""

    def __init__(self, data: Path, repeats: int) -> None:
        self._data, self._repeats = data, repeats

    def _row(self, work: str, peer: str, ours: Timer, theirs: Timer, aim: int) -> None:
        mine, other = np.min([[ours(), theirs()] for _ in range(self._repeats)], axis=0)
        ratio = f"{other / mine:,.1f}×" + ("" if other / mine >= aim else f" (aim: {aim}×)")
        print(f"| {work} | {peer} | {shown(mine)} | {shown(other)} | {ratio} |", flush=True)

    def auto(self) -> None:
        for name, file in (("s15850", "s15850.edges"), ("Wiki-Vote", "Wiki-Vote.txt")):
            test = partial(fairdraw.null_test, self._data / "networks" / file, **ALONE)
            fixed = timer(partial(test, swaps_per_edge=100))
            self._row(f"default null test of {name}, 1,000 draws", "our own Q = 100", timer(test), fixed, 3)

    def nodf(self) -> None:
        matrix = np.loadtxt(io.StringIO(in_r("write.table(x, row.names = FALSE, col.names = FALSE)")))
        test = 'oecosimu(x, nestednodf, "curveball", nsimul = 50, thin = 500)'
        self._row(
            "default NODF test of BCI, 1,000 draws",
            "vegan's `oecosimu`, thin 500",
            timer(lambda: fairdraw.null_test(matrix, "nodf", **ALONE)),
            lambda: 20 * float(in_r(f"cat(sum(system.time({test})[1:2]))")),
            150,
        )

    def swaps(self) -> None:
        pairs = np.loadtxt(self._data / "formats" / "email-Eu-core.txt", dtype=int)
        known = set(map(tuple, pairs.tolist()))
        others = np.random.default_rng(1).integers(0, pairs.max(), (10_000, 2)).tolist()
        forbid = [(u, v) for u, v in others if (u, v) not in known]
        for directed in (True, False):
            graph = igraph.Graph(pairs, directed=directed).simplify(loops=False)
            rewire = timer(lambda it=graph: it.copy().rewire(100 * it.ecount(), allowed_edge_types="loops"))  # type: ignore[misc]
            allowed = [(u, v) for u, v in forbid if directed or (v, u) not in known]
            cases: dict[str, dict[str, Any]] = {
                "loops": {},
                "loops and repeats": {"multi": True},
                "loops and forbidden pairs": {"forbid": allowed},
            }
            for name, options in cases.items():
                ours = drawing(graph, 128, sampler="double-edge-swap", loops=True, returns="edges", **options)
                work = f"a draw of email-Eu-core at Q = 100, {'' if directed else 'un'}directed, with {name}"
                self._row(work, "igraph's `rewire` with loops", ours, rewire, 10)

    def tables(self) -> None:
        visits = np.genfromtxt(VISITS, delimiter=",", skip_header=1)[:, 1:].astype(int)
        for name, table in (("`visits.csv`", visits), ("200 times its counts", 200 * visits)):
            ours = drawing(table, 10_000, sampler="auto", weights="counts", stubs=True)
            theirs = timer(partial(random_table(table.sum(1), table.sum(0)).rvs, 10_000), 10_000)
            self._row(f"a hypergeometric table like {name}", "SciPy's `random_table`", ours, theirs, 1)
        uniform = partial(drawing, visits, weights="counts", stubs=False)
        ours, theirs = uniform(100, sampler="heat-bath"), uniform(5, sampler="re-pairing")
        self._row("a uniform table like `visits.csv`, at Q = 100", "our own `re-pairing`", ours, theirs, 20)

    def generators(self) -> None:
        graph = igraph.Graph
        for edges in (200_000, 500_000):
            nodes = edges // 5
            peers = {
                f"gnp:{nodes},{10 / nodes}": partial(graph.Erdos_Renyi, nodes, p=10 / nodes),
                f"gnm:{nodes},{edges}": partial(graph.Erdos_Renyi, nodes, m=edges),
                f"undirected:10x{nodes}+loops+multi+stubs": partial(graph.Degree_Sequence, [10] * nodes),
                f"tree:{edges}": partial(graph.Tree_Game, edges, method="prufer"),
            }
            for spec, peer in peers.items():
                theirs = timer(lambda draw=peer: [draw().ecount() for _ in range(5)], 5)  # type: ignore[misc]
                self._row(f"a draw of `{spec}`", "igraph", drawing(spec, 40), theirs, 2)

    def connected(self) -> None:
        """The choice of the length is a part of our time."""
        for name, file, draws in (("yeast", "yeast.edges", 1_000), ("Wiki-Vote", "Wiki-Vote.txt", 100)):
            lines = (self._data / "networks" / file).read_text().splitlines()
            whole = igraph.Graph.TupleList(line.split()[:2] for line in lines if not line.startswith("#"))
            graph, few = whole.simplify().connected_components().giant(), draws // 50
            draw = partial(igraph.Graph.Degree_Sequence, graph.degree(), method="vl")
            theirs = timer(lambda draw=draw, few=few: [draw() for _ in range(few)], few)  # type: ignore[misc]
            ours = drawing(graph, draws, sampler="auto", connected=True, returns="edges")
            self._row(
                f"a connected draw of the largest part of {name}, mixed", "igraph's `vl`", ours, theirs, 3
            )

    def strengths(self) -> None:
        from netneurotools.networks import strength_preserving_rand_sa

        matrix = np.loadtxt(self._data / "weighted" / "strucMatrix_ctx_schaefer_200.csv", delimiter=",")
        draws = fairdraw.sample(matrix, 100, seed=1, sampler="auto", weights="strengths", **ALONE)
        least = min(np.corrcoef(matrix.sum(0), draw.sum(0))[0, 1] for draw in draws)
        self._row(
            f"a draw of the connectome with its strengths (correlation {least:.4f} or more), mixed",
            "netneurotools' `strength_preserving_rand_sa`",
            drawing(matrix, 100, sampler="auto", weights="strengths"),
            timer(lambda: strength_preserving_rand_sa(matrix, seed=1)),
            100,
        )

    def signs(self) -> None:
        """A step of bctpy's goes on until it changes the matrix. So the second row counts our changes."""
        rng = np.random.default_rng(1)
        series = rng.normal(size=(200, 5)) @ rng.normal(size=(5, 300)) + rng.normal(size=(200, 300))
        matrix = np.array(np.corrcoef(series))
        np.fill_diagonal(matrix, 0)
        signs = np.sign(matrix)
        ours = partial(fairdraw.sample, signs, seed=1, types="sign", sampler="rewiring", **ALONE)
        # A flip changes eight cells, and so few flips hardly ever meet.
        changed = np.mean([np.sum(draw != signs) for draw in ours(samples=19, swaps_per_edge=0.01)])
        flips_per_step = changed / 8 / (0.01 * 19_900)
        theirs = timer(lambda: bct.randmio_und_signed(matrix, 5, seed=1))
        for unit, length in (("steps", 5), ("flips", 5 / flips_per_step)):
            draws = drawing(signs, 50, types="sign", sampler="rewiring", swaps_per_edge=length)
            work = f"a signed 200 × 200 correlation matrix, for as many {unit}: five a pair"
            self._row(work, "bctpy's `randmio_und_signed`", draws, theirs, 100)

    def mixing(self) -> None:
        sweep = partial(fairdraw.mixing, self._data / "networks" / "Wiki-Vote.txt", **ALONE)
        full = timer(partial(sweep, runs=100, max_swaps_per_edge=100))
        self._row("default `mixing` of Wiki-Vote", "our own 100 runs to Q = 100", timer(sweep), full, 5)

    def size(self) -> None:
        """The graphs are those of `peers.py`, and the time to read them is left out."""

        def one_draw(edges: int, kind: str) -> Timer:
            rng, nodes = np.random.default_rng(1), edges // 5
            ends = rng.permutation(nodes)[(rng.random((edges, 2)) ** 3 * nodes).astype(int)]
            matrix = coo_array((np.ones(edges, dtype=bool), tuple(ends.T)), shape=(nodes, nodes)).tocsr()
            settings: dict[str, Any] = {
                "kind": kind,
                "loops": False,
                "swaps_per_edge": 10,
                "returns": "edges",
            }
            network = matrix if kind == "directed" else matrix + matrix.T
            draws = fairdraw.sample(network, self._repeats, seed=1, **ALONE, **settings)
            return timer(partial(next, draws))

        for kind in ("directed", "undirected"):
            small, large = one_draw(10**6, kind), one_draw(10**7, kind)
            first, second = np.min([[small(), large()] for _ in range(self._repeats)], axis=0)
            ratio = f"{second / first:.1f} times as long" + ("" if second / first <= 13 else " (aim: 13)")
            work = f"a draw of ten million edges at Q = 10, {kind}"
            print(f"| {work} | one million edges | {shown(second)} | {shown(first)} | {ratio} |", flush=True)


def main() -> None:
    names = [name for name in vars(Table) if not name.startswith("_")]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(names)}; all by default")
    parser.add_argument("--data", type=Path, required=True, help="the folder that holds networks/")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    if unknown := set(options.rows) - set(names):
        parser.error(f"no rows {', '.join(unknown)}; choose from {', '.join(names)}")
    # igraph's own generator is faster than Python's, which it uses by default.
    igraph.set_random_number_generator(None)
    warnings.filterwarnings("ignore", ".*(dropped|random graphs may have)")
    print("\n| Work | Peer | fairdraw | The peer | Ratio |\n|---|---|--:|--:|--:|")
    table = Table(options.data, options.repeats)
    for name in options.rows or names:
        getattr(table, name)()


if __name__ == "__main__":
    main()
