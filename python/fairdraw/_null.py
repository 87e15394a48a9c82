"""Null tests: a statistic of a network against its values in random graphs."""

import contextlib
import math
import pickle
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias, Unpack

import numpy as np

from fairdraw import _native, _pickling
from fairdraw._edges import each_graph, is_a
from fairdraw._errors import check_counts, warn
from fairdraw._executors import AnyExecutor, ExecutorClient
from fairdraw._generators import Generators
from fairdraw._jobs import Meter, run
from fairdraw._network import GraphType, Network, Reading, read, under
from fairdraw._reports import NullReport
from fairdraw._sample_count_mixing import parts
from fairdraw._sampler_calls import parameters
from fairdraw._samplers import Recipe, Sampler, Takes, name_of, threads

# The values of one graph, and its log weight.
_Values: TypeAlias = tuple[list[float], float]

# An executor gets about this many tasks at most, since each carries the network.
_MOST_TASKS = 256
# An odd number near 2³¹ over the golden ratio keeps the seeds that a statistic gets apart between runs.
_SEED_STRIDE = 1_327_217_885


def _named(value: Any, name: str) -> dict[str, float]:
    """What a statistic returned, as numbers by name."""
    try:
        if isinstance(value, Mapping) or is_a(value, "pandas", "Series"):
            named = {str(key): float(number) for key, number in value.items()}
            if len(named) == len(value):
                return named
        elif value is not None and not isinstance(value, str | bytes):
            array = np.asarray(value, dtype=float)
            if array.ndim == 0:
                return {name: float(array)}
            return {f"{name}{list(index)}": float(number) for index, number in np.ndenumerate(array)}
    except (TypeError, ValueError):
        pass
    raise TypeError(
        f"`{name}` must return a number, or a dictionary or an array of numbers, not {value!r:.80}"
    )


class _Statistic:
    """A user's function, whose random numbers depend only on the seed and the number of the graph."""

    def __init__(self, function: Callable[..., object]) -> None:
        self.function, self.name, self.generators = function, name_of(function), Generators(function)
        own = parameters(function).get("seed")
        self._takes_seed = own is not None and (own.default is own.empty or own.default is None)

    def __call__(self, graph: Any, seed: int, number: int) -> dict[str, float]:
        """The network itself has the number -1."""
        own_seed = (seed * _SEED_STRIDE + number + 1) % 2**31
        self.generators.seed(own_seed)
        return _named(self.function(graph, **({"seed": own_seed} if self._takes_seed else {})), self.name)


@dataclass(frozen=True)
class _Function:
    """A user's statistic, and how to make the graphs that it takes."""

    statistic: _Statistic
    network: Network
    graph_type: str
    names: list[str]

    def measure(
        self, graphs: tuple[bytes, list[int], list[float], bytes], seed: int, first: int
    ) -> Iterator[_Values]:
        name = self.statistic.name
        for number, (edges, origins, log_weight) in enumerate(each_graph(graphs), first):
            if log_weight == -math.inf:
                yield [], log_weight
                continue
            values = self.statistic(self.network.like(self.graph_type, edges, origins), seed, number)
            if odd := values.keys() ^ set(self.names):
                raise ValueError(
                    f"`{name}` gives {min(odd)!r} for only one of the network and random graph {number}"
                )
            if wrong := [key for key, value in values.items() if not math.isfinite(value)]:
                raise ValueError(
                    f"`{wrong[0]}` should be a finite number, but is {values[wrong[0]]} "
                    f"on random graph {number}"
                )
            yield [values[key] for key in self.names], log_weight


@dataclass(frozen=True)
class _NullTask:
    """All that a worker needs to draw and measure any of the graphs."""

    space: _native.Space
    recipe: Recipe
    samples: int
    seed: int
    max_hours: float
    midpoint: bytes
    # The names of built-in statistics, or else the pickles of a function and of the rest of its `_Function`.
    statistics: list[str]
    pickles: tuple[bytes, bytes] | None = None

    @contextlib.contextmanager
    def open(self) -> Iterator[Callable[[tuple[int, int]], list[_Values]]]:
        own = self.pickles and _Function(
            _Statistic(_pickling.load(self.pickles[0])[0]), *pickle.loads(self.pickles[1])
        )
        with self.recipe.open(processes=1 << 16) as sampler:
            test = _native.NullTest(
                self.space, sampler, self.samples, self.seed, self.max_hours, self.recipe.choice
            )

            def measure(part: tuple[int, int]) -> list[_Values]:
                if own is None:
                    return run(lambda job: test.measure(job, self.midpoint, part, self.statistics))
                # A share at a time, since the graphs of a whole part may not fit in memory.
                size, values = _native.share_size(self.space, self.samples), list[_Values]()
                for first in range(part[0], part[1], size):
                    share = (first, min(first + size, part[1]))
                    values += own.measure(
                        run(partial(test.graphs, midpoint=self.midpoint, part=share)), self.seed, first
                    )
                return values

            yield measure


def _on_executor(
    executor: AnyExecutor, task: _NullTask, own: _Function | None, progress: bool
) -> list[_Values]:
    if own:
        import cloudpickle

        rest = cloudpickle.dumps((own.network, own.graph_type, own.names))
        function = _pickling.dump(own.statistic.function, "without an executor it stays in this one")
        task = replace(task, pickles=(function, rest))
    shares = math.ceil(task.samples / _native.share_size(task.space, task.samples) / _MOST_TASKS)
    with contextlib.closing(ExecutorClient(executor, task)) as client, Meter(progress) as meter:
        answers = client.map(list(parts(task.space, task.samples, shares)), meter, "random graphs")
    return [values for answer in answers for values in answer]


def _here(
    test: _native.NullTest, task: _NullTask, own: _Function, count: int, progress: bool
) -> list[_Values]:
    draws: list[_Values] = []
    with Meter(progress) as meter, own.statistic.generators.restored():
        for part in parts(task.space, task.samples, count):
            graphs = run(partial(test.graphs, midpoint=task.midpoint, part=part), count)
            for values in own.measure(graphs, task.seed, part[0]):
                draws.append(values)
                meter.show("random graphs", len(draws), task.samples)
    return draws


def null_test(
    network: Any,
    statistic: Callable[..., object] | str | Sequence[str] | None = None,
    samples: int = 1000,
    *,
    law: Any = None,
    connected: bool = False,
    seed: int = 1,
    measures: GraphType = "same",
    sampler: Sampler | None = None,
    takes: Takes = "space",
    swaps_per_edge: float | None = None,
    max_hours: float = 2,
    timeout: float = 60,
    executor: AnyExecutor | None = None,
    workers: int | None = None,
    progress: bool = True,
    **reading: Unpack[Reading],
) -> NullReport:
    """Tests whether a statistic of a network is unusual under a null model, by default its degrees.

    The p-value is valid however slowly the chain mixes (Besag and Clifford, 1989). A chain that is too short
    costs power and gives a wrong mean, sd and z, but no false alarms. The test checks its own draws, and
    warns if they remember their start.

    Args:
        network: A network, a path or a spec, as for `sample`.
        statistic: A function of one graph that returns a number, or a dictionary or an array of numbers. Or
            one or more of the built-in "triads", "four-node", "transitivity", "assortativity", "rich-club",
            "weighted-rich-club", "clustering", "path-length", "small-world", "balance", "c-score" and "nodf".
            The default is "triads", or "c-score" if the network is bipartite.
            For each graph a function's generators are seeded, and it gets a fresh `seed` if it has a
            parameter of that name with no default other than None.
        samples: The number of random graphs. A one-sided p is never below 1 / (samples + 1).
        law: A spec or a law to compare the network with, instead of the graphs with its degrees. Nodes are
            matched by name; or else numbers in rising order, and other names in their own.
        connected: Whether the random graphs are connected; weakly, if directed. The network must be too.
        seed: Gives the same result with any workers or executor.
        measures: The type of graph that the function is given, as `returns` of `sample`. It sees the network
            itself in just the same way, so without weights if the random graphs have none.
        sampler: A built-in sampler or a function, as for `sample`. The default is "auto", which picks one and
            measures its length; if `swaps_per_edge` is given, it is that of `sample`.
        takes: What such a function is given, as for `audit`.
        swaps_per_edge: The length of a chain that is named, by default 100.
        max_hours: Refuses a four-node census that would take more processor time.
        timeout: The seconds that one draw of a function may take.
        executor: A `concurrent.futures.Executor` or Dask client, whose workers draw and measure the graphs.
            Without one, a function of yours is called in this process.
        workers: The number of threads that draw, by default one a core.
        progress: Whether a long run shows how far it is.
        **reading: What the graphs keep, and what becomes of edge weights; see `Reading`.

    Example:
        >>> ring = [(node, (node + step) % 30) for node in range(30) for step in (1, 2)]
        >>> null_test(ring, "transitivity", samples=999, kind="undirected").p_above
        0.001
    """
    check_counts(samples=samples, seed=seed)
    if executor is not None and workers == 0:
        raise ValueError("workers=0 keeps the sampler in this process, so it cannot go with an executor")
    source = (
        read(network, reading, True, connected, int(seed))
        if law is None
        else under(law, network, reading, connected)
    )
    count = threads(workers)
    source.check_type("measures", measures)
    space, own, observed, built_in = source.space, None, None, list[str]()
    if callable(statistic):
        seeded = _Statistic(statistic)
        with seeded.generators.restored():
            values = seeded(source.original(measures), int(seed), -1)
        own = _Function(seeded, source, measures, list(values))
        observed = list(values.values()) if space.is_observed else None
        if wrong := [key for key, value in values.items() if observed and not math.isfinite(value)]:
            raise ValueError(
                f"`{wrong[0]}` should be a finite number, but is {values[wrong[0]]} on the network"
            )
    elif source.lacks_numbers:
        raise ValueError(
            "the built-in statistics take only weights that are numbers; give a function of your own"
        )
    else:
        usual = "c-score" if space.kind == "bipartite" else "triads"
        built_in = (
            [statistic or usual] if isinstance(statistic, str | None) else list(dict.fromkeys(statistic))
        )
    if sampler is None:
        sampler = "auto" if swaps_per_edge is None else _native.Sampler.default_name(space)
    recipe = Recipe.of(sampler, takes, swaps_per_edge=swaps_per_edge, timeout=timeout, workers=workers)
    recipe = replace(recipe, sees_weights=reading.get("weights") == "strengths").resolved(
        space, int(seed), count, progress
    )
    with recipe.open(count) as native:
        test = _native.NullTest(space, native, samples, seed, max_hours, recipe.choice)
        task = _NullTask(space, recipe, samples, int(seed), max_hours, run(test.midpoint), built_in)
        draws = None
        if executor is not None:
            # Threads of this process seed its shared generators.
            with (own.statistic.generators if own else Generators()).restored():
                draws = _on_executor(executor, task, own, progress)
        if own:
            measured = _here(test, task, own, count, progress) if draws is None else draws
            summary = run(
                lambda job: test.summarise_values(job, task.midpoint, measured, own.names, observed), count
            )
        elif draws is None:
            summary = run(lambda job: test.run(job, task.midpoint, built_in), count, progress)
        else:
            summary = run(lambda job: test.summarise(job, task.midpoint, draws, built_in), count)
    text, distributions, weights = summary
    report = NullReport._of(text, source.notes)
    for result, distribution in zip(report.results, distributions, strict=True):
        result.values = np.array(distribution)
    if weights:
        report.weights = np.array(weights)
    if report.memory is not None:
        warn(report.warnings[0])
    return report
