"""networkx's edge swaps and its random-graph generators. With no `seed` they draw from `random`."""

from collections.abc import Callable
from functools import partial

import networkx as nx

from protocol import GaveUp, Space, Unsupported, serve

# With so few edges, a swap that is not found in all its tries does not exist.
FEW_EDGES = 14


def swapped(swap: Callable[..., object], space: Space) -> object:
    graph = nx.empty_graph(space.nodes, nx.DiGraph if space.directed else nx.Graph)
    graph.add_edges_from(space.start)
    try:
        swap(graph, nswap=5 * len(space.start))
    except nx.NetworkXError as error:
        # As documented: the graph is too small, or is not connected.
        raise Unsupported(error) from error
    except nx.NetworkXAlgorithmError as error:
        raise (GaveUp if len(space.start) > FEW_EDGES else Unsupported)(error) from error
    return list(graph.edges)


def double_edge_swap(space: Space) -> object:
    space.require("undirected")
    return swapped(partial(nx.double_edge_swap, max_tries=2000 * len(space.start)), space)


def directed_edge_swap(space: Space) -> object:
    # Its move needs a path of three edges, and arcs from rows to columns form none.
    space.require("directed")
    return swapped(partial(nx.directed_edge_swap, max_tries=2000 * len(space.start)), space)


def connected_double_edge_swap(space: Space) -> object:
    """Keeps the graph connected: audit it with --connected."""
    space.require("undirected")
    return swapped(nx.connected_double_edge_swap, space)


def random_degree_sequence_graph(space: Space) -> object:
    space.require("undirected")
    # An attempt may fail, and the default of 10 tries is too few for thousands of draws.
    try:
        return list(nx.random_degree_sequence_graph(space.degrees["degree"], tries=1000).edges)
    except nx.NetworkXError as error:
        raise GaveUp(error) from error


def random_reference(space: Space) -> object:
    """Keeps the graph connected: audit it with --connected."""
    space.require("undirected")
    try:
        return list(nx.random_reference(nx.Graph(space.start)).edges)
    except nx.NetworkXError as error:
        raise Unsupported(error) from error


def random_regular_graph(space: Space) -> object:
    return list(nx.random_regular_graph(space.regular_degree(), space.nodes).edges)


def configuration_model(space: Space) -> object:
    space.require_pairings("undirected", "directed", "bipartite")
    if space.kind == "undirected":
        return list(nx.configuration_model(space.degrees["degree"]).edges())
    if space.kind == "directed":
        return list(nx.directed_configuration_model(space.degrees["in"], space.degrees["out"]).edges())
    return across(nx.bipartite.configuration_model(space.degrees["rows"], space.degrees["columns"]))


def across(graph: nx.Graph) -> object:
    """The edges of a bipartite graph, each from its row to its column."""
    return [sorted(edge) for edge in graph.edges()]


def gnm_random_graph(space: Space) -> object:
    space.require("gnm", allows="bipartite")
    edges = space.request["edges"]
    if "bipartite" in space.options:
        return across(nx.bipartite.gnmk_random_graph(space.request["rows"], space.request["columns"], edges))
    return list(nx.gnm_random_graph(space.nodes, edges, directed=space.directed).edges)


def dense_gnm_random_graph(space: Space) -> object:
    space.require("gnm")
    if space.directed:
        raise Unsupported("it takes only undirected spaces")
    return list(nx.dense_gnm_random_graph(space.nodes, space.request["edges"]).edges)


def gnp_random_graph(space: Space) -> object:
    space.require("gnp")
    return list(nx.gnp_random_graph(space.nodes, space.request["p"], directed=space.directed).edges)


def fast_gnp_random_graph(space: Space) -> object:
    space.require("gnp", allows="bipartite")
    p = space.request["p"]
    if "bipartite" in space.options:
        return across(nx.bipartite.random_graph(space.request["rows"], space.request["columns"], p))
    return list(nx.fast_gnp_random_graph(space.nodes, p, directed=space.directed).edges)


def random_labeled_tree(space: Space) -> object:
    space.require("tree")
    return list(nx.random_labeled_tree(space.nodes).edges)


if __name__ == "__main__":
    samplers = [
        double_edge_swap,
        directed_edge_swap,
        connected_double_edge_swap,
        random_degree_sequence_graph,
        random_reference,
        random_regular_graph,
        configuration_model,
        gnm_random_graph,
        dense_gnm_random_graph,
        gnp_random_graph,
        fast_gnp_random_graph,
        random_labeled_tree,
    ]
    serve({sampler.__name__: sampler for sampler in samplers})
