"""rustworkx's generator of regular graphs, which takes a seed for each graph."""

import random

import rustworkx as rx

from protocol import Space, serve


def random_regular_graph(space: Space) -> object:
    graph = rx.random_regular_graph(space.nodes, space.regular_degree(), seed=random.getrandbits(63))
    return list(graph.edge_list())


if __name__ == "__main__":
    serve({"random_regular_graph": random_regular_graph})
