"""networkx and igraph graphs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairdraw._edges import Edges, Shape, networkx_type
from fairdraw._forms.form import Form


class _GraphForm(Form):
    """A graph that states its direction, and may mark the two sides of a bipartite network on its nodes."""

    def _arrange(
        self, kind: str | None, is_directed: bool, pairs: Any, marks: Sequence[Any], mark: str
    ) -> None:
        """Settles the kind and numbers the nodes. `_order` gives the place of each in the graph."""
        edges = np.array(pairs, dtype=np.int64).reshape(-1, 2)
        sides = np.array(
            [it if isinstance(it, int | np.integer | np.bool_) else -1 for it in marks], dtype=np.int64
        )
        ends = sides[edges]
        is_split = set(sides.tolist()) == {0, 1} and bool(np.all(ends[:, 0] != ends[:, 1]))
        # Directed edges must all leave one side, which is then that of the rows.
        row_side = int(ends[0, 0]) if is_directed and len(edges) else 0
        is_split = is_split and not (is_directed and np.any(ends[:, 0] != row_side))
        self._order = np.arange(len(marks))
        if kind == "bipartite" or (kind is None and is_split):
            if not is_split:
                raise ValueError(
                    f"a bipartite graph needs the node attribute {mark!r}, 0 on one side and 1 on the other, "
                    "and every edge must cross, all in one direction"
                )
            self._order = np.argsort(sides != row_side, kind="stable")
            self.kind, self.rows = "bipartite", int(np.sum(sides == row_side))
            self.edges = np.sort(np.argsort(self._order)[edges])
            self.notes = (
                []
                if kind
                else [f"the node attribute {mark!r} gives two sides, and every edge keeps between them"]
            )
        elif kind is not None and (kind != "undirected") != is_directed:
            raise ValueError(
                f"the graph is {'' if is_directed else 'un'}directed; convert it first, for kind={kind!r}"
            )
        else:
            self.kind, self.edges = kind or ("directed" if is_directed else "undirected"), edges

    def in_own_order(self, values: list[Any]) -> list[Any]:
        return [values[place] for place in self._order]


class NetworkxForm(_GraphForm):
    def __init__(self, graph: Any, kind: str | None) -> None:
        self._type, self._is_directed, self.is_multi = type(graph), graph.is_directed(), graph.is_multigraph()
        self._graph = dict(graph.graph)
        self._nodes = [(node, dict(data)) for node, data in graph.nodes(data=True)]
        place, listed = {node: place for place, node in enumerate(graph)}, list(graph.edges(data=True))
        self._data = [dict(data) for _, _, data in listed]
        self.attributes = list({key: None for data in self._data for key in data})
        marks = [data.get("bipartite") for _, data in self._nodes]
        self._arrange(
            kind, self._is_directed, [(place[u], place[v]) for u, v, _ in listed], marks, "bipartite"
        )
        self.names = [self._nodes[place][0] for place in self._order]

    def build(self, shape: Shape, edges: Edges, origin: Edges | None, counts: Edges | None) -> Any:
        is_too_plain = shape.multi and counts is None and not self.is_multi
        graph = (networkx_type(self._is_directed, multi=True) if is_too_plain else self._type)()
        graph.graph.update(self._graph)
        graph.add_nodes_from(self._nodes)
        names = self.names
        pairs = [(names[u], names[v]) for u, v in edges.tolist()]
        if counts is not None:
            graph.add_edges_from(
                (*pair, {"weight": n}) for pair, n in zip(pairs, counts.tolist(), strict=True)
            )
        elif origin is not None:
            graph.add_edges_from(
                (*pair, self._data[at]) for pair, at in zip(pairs, origin.tolist(), strict=True)
            )
        else:
            graph.add_edges_from(pairs)
        return graph

    def weights(self) -> NDArray[Any] | None:
        return (
            np.array([data.get("weight", 1) for data in self._data]) if "weight" in self.attributes else None
        )

    def attribute(self, name: Any) -> Sequence[Any] | None:
        return [data.get(name) for data in self._data] if name in self.attributes else None

    def carry_only(self, name: Any, values: Sequence[Any]) -> None:
        self._data = [{name or "weight": value} for value in values]

    def node_attribute(self, name: str) -> Sequence[Any] | None:
        values = self.in_own_order([data.get(name) for _, data in self._nodes])
        return values if any(value is not None for value in values) else None

    def part(self, network: Any, nodes: Edges) -> Any:
        part, kept = network.copy(), {self.names[node] for node in nodes.tolist()}
        part.remove_nodes_from([node for node in network if node not in kept])
        return part


class IgraphForm(_GraphForm):
    def __init__(self, graph: Any, kind: str | None) -> None:
        self._type, self._is_directed = type(graph), graph.is_directed()
        self._graph = {key: graph[key] for key in graph.attributes()}
        self._nodes = {key: graph.vs[key] for key in graph.vs.attributes()}
        self._data = {key: graph.es[key] for key in graph.es.attributes()}
        self.attributes = list(self._data)
        marks = self._nodes.get("type", [None] * graph.vcount())
        self._arrange(kind, self._is_directed, graph.get_edgelist(), marks, "type")
        names = self._nodes.get("name", range(graph.vcount()))
        self.names = [names[place] for place in self._order]

    def build(self, shape: Shape, edges: Edges, origin: Edges | None, counts: Edges | None) -> Any:
        data = {} if counts is None else {"weight": counts.tolist()}
        if origin is not None:
            data = {key: [values[at] for at in origin.tolist()] for key, values in self._data.items()}
        return self._type(
            n=shape.nodes,
            edges=self._order[edges].tolist(),
            directed=self._is_directed,
            graph_attrs=self._graph,
            vertex_attrs=self._nodes,
            edge_attrs=data,
        )

    def weights(self) -> NDArray[Any] | None:
        return np.array(self._data["weight"]) if "weight" in self._data else None

    def attribute(self, name: Any) -> Sequence[Any] | None:
        return self._data.get(name)

    def carry_only(self, name: Any, values: Sequence[Any]) -> None:
        self._data = {name or "weight": list(values)}

    def node_attribute(self, name: str) -> Sequence[Any] | None:
        return self.in_own_order(self._nodes[name]) if name in self._nodes else None

    def part(self, network: Any, nodes: Edges) -> Any:
        return network.induced_subgraph(sorted(self._order[nodes].tolist()))
