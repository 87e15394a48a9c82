"""Graphs with numbered nodes: between edge arrays and the types that functions take and return."""

import sys
from collections.abc import Hashable, Iterable, Iterator, Sequence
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


def unpacked(data: bytes) -> Edges:
    return np.frombuffer(data, dtype="<u4").astype(np.int64).reshape(-1, 2)


def each_graph(graphs: tuple[bytes, list[int], list[float]]) -> Iterator[tuple[Edges, float]]:
    """The edges and the log weight of each graph that the compiled code drew."""
    data, sizes, log_weights = graphs
    first = 0
    for size, log_weight in zip(sizes, log_weights, strict=True):
        yield unpacked(data[8 * first : 8 * (first + size)]), log_weight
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

    def read(self, graph: Any, expects_matrix: bool) -> Edges:
        """The edges of what a sampler returned. Whether they lie in the space is for the audit to say."""
        if is_a(graph, "networkx", "Graph") or is_a(graph, "igraph", "Graph"):
            if self.is_directed and not graph.is_directed():
                raise ValueError(f"it returned an undirected graph for a {self.kind} space")
            edges = _numbers(
                list(graph.edges()) if is_a(graph, "networkx", "Graph") else graph.get_edgelist()
            )
            return np.sort(edges) if self.kind == "bipartite" and not graph.is_directed() else edges
        if is_sparse(graph):
            cells = graph.tocoo()
            return self._of_cells(cells.shape, cells.row, cells.col, cells.data)
        if isinstance(graph, str | bytes | dict) or not isinstance(graph, Iterable):
            raise TypeError(f"it returned {type(graph).__name__}; expected a graph, a matrix, edges or None")
        is_array = isinstance(graph, np.ndarray) or is_a(graph, "pandas", "DataFrame")
        array = np.asarray(graph if is_array else list(graph))
        if not self._is_matrix(array, is_array, expects_matrix):
            return _numbers(array)
        rows, columns = np.nonzero(array)
        return self._of_cells(array.shape, rows, columns, array[rows, columns])

    def _is_matrix(self, array: NDArray[Any], is_array: bool, expects_matrix: bool) -> bool:
        if array.shape != self.of_matrix:
            return is_array and array.ndim == 2 and array.shape[1] != 2 and array.size > 0
        if array.shape[1] != 2 or expects_matrix:
            return True
        # With two columns it could be either. An edge of a bipartite graph ends in a column.
        return is_array and self.kind == "bipartite" and not np.all(array[:, 1] >= self.rows)

    def _of_cells(self, shape: tuple[int, ...], rows: Any, columns: Any, values: Any) -> Edges:
        if shape != self.of_matrix:
            raise ValueError(f"it returned a matrix of shape {shape}; expected {self.of_matrix}")
        if not np.all((values >= 0) & (values < 2**24) & (values % 1 == 0)):
            raise ValueError("it returned a matrix whose cells are not all numbers of edges")
        edges = np.repeat(stacked(rows, columns + self.rows), values.astype(np.int64), axis=0)
        if self.kind != "undirected":
            return edges
        if not np.array_equal(np.sort(edges @ [self.nodes, 1]), np.sort(edges @ [1, self.nodes])):
            raise ValueError("it returned a matrix that is not symmetric for an undirected space")
        return edges[edges[:, 0] <= edges[:, 1]]


def networkx_type(is_directed: bool, multi: bool) -> Any:
    import networkx as nx

    return [[nx.Graph, nx.MultiGraph], [nx.DiGraph, nx.MultiDiGraph]][is_directed][multi]


def _numbers(edges: Any) -> Edges:
    array = np.asarray(edges)
    if array.size == 0:
        return np.zeros((0, 2), dtype=np.int64)
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(
            f"it returned an array of shape {array.shape}; expected a pair of nodes for each edge"
        )
    if array.dtype.kind not in "iuf" or (array.dtype.kind == "f" and np.any(array % 1 != 0)):
        raise ValueError(f"its nodes must be numbered from 0, but it returned the edges {array[:3].tolist()}")
    if array.min() < 0 or array.max() >= 2**32:
        raise ValueError(f"its nodes must be numbered from 0, but run from {array.min()} to {array.max()}")
    return array.astype(np.int64, copy=False)
