"""Reads the graph that a user's function returns, whichever library made it."""

import contextlib
import inspect
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from fairdraw._edges import NO_VALUES, Edges, EdgeValues, Shape, is_a, is_sparse, stacked

# For each law whose nodes have names, the number of each.
Numberings: TypeAlias = Sequence[Mapping[Hashable, int]]


class Result(NamedTuple):
    """A graph with numbered nodes, and what it says of itself."""

    edges: Edges
    nodes: int | None = None
    directed: bool | None = None
    # Whether it lists an undirected edge both ways.
    is_matrix: bool = False
    # The nearest type that `Shape.build` makes.
    form: str = "edges"
    # How many numbers below `nodes` stand for no node.
    unused: int = 0
    values: EdgeValues = NO_VALUES


def _named(edges: Any, nodes: list[Any], numberings: Numberings, sorts: bool) -> Result:
    """Nodes have the numbers of a law with the same names; else their own, or else their ranks."""
    number = next(
        (it for it in numberings if len(it) == len(nodes) and all(node in it for node in nodes)), None
    )
    if number is None and not sorts:
        return Result(_numbers(edges))
    if number is None and all(isinstance(node, int | np.integer) and node >= 0 for node in nodes):
        size = int(max(nodes, default=-1)) + 1
        return Result(_numbers(edges), size, unused=size - len(nodes))
    if number is None:
        with contextlib.suppress(TypeError):
            nodes = sorted(nodes)
        number = {node: place for place, node in enumerate(nodes)}
    return Result(_numbers([(number[u], number[v]) for u, v in edges]), len(nodes))


def _of_library(graph: Any, numberings: Numberings, sorts: bool) -> Result | None:
    """A graph of networkx, igraph, rustworkx or NetworKit."""
    if is_a(graph, "networkx", "Graph"):
        found = _named(list(graph.edges()), list(graph), numberings, sorts)
        return found._replace(directed=graph.is_directed(), form="networkx")
    if is_a(graph, "igraph", "Graph"):
        edges, names = graph.get_edgelist(), graph.vs["name"] if "name" in graph.vs.attributes() else None
        found = Result(_numbers(edges), graph.vcount())
        if (
            names
            and len(set(names)) == len(names)
            and (sorts or any(it.keys() == set(names) for it in numberings))
        ):
            found = _named([(names[u], names[v]) for u, v in edges], names, numberings, sorts)
        return found._replace(directed=graph.is_directed(), form="igraph")
    if (directed := is_a(graph, "rustworkx", "PyDiGraph")) or is_a(graph, "rustworkx", "PyGraph"):
        size = max(graph.node_indices(), default=-1) + 1
        return Result(_numbers(list(graph.edge_list())), size, directed, unused=size - len(graph))
    if is_a(graph, "networkit", "Graph"):
        edges, size = _numbers(list(graph.iterEdges())), graph.upperNodeIdBound()
        return Result(edges, size, graph.isDirected(), unused=size - graph.numberOfNodes())
    return None


def _of_names(graph: Any, numberings: Numberings, sorts: bool) -> Any:
    """A list of edges with numbers in the places of strings or tuples. Anything else stays as it is."""
    if not isinstance(graph, list) or not all(
        isinstance(edge, tuple | list) and len(edge) == 2 for edge in graph
    ):
        return graph
    if not graph or not isinstance(graph[0][0], str | tuple):
        return graph
    nodes = list(dict.fromkeys(node for edge in graph for node in edge))
    if number := next((it for it in numberings if all(node in it for node in nodes)), None):
        return [(number[u], number[v]) for u, v in graph]
    return _named(graph, nodes, (), sorts).edges if sorts else graph


def _array(graph: Any) -> tuple[Any, bool]:
    """What is left as an array, and whether it was one."""
    if isinstance(graph, str | bytes | dict) or not isinstance(graph, Iterable):
        raise TypeError(f"it returned {type(graph).__name__}; expected a graph, a matrix, edges or None")
    is_array = isinstance(graph, np.ndarray) or is_a(graph, "pandas", "DataFrame")
    return np.asarray(graph if is_array else list(graph)), is_array


def _cells(matrix: Any, first_column: int) -> Edges:
    """An edge for each time that a cell counts it."""
    if is_sparse(matrix):
        cells = matrix.tocoo()
        rows, columns, values = cells.row, cells.col, cells.data
    else:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    if not np.all((values >= 0) & (values < 2**24) & (values % 1 == 0)):
        raise ValueError("it returned a matrix whose cells are not all numbers of edges")
    return np.repeat(stacked(rows, columns + first_column), values.astype(np.int64), axis=0)


def of_generator(graph: Any, numberings: Numberings) -> Result:
    """What a generator returned. An array of numbers with two columns is a list of edges."""
    if graph is None:
        raise TypeError("it returned None; expected a graph, a matrix or edges")
    if found := _of_library(graph, numberings, sorts=True):
        return found
    if not is_sparse(graph):
        graph, is_array = _array(
            _of_names(list(graph) if inspect.isgenerator(graph) else graph, numberings, True)
        )
        if not (is_array and graph.ndim == 2 and (graph.shape[1] != 2 or graph.dtype == bool) and graph.size):
            return Result(_numbers(graph).copy())
    rows, columns = graph.shape
    if rows == columns:
        return Result(_cells(graph, 0), rows, None, is_matrix=True, form="matrix")
    return Result(_cells(graph, rows), rows + columns, False)


def of_sampler(graph: Any, shape: Shape, expects_matrix: bool, numberings: Numberings) -> Edges:
    """The edges of what a sampler returned. Whether they lie in the space is for the audit to say."""
    if found := _of_library(graph, numberings, sorts=False):
        if shape.is_directed and not found.directed:
            raise ValueError(f"it returned an undirected graph for a {shape.kind} space")
        return np.sort(found.edges) if shape.kind == "bipartite" and not found.directed else found.edges
    if not is_sparse(graph):
        graph, is_array = _array(_of_names(graph, numberings, False))
        if not _is_matrix(graph, shape, is_array, expects_matrix):
            return _numbers(graph)
    if graph.shape != shape.of_matrix:
        raise ValueError(f"it returned a matrix of shape {graph.shape}; expected {shape.of_matrix}")
    edges = _cells(graph, shape.rows)
    if shape.kind != "undirected":
        return edges
    if not np.array_equal(np.sort(edges @ [shape.nodes, 1]), np.sort(edges @ [1, shape.nodes])):
        raise ValueError("it returned a matrix that is not symmetric for an undirected space")
    return edges[edges[:, 0] <= edges[:, 1]]


def with_values(
    graph: Any, shape: Shape, expects_matrix: bool, numberings: Numberings, names: list[str]
) -> Result:
    """The same where edges carry a "weight", a "type" or both. What some edges lack is left out."""
    columns: list[Any] = []
    if is_a(graph, "networkx", "Graph"):
        columns = [[data.get(name) for *_, data in graph.edges(data=True)] for name in names]
    elif is_a(graph, "igraph", "Graph"):
        columns = [graph.es[name] if name in graph.es.attributes() else [None] for name in names]
    elif _of_library(graph, numberings, sorts=False) is None:
        graph, is_array = _array(graph.toarray() if is_sparse(graph) else _of_names(graph, numberings, False))
        if graph.shape == shape.of_matrix and (is_array or expects_matrix):
            if shape.kind == "undirected" and not np.allclose(graph, graph.T, rtol=1e-9, atol=0):
                raise ValueError("it returned a matrix that is not symmetric for an undirected space")
            cells = np.nonzero(np.triu(graph) if shape.kind == "undirected" else graph)
            graph, columns = stacked(cells[0], cells[1] + shape.rows).tolist(), [graph[cells].tolist()]
        elif graph.ndim == 2:
            graph, columns = graph[:, :2].tolist(), graph[:, 2:].T.tolist()
        expects_matrix = False
    found = {
        name: np.array(it, dtype=float) for name, it in zip(names, columns, strict=False) if None not in it
    }
    types = found["type"].astype(np.int64) if "type" in found else None
    if types is not None and np.any(types != found["type"]):
        raise ValueError("the types of its edges must be whole numbers")
    return Result(
        of_sampler(graph, shape, expects_matrix, numberings).copy(),
        values=EdgeValues(found.get("weight"), types),
    )


def _is_matrix(array: Any, shape: Shape, is_array: bool, expects_matrix: bool) -> bool:
    if array.shape != shape.of_matrix:
        return bool(is_array and array.ndim == 2 and array.shape[1] != 2 and array.size > 0)
    if array.shape[1] != 2 or expects_matrix or array.dtype == bool:
        return True
    # With two columns it could be either. An edge of a bipartite graph ends in a column.
    return is_array and shape.kind == "bipartite" and not np.all(array[:, 1] >= shape.rows)


def _numbers(edges: Any) -> Edges:
    array = np.asarray(edges)
    if array.size == 0:
        return np.zeros((0, 2), dtype=np.int64)
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(
            f"it returned an array of shape {array.shape}; expected a pair of nodes for each edge, "
            "or a matrix as a NumPy array"
        )
    if array.dtype.kind not in "iuf" or (array.dtype.kind == "f" and np.any(array % 1 != 0)):
        raise ValueError(f"its nodes must be numbered from 0, but it returned the edges {array[:3].tolist()}")
    if array.min() < 0 or array.max() >= 2**32:
        raise ValueError(f"its nodes must be numbered from 0, but run from {array.min()} to {array.max()}")
    return array.astype(np.int64, copy=False)
