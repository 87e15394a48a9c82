"""rustworkx's generators of regular graphs, G(n,m) and G(n,p), which take a seed for each graph."""

import random

import rustworkx as rx

from protocol import Space, serve


def random_regular_graph(space: Space) -> object:
    graph = rx.random_regular_graph(space.nodes, space.regular_degree(), seed=random.getrandbits(63))
    return list(graph.edge_list())


def gnm_random_graph(space: Space) -> object:
    space.require("gnm")
    draw = rx.directed_gnm_random_graph if space.directed else rx.undirected_gnm_random_graph
    return list(draw(space.nodes, space.request["edges"], seed=random.getrandbits(63)).edge_list())


def gnp_random_graph(space: Space) -> object:
    space.require("gnp", allows="bipartite")
    p, seed = space.request["p"], random.getrandbits(63)
    if "bipartite" in space.options:
        graph = rx.undirected_random_bipartite_graph(
            space.request["rows"], space.request["columns"], p, seed=seed
        )
        return [sorted(edge) for edge in graph.edge_list()]
    draw = rx.directed_gnp_random_graph if space.directed else rx.undirected_gnp_random_graph
    return list(draw(space.nodes, p, seed=seed).edge_list())


if __name__ == "__main__":
    serve(
        {sampler.__name__: sampler for sampler in [random_regular_graph, gnm_random_graph, gnp_random_graph]}
    )
