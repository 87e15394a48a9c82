"""Laws that the user states. Each can be given wherever a space can."""

import math
import os
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, Literal, Unpack

import numpy as np

from fairdraw import _native, _pickling
from fairdraw._edges import is_a, is_sparse, packed, unpacked
from fairdraw._errors import check_choice
from fairdraw._jobs import run
from fairdraw._network import Law, Network, Reading, read
from fairdraw._samplers import name_of

_Pairs = list[tuple[Any, Any]]


def independent(
    chances: Any,
    *,
    kind: Literal["undirected", "directed", "bipartite"] | None = None,
    loops: bool = False,
) -> Law:
    """The law in which each pair of nodes is an edge on its own, with the chance in a matrix.

    Block models and Chung and Lu's model need no matrix: write "sbm:3,2/0.5,0.1/0.1,0.7" or "chung-lu:1,3,2".

    Args:
        chances: A NumPy or SciPy matrix, a pandas table, a list of rows, or the path of a table.
        kind: By default a symmetric matrix is undirected, another square one directed, and others bipartite.
            With "undirected", one triangle is enough.
        loops: Whether the diagonal holds the chances of loops. Otherwise it is not used.

    Example:
        >>> count(independent([[0, 0.2], [1, 0]]))
        2
    """
    check_choice("kind", kind, (None, "undirected", "directed", "bipartite"))
    if isinstance(chances, str | os.PathLike):
        return Law(read(f"independent:{os.fspath(chances)}{'+loops' * loops}", {"kind": kind}))
    names: list[Hashable] | None = None
    if is_a(chances, "pandas", "DataFrame"):
        rows, columns = list(chances.index), list(chances.columns)
        if kind != "bipartite" and len(set(rows)) == len(columns) and set(rows) == set(columns):
            chances = chances[rows]
        elif kind is None and not any(
            it in (list(range(len(it))), list(range(1, len(it) + 1))) for it in (rows, columns)
        ):
            kind = "bipartite"
        names = rows + columns
    try:
        matrix = np.array(chances.toarray() if is_sparse(chances) else chances, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"the chances must be a matrix of numbers, with rows of one length: {error}"
        ) from None
    if matrix.ndim != 2:
        raise ValueError(f"the chances must be a matrix, not an array of shape {matrix.shape}")
    if matrix.shape[0] == matrix.shape[1] and kind != "bipartite" and not loops:
        np.fill_diagonal(matrix, 0)
    space = _native.Space.independent(matrix.tolist(), kind, loops)
    return Law(Network(space, names and names[: space.nodes]))


def spanning_trees(graph: Any) -> Law:
    """The spanning trees of a connected undirected graph, all equally likely. Its weights play no part.

    Nodes that are the numbers from 0 keep those numbers. Others are numbered in the graph's own order.

    Example:
        >>> count(spanning_trees([(0, 1), (1, 2), (2, 3), (3, 0)]))
        4
    """
    if isinstance(graph, str | os.PathLike):
        return Law(read(f"tree:{os.fspath(graph)}", {}))
    host = read(graph, {"kind": "undirected", "weights": "drop", "loops": False, "multi": False})
    edges, names = unpacked(host.space.start), list(host.names or ())
    if set(names) == set(range(len(names))):
        edges, names = np.array(names, dtype=np.int64)[edges], list(range(len(names)))
    return Law(Network(_native.Space.spanning_trees(len(names), packed(edges)), names))


class _Factor:
    """A user's function as the compiled code calls it: from packed edges to a log weight."""

    def __init__(
        self, function: Callable[..., Any], is_condition: bool, names: Sequence[Hashable] | None
    ) -> None:
        self._function, self._is_condition, self._names = function, is_condition, names

    def __call__(self, edges: _Pairs) -> float:
        names = self._names
        value = self._function(edges if names is None else [(names[u], names[v]) for u, v in edges])
        if value is None:
            raise TypeError("it returned None")
        return (0.0 if value else -math.inf) if self._is_condition else float(value)

    def __reduce__(self) -> tuple[Any, ...]:
        payload = _pickling.dump(self._function, "without an executor it stays in this one")
        return _loaded_factor, (payload, self._is_condition, self._names)


def _loaded_factor(payload: bytes, is_condition: bool, names: Sequence[Hashable] | None) -> _Factor:
    return _Factor(_pickling.load(payload)[0], is_condition, names)


def law(
    base: Any,
    log_weight: Callable[[_Pairs], float] | None = None,
    where: Callable[[_Pairs], object] | None = None,
    *,
    start: Iterable[tuple[Hashable, Hashable]] | None = None,
    **reading: Unpack[Reading],
) -> Law:
    """The law of `base`, times exp(`log_weight`), on the graphs for which `where` holds.

    Both functions get the edges as a list of pairs, with the base's own node names if it has any. A small
    base is listed. A large one is drawn by the chain "metropolis", which calls them at each step.

    Args:
        base: A spec such as "gnp:6,0.5", a law, or a network, which stands for the graphs with its degrees.
        log_weight: A finite number for each graph, or `-math.inf` for one that has no chance.
        where: Whether a graph belongs.
        start: The edges of a graph that belongs, if none is found without help. A null test takes it
            for the network.
        **reading: How a network is read; see `Reading`.

    Example:
        >>> count(law("gnp:4,0.5", where=lambda edges: len(edges) <= 2))
        22
    """
    source = read(base, reading)
    space, names = source.space, source.names
    if start is not None:
        space = source.with_network(list(start), None).space
    for name, function in [("where", where), ("log_weight", log_weight)]:
        if function is None:
            continue
        if not callable(function):
            raise TypeError(f"{name} must be a function of the edges, not {type(function).__name__}")
        factor = _Factor(function, name == "where", None if names == list(range(space.nodes)) else names)
        shown = name_of(function).replace(
            "<lambda>", "your condition" if name == "where" else "your log weight"
        )
        space = run(lambda job: space.with_factor(job, shown, factor, name == "where"))  # noqa: B023
    return Law(replace(source, space=space))
