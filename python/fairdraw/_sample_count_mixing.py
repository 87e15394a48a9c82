"""The random graphs of a network: to draw them, to count them, and how long a chain needs for one."""

import math
import secrets
from collections.abc import Generator, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import numpy as np

from fairdraw import _native, _null_models
from fairdraw._edges import Shape, each_graph, unpacked
from fairdraw._errors import NotGraphical, check_counts, warn
from fairdraw._jobs import run
from fairdraw._network import GraphType, Network, Reading, read
from fairdraw._reports import MixingReport
from fairdraw._samplers import Recipe, Sampler, Takes, threads

# With fewer edges in all, the draws may equal the start by chance.
_TELLING_EDGES = 50
# These samplers give the cells of a table, and about so many cells are drawn at a time.
_TABLE_SAMPLERS = ("heat-bath", "patefield")
_CELLS_AT_A_TIME = 200_000


def parts(space: _native.Space, samples: int, shares: int) -> Iterator[tuple[int, int]]:
    """The numbers of the graphs, in ranges of so many shares. A share is drawn as one."""
    size = _native.share_size(space, samples) * shares
    return ((first, min(first + size, samples)) for first in range(0, samples, size))


class Samples(Iterator[Any]):
    """Random graphs, drawn a few at a time as you iterate. `len` gives how many are still to come.

    Attributes:
        seed: The seed that draws these graphs again.
        names: The name of the node with each number, for graphs that come as edges or matrices.
        notes: What was assumed and dropped in reading the network, and what "auto" chose.
        sampler: The name of the sampler.
        swaps_per_edge: Its length, if that was given or measured.
    """

    def __init__(
        self, graphs: Generator[Any, None, None], samples: int, seed: int, network: Network, recipe: Recipe
    ) -> None:
        self._graphs, self._left = graphs, samples
        self.seed = seed
        self.names: Sequence[Hashable] = network.names or range(network.space.nodes)
        self.notes = [*network.notes, *([recipe.reason] if recipe.reason else [])]
        self.sampler, self.swaps_per_edge = recipe.name, recipe.length

    def __next__(self) -> Any:
        graph = next(self._graphs)
        self._left -= 1
        return graph

    def __len__(self) -> int:
        return self._left

    def __repr__(self) -> str:
        return f"<fairdraw.Samples: {self._left:,} graphs to come, seed={self.seed}>"


def _graphs(
    sampling: _native.Sampling,
    source: Network,
    returns: str,
    samples: int,
    recipe: Recipe,
    count: int,
    progress: bool,
) -> Iterator[Any]:
    # Weights that are dealt out again move, even if the edges cannot.
    start, has_moved = unpacked(source.space.start), bool(source.values.by_name())
    for part in parts(source.space, samples, count):
        drawn = run(partial(sampling.graphs, part=part), count, progress)
        for number, (edges, origins, log_weight) in enumerate(each_graph(drawn), part[0]):
            if log_weight != 0:
                raise ValueError(f"the draws of `{recipe.name}` have weights, which only `null_test` can use")
            has_moved = has_moved or not np.array_equal(edges, start)
            if not has_moved and number + 1 == samples and samples * len(start) >= _TELLING_EDGES:
                warn(
                    "every graph drawn is the one that the sampler started from; `count` says if "
                    'there are others, and sampler="re-pairing" reaches those that swaps cannot'
                )
            elif number + 1 == samples and (warning := sampling.warning(recipe.choice)):
                warn(warning)
            yield source.like(returns, edges, origins)


def _tables(
    sampling: _native.Sampling,
    source: Network,
    returns: str,
    samples: int,
    recipe: Recipe,
    count: int,
    progress: bool,
) -> Iterator[Any]:
    cells = math.prod(Shape.of(source.space).of_matrix) * _native.share_size(source.space, samples)
    for part in parts(source.space, samples, max(count, _CELLS_AT_A_TIME // max(cells, 1))):
        words = run(partial(sampling.tables, part=part), count, progress)
        if part[1] == samples and (warning := sampling.warning(recipe.choice)):
            warn(warning)
        yield from source.tables(returns, words)


def sample(
    network: Any,
    samples: int = 1,
    *,
    seed: int | None = None,
    connected: bool = False,
    returns: GraphType = "same",
    sampler: Sampler | None = None,
    takes: Takes = "space",
    swaps_per_edge: float | None = None,
    workers: int | None = None,
    progress: bool = True,
    **reading: Unpack[Reading],
) -> Samples:
    """Draws random graphs with the degrees of a network, or from any other space.

    The draws are checked, and the last comes with a warning if they remember their start.

    Args:
        network: A networkx or igraph graph, a NumPy or SciPy matrix, a pandas table, a list of pairs, a
            path, or a spec such as "tree:50".
        samples: The number of graphs.
        seed: Gives the same graphs in every later release. The default is a fresh one.
        connected: Whether the graphs are connected; weakly, if directed. The network must be too.
        returns: "same" gives networks like the one given, with its names, node order and node attributes.
            "edges", which is fastest and what a path or a spec gives, is an array of pairs of node numbers,
            with further columns for any weights and types.
            The others are "networkx", "igraph" and "matrix".
        sampler: A built-in sampler, or a function as for `audit`. The default is "switching-triangle", and in
            the other families "exact", "re-pairing", "re-pairing-cycles" or "rewiring". "auto" picks the
            fastest that is right, and measures its length; a later release may pick another.
        takes: What such a function is given, as for `audit`.
        swaps_per_edge: The length of the chain, by default 100. `mixing` measures what a network needs.
        workers: The number of threads, by default one a core.
        progress: Whether a long wait shows how far the drawing is.
        **reading: What the graphs keep, and what becomes of edge weights; see `Reading`.

    Example:
        >>> next(sample([("a", "b"), ("b", "c")], kind="undirected"))
        [('a', 'b'), ('b', 'c')]
    """
    check_counts(samples=samples, seed=seed)
    chosen = secrets.randbits(53) if seed is None else int(seed)
    source, count = read(network, reading, connected=connected, seed=chosen), threads(workers)
    source.check_type("returns", returns)
    sampler = _native.Sampler.default_name(source.space) if sampler is None else sampler
    recipe = Recipe.of(sampler, takes, swaps_per_edge=swaps_per_edge, workers=workers)
    recipe = replace(recipe, sees_weights=reading.get("weights") == "strengths").resolved(
        source.space, chosen, count, progress
    )
    if sampler == "matching":
        warn('"matching" is not uniform; "switching-triangle" is the usual choice')

    def graphs() -> Generator[Any, None, None]:
        with recipe.open(count) as native:
            yield None
            sampling = _native.Sampling(source.space, native, samples, chosen)
            if recipe.function is None and recipe.name in _TABLE_SAMPLERS and source.takes_tables(returns):
                yield from _tables(sampling, source, returns, samples, recipe, count, progress)
            else:
                yield from _graphs(sampling, source, returns, samples, recipe, count, progress)

    # A wrong setting shows now, not at the first graph.
    next(started := graphs())
    return Samples(started, samples, chosen, source, recipe)


def count(
    space: Any,
    *,
    connected: bool = False,
    max_work: int | None = None,
    max_memory: int | None = None,
    **reading: Unpack[Reading],
) -> int:
    """The exact number of graphs in a space, or with the degrees of a network.

    Args:
        space: A spec, a network or a path.
        connected: Counts only the connected graphs, of a space small enough to list.
        max_work: Raises `LimitError` beyond so many million units of work; 100 take about a second.
        max_memory: The same beyond so many mebibytes.
        **reading: How a network is read; see `Reading`. Weights that are only dealt out make no further
            graphs.

    Example:
        >>> count("tree:10")
        100000000
    """
    check_counts(max_work=max_work, max_memory=max_memory)
    try:
        if reading.get("weights") in ("source", "shuffle"):
            reading["weights"] = "drop"
        native = read(space, reading, connected=connected and _null_models.is_asked(reading)).space
        digits = run(lambda job: _native.count(job, native, connected, (max_work, max_memory)), threads(None))
    except NotGraphical:
        return 0
    return int.from_bytes(digits, "little")


def mixing(
    network: Any,
    sampler: Sampler | None = None,
    *,
    takes: Takes = "space",
    connected: bool = False,
    runs: int | None = None,
    max_swaps_per_edge: float | None = None,
    seed: int = 1,
    timeout: float = 60,
    workers: int | None = None,
    progress: bool = True,
    **reading: Unpack[Reading],
) -> MixingReport:
    """Measures how many swaps per edge a chain needs to forget a network.

    Args:
        network: A network, a path or a spec.
        sampler: A built-in chain, or a function as for `audit` that has a parameter `swaps_per_edge`.
            By default "switching-triangle"; with loops or repeats "re-pairing"; with forbidden pairs
            "re-pairing-cycles"; under another null model "rewiring".
        runs: The fresh runs at each length. By default 100; beyond 30,000 edges fewer, but at least 30.
        max_swaps_per_edge: The longest run. By default 100, or 50 from 100,000 edges, and longer while the
            chain has not settled.

    The other arguments are those of `audit`.

    Example:
        >>> mixing("undirected:3x20").status
        'settled'
    """
    check_counts(runs=runs, seed=seed)
    source = read(network, reading, warns_of_weights=False, connected=connected, seed=int(seed))
    if sampler is None:
        sampler = _native.Sampler.default_chain_name(source.space)
    settings = {"names": source.labels, "runs": runs, "max_swaps_per_edge": max_swaps_per_edge, "seed": seed}
    with Recipe.of(sampler, takes, timeout=timeout, workers=workers).open(threads(workers)) as native:
        text = run(
            lambda job: _native.mixing(job, native, source.space, settings), threads(workers), progress
        )
    return MixingReport._of(text, source.notes)
