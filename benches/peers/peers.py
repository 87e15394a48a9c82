"""Times fairdraw beside igraph and NetworKit, and prints the ratios as Markdown.

Usage: peers.py FAIRDRAW. Run it by `make bench-peers`, on an idle machine.
"""

import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

import igraph
import networkit
import numpy
from scipy.stats import chisquare

Timer = Callable[[], float]

REPEATS = 3
KINDS = ("directed", "undirected")
# Edges, swaps per edge and runs: about ten million switches a timing.
SIZES = ((500, 100, 200), (15_000, 100, 7), (1_000_000, 10, 1))
CURVEBALL_ROUNDS = 20


class Ours:
    """The process that times fairdraw's library on one thread."""

    def __init__(self, folder: Path) -> None:
        command = ["cargo", "bench", "--quiet", "--bench", "peers", "--", "--serve"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.file = folder / "graph.txt"

    def ask(self, request: str) -> list[float]:
        assert self.process.stdin and self.process.stdout
        print(request, file=self.process.stdin, flush=True)
        return [float(word) for word in self.process.stdout.readline().split()]

    def graph(self, kind: str, edges: int) -> igraph.Graph:
        (nodes,) = self.ask(f"graph {kind} {edges} {self.file}")
        return igraph.Graph(int(nodes), numpy.loadtxt(self.file, dtype=int), directed=kind == "directed")

    def timer(self, request: str) -> Timer:
        return lambda: self.ask(request)[0]


def timer(work: Callable[[], object], runs: int = 1) -> Timer:
    def timed() -> float:
        started = time.perf_counter()
        for _ in range(runs):
            work()
        return time.perf_counter() - started

    return timed


def best(timers: Sequence[Timer], repeats: int = REPEATS) -> list[float]:
    """The least time of each, taken in turn so that a slow spell hits all alike."""
    rounds = [[timed() for timed in timers] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row("---", *["--:"] * (len(cells) - 1))


def ratio(theirs: float, ours: float, target: int) -> str:
    return f"{theirs / ours:.1f}×" + ("" if theirs / ours >= target else " (missed)")


def to_networkit(graph: igraph.Graph) -> networkit.Graph:
    copy = networkit.Graph(graph.vcount(), directed=graph.is_directed())
    for u, v in graph.get_edgelist():
        copy.addEdge(u, v)
    return copy


def rewired(graph: igraph.Graph, swaps_per_edge: int) -> igraph.Graph:
    copy = graph.copy()
    copy.rewire(n=swaps_per_edge * graph.ecount())
    return copy


def switches(ours: Ours, kind: str, edges: int, length: int, runs: int) -> None:
    graph = ours.graph(kind, edges)
    other = to_networkit(graph)
    times = best(
        [
            ours.timer(f"switching {length} {runs}"),
            timer(lambda: rewired(graph, length), runs),
            timer(lambda: networkit.randomization.EdgeSwitching(other, length, False).run(), runs),
        ]
    )
    rates = [f"{edges * length * runs / seconds / 1e6:.1f}" for seconds in times]
    row(f"{kind}, {edges:,} edges", *rates, ratio(min(times[1:]), times[0], 8))


def trades(ours: Ours, kind: str, edges: int, runs: int) -> None:
    graph = to_networkit(ours.graph(kind, edges))
    theirs = timer(
        lambda: networkit.randomization.GlobalCurveball(graph, CURVEBALL_ROUNDS, False, False).run(), runs
    )
    times = best([ours.timer(f"curveball {CURVEBALL_ROUNDS} {runs}"), theirs])
    rounds = [f"{seconds / CURVEBALL_ROUNDS / runs * 1e6:,.1f}" for seconds in times]
    row(f"{kind}, {edges:,} edges", *rounds, ratio(times[1], times[0], 2))


def audit_in_igraph(samples: int) -> float:
    middle = range(2, 12)
    toy = igraph.Graph([(0, v) for v in middle] + [(v, 1) for v in middle], directed=True)
    counts = Counter(frozenset(rewired(toy, 100).get_edgelist()) for _ in range(samples))
    return float(chisquare([*counts.values()] + [0] * (91 - len(counts))).pvalue)


def motifs_in_igraph(file: Path, samples: int) -> tuple[float, float]:
    graph = igraph.Graph.Read_Edgelist(str(file))
    loops = [rewired(graph, 100).triad_census()["030T"] for _ in range(samples)]
    return float(numpy.mean(loops)), float(numpy.std(loops))


def whole_jobs(ours: Ours, fairdraw: str, folder: Path) -> None:
    def run(*arguments: str) -> str:
        return subprocess.run([fairdraw, *arguments], check=True, capture_output=True, text=True).stdout

    def job(name: str, arguments: Sequence[str], theirs: Callable[[], object]) -> None:
        times = best([timer(lambda: run(*arguments)), timer(lambda: run(*arguments, "--threads", "1"))])
        peer = timer(theirs)()
        row(name, f"{times[0]:.2f} s", f"{times[1]:.2f} s", f"{peer:.1f} s", ratio(peer, times[0], 12))

    header("Work", "fairdraw", "on one thread", "igraph", "Ratio")
    graph = ours.graph("directed", 15_000)
    mine, theirs = best([ours.timer("census 0 5"), timer(graph.triad_census, 5)])
    row(
        "Triad census, 15,000 edges",
        "",
        f"{mine * 200:.2f} ms",
        f"{theirs * 200:.1f} ms",
        ratio(theirs, mine, 5),
    )
    audit = ["audit", "hub-toy", "--sampler", "switching", "--samples", "100000"]
    job("Audit of the hub toy, 100,000 samples", audit, lambda: audit_in_igraph(100_000))
    ecoli = folder / "ecoli.txt"
    drawn = run("sample", "fixtures/degrees/ecoli.csv", "--seed", "1").strip().strip("[]")
    ecoli.write_text(drawn.replace("],[", "\n").replace(",", " ") + "\n")
    motifs = ["motifs", str(ecoli), "--samples", "10000"]
    job("`motifs`, E. coli degrees, 10,000 samples", motifs, lambda: motifs_in_igraph(ecoli, 10_000))


def scaling(ours: Ours) -> None:
    header("One sample at Q = 10", "Edges", "Seconds", "ns an edge", "Bytes an edge")
    for kind in KINDS:
        for edges in (1_000_000, 10_000_000):
            ours.ask(f"graph {kind} {edges} {ours.file}")
            for sampler in ("switching", "curveball"):
                seconds, held = min(ours.ask(f"{sampler} 10 1") for _ in range(2))
                figures = f"{seconds:.2f}", f"{seconds / edges * 1e9:.0f}", f"{held / edges:.0f}"
                row(f"{sampler}, {kind}", f"{edges:,}", *figures)


def main() -> None:
    igraph.set_random_number_generator(None)
    networkit.setNumberOfThreads(1)
    print(f"igraph {igraph.__version__}, NetworKit {networkit.__version__}")
    with tempfile.TemporaryDirectory() as folder:
        ours = Ours(Path(folder))
        header("Million attempted switches a second", "fairdraw", "igraph", "NetworKit", "Ratio")
        for kind in KINDS:
            for size in SIZES:
                switches(ours, kind, *size)
        header("Microseconds a curveball round", "fairdraw", "NetworKit", "Ratio")
        for kind in KINDS:
            for edges, _, runs in SIZES:
                trades(ours, kind, edges, runs)
        whole_jobs(ours, sys.argv[1], Path(folder))
        scaling(ours)
        ours.process.communicate()


if __name__ == "__main__":
    main()
