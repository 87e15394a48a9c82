"""Times fairdraw beside igraph and NetworKit, and prints the ratios as Markdown.

Run it by `make bench-peers`; TABLES="real census" picks some tables. Times are processor
times, and the least of several taken in turn, so that other work on the machine matters little.
"""

import argparse
import math
import resource
import subprocess
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

import igraph
import networkit
import numpy
from scipy.stats import chisquare

Timer = Callable[[], float]

KINDS = ("directed", "undirected")
GENERATED = {f"{edges:,} edges": str(edges) for edges in (500, 15_000, 1_000_000)}
NETWORKS = {
    "E. coli": "ecoli_v1.0.edges",
    "s15850": "s15850.edges",
    "Wiki-Vote": "Wiki-Vote.txt",
    "p2p-Gnutella31": "p2p-Gnutella31.txt",
}
CURVEBALL_ROUNDS = 20


class Bench:
    """The settings, and the process that times fairdraw's library on one thread."""

    def __init__(self, fairdraw: str, data: Path, repeats: int) -> None:
        command = ["cargo", "bench", "--quiet", "--bench", "peers", "--", "--serve"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.fairdraw, self.repeats = fairdraw, repeats
        self.real = {name: str(data / "networks" / file) for name, file in NETWORKS.items()}

    def ask(self, request: str) -> list[float]:
        assert self.process.stdin and self.process.stdout
        print(request, file=self.process.stdin, flush=True)
        if not (answer := self.process.stdout.readline()):
            raise SystemExit(f"fairdraw could not answer `{request}`")
        return [float(word) for word in answer.split()]

    def graph(self, kind: str, source: str) -> igraph.Graph:
        nodes, _ = self.ask(f"graph {kind} {source}")
        edges = numpy.array(self.ask("edges"), dtype=int).reshape(-1, 2)
        return igraph.Graph(int(nodes), edges, directed=kind != "undirected")

    def graphs(self, kinds: Sequence[str], sources: dict[str, str]) -> Iterator[tuple[str, igraph.Graph]]:
        return ((f"{kind}, {name}", self.graph(kind, at)) for kind in kinds for name, at in sources.items())

    def timer(self, work: str, length: int, runs: int) -> Timer:
        return lambda: self.ask(f"{work} {length} {runs}")[0] / runs

    def best(self, *timers: Timer) -> list[float]:
        """The least time of each, taken in turn so that a slow spell hits all alike."""
        rounds = [[timed() for timed in timers] for _ in range(self.repeats)]
        return [min(times) for times in zip(*rounds, strict=True)]


def timer(work: Callable[[], object], runs: int = 1, clock: Timer = time.process_time) -> Timer:
    def timed() -> float:
        started = clock()
        for _ in range(runs):
            work()
        return (clock() - started) / runs

    return timed


def time_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row("---", *["--:"] * (len(cells) - 1))


def ratio(theirs: float, ours: float, target: int) -> str:
    return f"{theirs / ours:,.1f}×" + ("" if theirs / ours >= target else f" (aim: {target}×)")


def to_networkit(graph: igraph.Graph) -> networkit.Graph:
    copy = networkit.Graph(graph.vcount(), directed=graph.is_directed())
    for u, v in graph.get_edgelist():
        copy.addEdge(u, v)
    return copy


def rewired(graph: igraph.Graph, swaps_per_edge: int) -> igraph.Graph:
    copy = graph.copy()
    copy.rewire(n=swaps_per_edge * graph.ecount())
    return copy


def switches(bench: Bench, name: str, graph: igraph.Graph, target: int, with_networkit: bool) -> None:
    length = 100 if graph.ecount() < 500_000 else 10
    steps = length * graph.ecount()
    runs = math.ceil(1e6 / steps)
    timers = [
        bench.timer("switching", length, math.ceil(1e7 / steps)),
        timer(lambda: rewired(graph, length), runs),
    ]
    if with_networkit:
        other = to_networkit(graph)
        timers.append(timer(lambda: networkit.randomization.EdgeSwitching(other, length, False).run(), runs))
    times = bench.best(*timers)
    row(name, *(f"{steps / seconds / 1e6:.1f}" for seconds in times), ratio(min(times[1:]), times[0], target))


def real(bench: Bench) -> None:
    header("Million attempted switches a second", "fairdraw", "igraph", "Ratio")
    for name, graph in bench.graphs((*KINDS, "mutual"), bench.real):
        switches(bench, name, graph, 18 if name.startswith("directed") else 14, with_networkit=False)


def generated(bench: Bench) -> None:
    header("Million attempted switches a second", "fairdraw", "igraph", "NetworKit", "Ratio")
    for name, graph in bench.graphs(KINDS, GENERATED):
        switches(bench, name, graph, 15, with_networkit=True)


def trades(bench: Bench, name: str, graph: igraph.Graph) -> None:
    other, runs = to_networkit(graph), math.ceil(100_000 / graph.ecount())
    times = bench.best(
        bench.timer("curveball", CURVEBALL_ROUNDS, 4 * runs if runs > 1 else 1),
        timer(
            lambda: networkit.randomization.GlobalCurveball(other, CURVEBALL_ROUNDS, False, False).run(), runs
        ),
    )
    row(
        name, *(f"{seconds / CURVEBALL_ROUNDS * 1e6:,.1f}" for seconds in times), ratio(times[1], times[0], 4)
    )


def curveball(bench: Bench) -> None:
    header("Microseconds a curveball round", "fairdraw", "NetworKit", "Ratio")
    for name, graph in bench.graphs(KINDS, bench.real | GENERATED):
        trades(bench, name, graph)


def census(bench: Bench) -> None:
    header("Milliseconds a census, 15,000 edges", "fairdraw", "igraph", "Ratio")
    for statistic, kind in (("triads", "directed"), ("four-node", "directed"), ("four-node", "undirected")):
        graph = bench.graph(kind, "15000")
        (ours,) = bench.best(bench.timer(statistic, 0, 10))
        theirs = timer(graph.triad_census if statistic == "triads" else partial(graph.motifs_randesu, 4))()
        row(f"{statistic}, {kind}", f"{ours * 1e3:.2f}", f"{theirs * 1e3:,.0f}", ratio(theirs, ours, 10))


def audit_in_igraph(samples: int) -> float:
    middle = range(2, 12)
    toy = igraph.Graph([(0, v) for v in middle] + [(v, 1) for v in middle], directed=True)
    counts = Counter(frozenset(rewired(toy, 100).get_edgelist()) for _ in range(samples))
    return float(chisquare([*counts.values()] + [0] * (91 - len(counts))).pvalue)


def jobs(bench: Bench) -> None:
    def job(name: str, arguments: Sequence[str], a_tenth: Callable[[], object], target: int) -> None:
        def run(*more: str) -> None:
            subprocess.run([bench.fairdraw, *arguments, *more], check=True, capture_output=True)

        one_thread = timer(lambda: run("--threads", "1"), clock=time_of_children)
        wall, alone, tenth = bench.best(timer(run, clock=time.perf_counter), one_thread, timer(a_tenth))
        seconds = f"{wall:.2f} s", f"{alone:.2f} s", f"{10 * tenth:.1f} s"
        row(name, *seconds, ratio(10 * tenth, wall, target), ratio(10 * tenth, alone, 0))

    header("Work", "fairdraw", "on one thread", "igraph", "Ratio", "on one thread")
    audit = ["audit", "hub-toy", "--sampler", "switching", "--samples", "100000"]
    job("Audit of the hub toy, 100,000 samples", audit, lambda: audit_in_igraph(10_000), 30)
    ecoli = bench.graph("directed", bench.real["E. coli"])
    motifs = ["motifs", bench.real["E. coli"], "--samples", "2000", "--swaps-per-edge", "100"]
    job(
        "`motifs`, E. coli, 2,000 samples",
        motifs,
        lambda: [rewired(ecoli, 100).triad_census() for _ in range(200)],
        12,
    )


def memory(bench: Bench) -> None:
    works = {
        "switching": "switching",
        "curveball": "curveball",
        "`motifs`": "null-triads",
        "four-node": "null-four-node",
    }
    header("Bytes an edge", *works)
    for kind in KINDS:
        for name, source in (bench.real | GENERATED).items():
            _, edges = bench.ask(f"graph {kind} {source}")
            if edges > 10_000:
                row(
                    f"{kind}, {name}",
                    *(f"{bench.ask(f'{work} 1 2')[1] / edges:.0f}" for work in works.values()),
                )


def size(bench: Bench) -> None:
    header("One sample at Q = 10", "Edges", "Seconds", "ns an edge", "Bytes an edge")
    for kind in KINDS:
        for edges in (1_000_000, 10_000_000):
            bench.ask(f"graph {kind} {edges}")
            for sampler in ("switching", "curveball"):
                seconds, held = min(bench.ask(f"{sampler} 10 1") for _ in range(2))
                figures = f"{seconds:.2f}", f"{seconds / edges * 1e9:.0f}", f"{held / edges:.0f}"
                row(f"{sampler}, {kind}", f"{edges:,}", *figures)


def main() -> None:
    tables = {table.__name__: table for table in (real, generated, curveball, census, jobs, memory, size)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fairdraw")
    parser.add_argument("tables", nargs="*", help=f"any of {', '.join(tables)}; all by default")
    parser.add_argument("--data", type=Path, required=True, help="the folder that holds networks/")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_intermixed_args()
    if unknown := set(options.tables) - set(tables):
        parser.error(f"no table {', '.join(unknown)}; choose from {', '.join(tables)}")
    igraph.set_random_number_generator(None)
    networkit.setNumberOfThreads(1)
    print(f"igraph {igraph.__version__}, NetworKit {networkit.__version__}")
    bench = Bench(options.fairdraw, options.data, options.repeats)
    for name in options.tables or tables:
        tables[name](bench)
    bench.process.communicate()


if __name__ == "__main__":
    main()
