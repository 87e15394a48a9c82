"""Calls a user's sampler, in whichever process this is."""

import functools
import inspect
import math
import os
import time
import traceback
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairdraw import _native
from fairdraw._edges import NO_VALUES, Edges, EdgeValues, Shape, packed, unpacked
from fairdraw._errors import GaveUp, Unsupported
from fairdraw._generators import Generators
from fairdraw._returned_graphs import Numberings, Result, of_generator, of_sampler, with_values

TAKES = ("space", "degrees", "networkx", "igraph", "matrix")
# What a generator takes: no space, and at most a seed.
GENERATOR = "nothing"

# Draws are handed on at least this often, in seconds.
_FLUSH = 0.02
# The largest matrix that a sampler is given. It takes 16 GiB.
_MOST_CELLS = 1 << 31


@dataclass
class Space:
    """What a sampler is asked to draw from. Nodes are numbered from 0, and each call gets a fresh copy.

    Attributes:
        kind: "undirected", "directed", "mutual" (with the two-way pairs counted apart) or "bipartite".
        family: "simple", "loops", "multi", "stubs", "forbid", "gnm", "gnp", "tree", "dag", "independent" or
            "one-sided". Of a `law`, this and all that follows are those of its base.
        nodes: The number of nodes; if bipartite, rows and columns together.
        rows: The number of rows if bipartite, and else 0. Column j is node `rows` + j.
        degrees: A list if undirected, and else the lists `(out, in)`, `(out, in, mutual)` or
            `(rows, columns)`. None in a family whose degrees are free.
        start: The edges of one graph of the space, from which a shuffle starts.
        edges: The number of edges that every graph has; None if that varies.
        p: The chance of each edge in G(n,p), and else None.
        loops: Whether a node may be joined to itself.
        multi: Whether an edge may be repeated.
        stubs: Whether each graph should be as likely as its number of stub pairings.
        forbid: The edges that no graph has.
        sizes: The number of nodes in each block of a block model, and else None.
        block_chances: The chance of an edge from each block to each.
        weights: Those of Chung and Lu's model: a list, or the lists `(out, in)`. Else None.
        graph: The edges of the graph that a tree must span, if one was given.
        null: What a null model keeps of `start`: "degrees", "rows", "columns", "edges", "expected-degrees" or
            "joint-degrees".
        strata: The stratum of each node, if it has strata.
        edge_weights: The weight of each edge of `start`, if they have weights. Return them as a third column.
        edge_types: The same for their types, which follow any weights.
        targets: Under weights="strengths", the target of each strength, and then the spread of each.
    """

    kind: str
    family: str
    nodes: int
    rows: int
    degrees: Any
    start: list[tuple[int, int]]
    edges: int | None
    p: float | None
    loops: bool
    multi: bool
    stubs: bool
    forbid: list[tuple[int, int]]
    sizes: list[int] | None = None
    block_chances: list[list[float]] | None = None
    weights: Any = None
    graph: list[tuple[int, int]] | None = None
    _chances: Callable[[], bytes | None] = field(default=type(None), repr=False, compare=False)
    null: str = "degrees"
    strata: list[int] | None = None
    edge_weights: list[float] | None = None
    edge_types: list[int] | None = None
    targets: tuple[list[float], list[float]] | None = None

    @property
    def chances(self) -> NDArray[np.float64]:
        """The chance of each pair, as a matrix that is not to be changed; 0 where a pair is not allowed.

        It is made when first asked for. If it would be huge, that declines the space.
        """
        if (cells := self._chances()) is None:
            raise Unsupported("its matrix of chances is not known, or too large")
        return np.frombuffer(cells, dtype="<f8").reshape(self.rows or self.nodes, self.nodes - self.rows)

    @property
    def directed(self) -> bool:
        """Whether its kind is "directed" or "mutual"."""
        return self.kind in ("directed", "mutual")


@dataclass(frozen=True)
class Weighted:
    """What an importance sampler returns: a graph that counts in proportion to exp(`log_weight`).

    A failed attempt has the log weight `-math.inf`, and its graph is ignored.
    """

    graph: Any
    log_weight: float


class Chunk(NamedTuple):
    """Some draws, end to end, and then perhaps a fault: "unsupported", "gave-up", "crashed" or "timeout"."""

    edges: bytes = b""
    sizes: Sequence[int] = ()
    log_weights: Sequence[float] = ()
    fault: str | None = None
    message: str = ""
    is_last: bool = False
    # Of a generator: for each graph its nodes, unused numbers, direction and whether it is a matrix.
    stated: Sequence[tuple[int | None, int, bool | None, bool]] = ()
    form: str = ""
    # For each graph the weights and the types of its edges.
    values: Sequence[tuple[list[float], list[int]]] = ()


def parameters(function: Callable[..., object]) -> dict[str, inspect.Parameter]:
    try:
        return dict(inspect.signature(function).parameters)
    except ValueError:  # Some compiled functions do not say.
        return {}


class _Unreadable(Exception):
    """What the sampler returned is no graph."""


class Drawer:
    """A function as a sampler. As a `chain`, each call starts from what the call before returned."""

    def __init__(
        self,
        function: Callable[..., object],
        takes: str,
        chain: bool,
        generators: Generators,
        numberings: Numberings,
        sees_weights: bool,
    ) -> None:
        self._function, self._takes, self._chain, self._generators = function, takes, chain, generators
        self._numberings, self._sees_weights = numberings, sees_weights
        self._spaces: set[str] = set()
        # The latest space, and what is prepared for it.
        self._latest: tuple[_native.Space, Callable[[Edges, EdgeValues], tuple[Any, ...]]] | None = None
        own = parameters(function)
        self._takes_seed = "seed" in own
        self._positional = sum(
            it.default is it.empty and it.kind in (it.POSITIONAL_ONLY, it.POSITIONAL_OR_KEYWORD)
            for name, it in own.items()
            if name not in ("seed", "swaps_per_edge")
        )

    def draw(
        self, space: _native.Space | None, seed: int, seeds: list[int], length: float | None
    ) -> Generator[Chunk, None, None]:
        """Makes one draw for each of `seeds`, after seeding the generators from `seed`.

        A generator is given no space.
        """
        self._generators.seed(seed)
        shape, start = Shape.of(space) if space else None, unpacked(space.start if space else b"")
        values = EdgeValues.of(space) if space else NO_VALUES
        values = values if self._sees_weights else values._replace(weights=None)
        carried = list(values.by_name())
        if space and (self._latest is None or self._latest[0] != space):
            self._latest = space, self._arguments(space)
        arguments = self._latest[1] if self._latest else lambda *_: ()
        keywords = {} if length is None else {"swaps_per_edge": int(length) if length % 1 == 0 else length}
        graphs: list[Result] = []
        log_weights: list[float] = []

        def chunk(is_last: bool, fault: str | None = None, message: str = "") -> Chunk:
            edges, sizes = b"".join(packed(it.edges) for it in graphs), [len(it.edges) for it in graphs]
            made = Chunk(edges, sizes, log_weights.copy(), fault, message, is_last)
            made = made._replace(values=[it.values.lists() for it in graphs if carried])
            if graphs and not space:
                stated = [(it.nodes, it.unused, it.directed, it.is_matrix) for it in graphs]
                made = made._replace(stated=stated, form=graphs[0].form)
            graphs.clear()
            log_weights.clear()
            return made

        if shape and self._takes == "matrix" and math.prod(shape.of_matrix) > _MOST_CELLS:
            yield chunk(True, "unsupported", f"its matrix would take {math.prod(shape.of_matrix) >> 27} GiB")
            return
        due = 0.0
        for place, own_seed in enumerate(seeds):
            if graphs and time.monotonic() > due:
                yield chunk(is_last=False)
                due = time.monotonic() + _FLUSH
            given = arguments(start, values)
            try:
                result = self._function(
                    *given, **keywords, **({"seed": own_seed} if self._takes_seed else {})
                )
                graph, log_weight = self._read(result, given, shape, carried)
            except BaseException as error:
                yield chunk(True, *_fault(error, own_seed if self._takes_seed else None, is_first=place == 0))
                return
            if place == 0 and str(space) not in self._spaces:
                self._spaces.add(str(space))
                # A generator that the call has only now made, or imported, was not seeded.
                if self._generators.search():
                    yield from self.draw(space, seed, seeds, length)
                    return
            graphs.append(graph)
            log_weights.append(log_weight)
            if self._chain and shape and log_weight > -math.inf and shape.can_hold(graph.edges):
                start = graph.edges
                values = values._replace(
                    **{name: it for name, it in graph.values._asdict().items() if it is not None}
                )
        yield chunk(is_last=True)

    def _arguments(self, space: _native.Space) -> Callable[[Edges, EdgeValues], tuple[Any, ...]]:
        """What makes the fresh arguments of a call from its start graph."""
        shape, lists, (loops, multi, stubs, forbid) = Shape.of(space), space.degrees, space.options
        family, p = space.family, space.p
        varies = family in ("gnp", "independent") or (family == "dag" and "," not in space.spec.split("+")[0])

        blocks, weights, graph = space.blocks, space.weights, space.spanned_graph
        chances, (null, strata, targets) = functools.cache(space.chances), space.null_model

        def copied(lists: list[list[Any]]) -> Any:
            return lists[0].copy() if len(lists) == 1 else tuple(each.copy() for each in lists) or None

        def degrees() -> Any:
            return copied(lists)

        def make(start: Edges, values: EdgeValues) -> tuple[Any, ...]:
            if self._takes == "degrees":
                if not lists:
                    raise ValueError(f'the degrees are free in the family {family}; use takes="space"')
                return degrees() if self._positional == len(lists) > 1 else (degrees(),)
            if self._takes != "space":
                return (shape.build(self._takes, start, None, values),)
            pairs, edges = [(u, v) for u, v in start.tolist()], None if varies else len(start)
            options = (loops, multi, stubs, forbid.copy())
            made = Space(shape.kind, family, shape.nodes, shape.rows, degrees(), pairs, edges, p, *options)
            made.weights, made.graph, made._chances = copied(weights), graph and graph.copy(), chances
            made.null, made.strata, made.targets = null, strata.copy() or None, copied(list(targets or ()))
            made.edge_weights, made.edge_types = (None if it is None else it.tolist() for it in values)
            if blocks:
                made.sizes, made.block_chances = blocks[0].copy(), [row.copy() for row in blocks[1]]
            return (made,)

        return make

    def _read(
        self, result: object, given: Any, shape: Shape | None, carried: list[str]
    ) -> tuple[Result, float]:
        log_weight = 0.0
        if shape is None:
            try:
                return of_generator(result, self._numberings), log_weight
            except (TypeError, ValueError) as error:
                raise _Unreadable(error) from error
        if isinstance(result, Weighted):
            log_weight = float(result.log_weight)
            result = result.graph
        if log_weight == -math.inf:
            result = []
        elif result is None and self._takes == "degrees":
            raise _Unreadable("it returned None; expected a graph, a matrix or edges")
        elif result is None and self._takes == "space":
            columns = [
                it
                for it in (given[0].edge_weights, given[0].edge_types)
                if it and len(it) == len(given[0].start)
            ]
            result = (
                [(*edge, *rest) for edge, *rest in zip(given[0].start, *columns, strict=True)]
                if columns
                else given[0].start
            )
        elif result is None:
            result = given[0]
        elif inspect.isgenerator(result):
            result = list(result)
        try:
            if carried:
                return with_values(
                    result, shape, self._takes == "matrix", self._numberings, carried
                ), log_weight
            # The sampler may use the same array again.
            return Result(
                of_sampler(result, shape, self._takes == "matrix", self._numberings).copy()
            ), log_weight
        except (TypeError, ValueError) as error:
            raise _Unreadable(error) from error


def _fault(error: BaseException, seed: int | None, is_first: bool) -> tuple[str, str]:
    if isinstance(error, Unsupported) and is_first:
        return "unsupported", str(error) or "the sampler declines this space"
    if isinstance(error, Unsupported):
        return "crashed", f"the sampler declined ({error}) a space that it had drawn from"
    if isinstance(error, GaveUp):
        return "gave-up", f"the sampler gave up: {error}".removesuffix(": ")
    if isinstance(error, _Unreadable):
        return "crashed", f"the sampler gave no graph: {error}"
    trace = error.__traceback__
    while trace and os.path.dirname(trace.tb_frame.f_code.co_filename) == os.path.dirname(__file__):
        trace = trace.tb_next
    summary = f"{type(error).__name__}: {error}".splitlines()[0][:200]
    call = "" if seed is None else f" with seed={seed}"
    lines = "".join(traceback.format_exception(type(error), error, trace))
    return "crashed", f"the sampler{call} raised {summary}\n{lines.rstrip()}"
