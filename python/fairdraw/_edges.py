"""Graphs with numbered nodes: between edge arrays and the types that functions take and return."""

import sys
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fairdraw import _native

# One row for each edge.
Edges: TypeAlias = NDArray[np.int64]


def is_a(value: object, module: str, name: str) -> bool:
    """`isinstance`, without importing a library that the user has not."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def packed(edges: Edges) -> bytes:
    return edges.astype("<u4").tobytes()


def unpacked(data: bytes | memoryview) -> Edges:
    return np.frombuffer(data, dtype="<u4").astype(np.int64).reshape(-1, 2)


class EdgeValues(NamedTuple):
    """What each edge of a graph carries."""

    weights: NDArray[np.float64] | None = None
    types: Edges | None = None

    @classmethod
    def of(cls, space: _native.Space) -> "EdgeValues":
        """Those of its start."""
        return cls.of_lists(*space.values)

    @classmethod
    def of_lists(cls, weights: list[float], types: list[int]) -> "EdgeValues":
        return cls(np.array(weights) if weights else None, np.array(types) if types else None)

    def at(self, places: Any) -> "EdgeValues":
        return EdgeValues._make(None if column is None else column[places] for column in self)

    def by_name(self) -> dict[str, NDArray[Any]]:
        return {
            name: column for name, column in zip(("weight", "type"), self, strict=True) if column is not None
        }

    def lists(self) -> tuple[list[float], list[int]]:
        return (
            [] if self.weights is None else self.weights.tolist(),
            [] if self.types is None else self.types.tolist(),
        )


NO_VALUES = EdgeValues()


def each_graph(graphs: tuple[bytes, list[int], list[float], bytes]) -> Iterator[tuple[Edges, Edges, float]]:
    """Each graph drawn: its edges, any edges of the network whose values they have, and its log weight."""
    data, sizes, log_weights, origins = graphs
    first, places = 0, np.frombuffer(origins, dtype="<u4")
    for size, log_weight in zip(sizes, log_weights, strict=True):
        edges = unpacked(memoryview(data)[8 * first : 8 * (first + size)])
        yield edges, places[first : first + size].astype(np.int64), log_weight
        first += size


def stacked(first: Any, second: Any) -> Edges:
    return np.column_stack([first, second]).astype(np.int64)


@dataclass(frozen=True)
class Shape:
    """How the edges of a space are read. If it is bipartite, column j is node `rows` + j."""

    kind: str
    nodes: int
    rows: int
    multi: bool

    @classmethod
    def of(cls, space: _native.Space) -> "Shape":
        return cls(space.kind, space.nodes, space.rows, space.options[1])

    @property
    def is_directed(self) -> bool:
        return self.kind in ("directed", "mutual")

    @property
    def of_matrix(self) -> tuple[int, int]:
        return (self.rows, self.nodes - self.rows) if self.kind == "bipartite" else (self.nodes, self.nodes)

    def can_hold(self, edges: Edges) -> bool:
        """Whether a graph of any type can be built from these edges."""
        ends = edges - [0, self.rows]
        return bool(np.all((ends >= 0) & (ends < self.of_matrix)))

    def cells(self, edges: Edges) -> tuple[Edges, Edges, Edges]:
        """The row and the column of each cell that the edges fill, and the edge that fills it."""
        u, v, edge = edges[:, 0], edges[:, 1], np.arange(len(edges))
        if self.kind != "undirected":
            return u, v - self.rows, edge
        back = u != v
        return np.concatenate([u, v[back]]), np.concatenate([v, u[back]]), np.concatenate([edge, edge[back]])

    def build(
        self, form: str, edges: Edges, names: Sequence[Hashable] | None = None, values: EdgeValues = NO_VALUES
    ) -> Any:
        """The graph as "edges", "matrix", "networkx" or "igraph". A matrix holds weights, or else types."""
        carried = values.by_name()
        if form == "edges":
            return np.column_stack([edges, *carried.values()]) if carried else edges
        if form == "matrix":
            rows, columns, edge = self.cells(edges)
            entries = next(iter(carried.values()))[edge] if carried else np.int64(1)
            matrix = np.zeros(self.of_matrix, dtype=entries.dtype)
            np.add.at(matrix, (rows, columns), entries)
            return matrix
        lists = {name: column.tolist() for name, column in carried.items()}
        if form == "igraph":
            import igraph

            graph = igraph.Graph(
                n=self.nodes, edges=edges.tolist(), directed=self.is_directed, edge_attrs=lists
            )
            if self.kind == "bipartite":
                graph.vs["type"] = [node >= self.rows for node in range(self.nodes)]
            if names is not None:
                graph.vs["name"] = list(names)
            return graph
        graph, labels = networkx_type(self.is_directed, self.multi)(), names or range(self.nodes)
        if self.kind == "bipartite":
            graph.add_nodes_from(labels[: self.rows], bipartite=0)
            graph.add_nodes_from(labels[self.rows :], bipartite=1)
        else:
            graph.add_nodes_from(labels)
        if len(graph) < self.nodes:
            raise ValueError("two nodes have the same name, so networkx cannot tell them apart")
        pairs: list[tuple[Any, ...]] = [(labels[u], labels[v]) for u, v in edges.tolist()]
        if lists:
            pairs = [(*pair, {name: lists[name][at] for name in lists}) for at, pair in enumerate(pairs)]
        graph.add_edges_from(pairs)
        return graph


def networkx_type(is_directed: bool, multi: bool) -> Any:
    import networkx as nx

    return [[nx.Graph, nx.MultiGraph], [nx.DiGraph, nx.MultiDiGraph]][is_directed][multi]
