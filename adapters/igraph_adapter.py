"""igraph's `rewire` and the simple methods of `Degree_Sequence`. igraph draws from `random`."""

from functools import partial

import igraph

from protocol import Space, serve


def rewire(space: Space) -> object:
    space.require("undirected", "directed", "bipartite")
    graph = igraph.Graph(space.nodes, space.start, directed=space.directed)
    graph.rewire(n=100 * graph.ecount())
    return graph.get_edgelist()


def degree_sequence(method: str, space: Space) -> object:
    space.require("undirected", "directed", "bipartite")
    degrees = space.out_and_in() if space.directed else [space.degrees["degree"]]
    return igraph.Graph.Degree_Sequence(*degrees, method=method).get_edgelist()


def vl(space: Space) -> object:
    """Draws connected graphs only: audit it with --connected."""
    space.require("undirected")
    return degree_sequence("vl", space)


if __name__ == "__main__":
    methods = ["configuration_simple", "fast_heur_simple", "edge_switching_simple"]
    serve({"rewire": rewire, "vl": vl} | {method: partial(degree_sequence, method) for method in methods})
