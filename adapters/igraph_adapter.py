"""igraph's `rewire`, `K_Regular` and the simple methods of `Degree_Sequence`. igraph draws from `random`."""

from functools import partial

import igraph

from protocol import Space, serve


def rewire(swaps_per_edge: int | None, space: Space) -> object:
    space.require("undirected", "directed", "bipartite")
    graph = igraph.Graph(space.nodes, space.start, directed=space.directed)
    graph.rewire(n=None if swaps_per_edge is None else swaps_per_edge * graph.ecount())
    return graph.get_edgelist()


def degree_sequence(method: str, space: Space) -> object:
    space.require("undirected", "directed", "bipartite")
    degrees = space.out_and_in() if space.directed else [space.degrees["degree"]]
    return igraph.Graph.Degree_Sequence(*degrees, method=method).get_edgelist()


def vl(space: Space) -> object:
    """Draws connected graphs only: audit it with --connected."""
    space.require("undirected")
    return degree_sequence("vl", space)


def k_regular(space: Space) -> object:
    return igraph.Graph.K_Regular(space.nodes, space.regular_degree()).get_edgelist()


if __name__ == "__main__":
    methods = ["configuration_simple", "fast_heur_simple", "edge_switching_simple"]
    rewirings = {"rewire": partial(rewire, 100), "rewire_default": partial(rewire, None)}
    serve(
        rewirings
        | {"vl": vl, "K_Regular": k_regular}
        | {method: partial(degree_sequence, method) for method in methods}
    )
