"""Graphs with numbered nodes: between edge arrays and the types that functions take and return."""

import sys
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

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


def each_graph(graphs: tuple[bytes, list[int], list[float]]) -> Iterator[tuple[Edges, float]]:
    """The edges and the log weight of each graph that the compiled code drew."""
    data, sizes, log_weights = graphs
    first = 0
    for size, log_weight in zip(sizes, log_weights, strict=True):
        yield unpacked(memoryview(data)[8 * first : 8 * (first + size)]), log_weight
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

    def build(self, form: str, edges: Edges, names: Sequence[Hashable] | None = None) -> Any:
        """The graph as "edges", "matrix", "networkx" or "igraph"."""
        if form == "edges":
            return edges
        if form == "matrix":
            matrix = np.zeros(self.of_matrix, dtype=np.int64)
            np.add.at(matrix, self.cells(edges)[:2], 1)
            return matrix
        if form == "igraph":
            import igraph

            graph = igraph.Graph(n=self.nodes, edges=edges.tolist(), directed=self.is_directed)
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
        graph.add_edges_from([(labels[u], labels[v]) for u, v in edges.tolist()])
        return graph


def networkx_type(is_directed: bool, multi: bool) -> Any:
    import networkx as nx

    return [[nx.Graph, nx.MultiGraph], [nx.DiGraph, nx.MultiDiGraph]][is_directed][multi]
