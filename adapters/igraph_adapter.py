"""igraph's `rewire`, `K_Regular`, `Degree_Sequence`, G(n,m), G(n,p) and trees. It draws from `random`."""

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


def configuration(space: Space) -> object:
    space.require_pairings("undirected", "directed", "bipartite")
    degrees = space.out_and_in() if space.directed else [space.degrees["degree"]]
    return igraph.Graph.Degree_Sequence(*degrees, method="configuration").get_edgelist()


def erdos_renyi(space: Space) -> object:
    space.require("gnm", "gnp", allows="loops")
    size = {"m": space.request["edges"]} if space.kind == "gnm" else {"p": space.request["p"]}
    graph = igraph.Graph.Erdos_Renyi(
        space.nodes, directed=space.directed, loops="loops" in space.options, **size
    )
    return graph.get_edgelist()


def random_bipartite(space: Space) -> object:
    space.require("gnm", "gnp", needs="bipartite", allows="multi stubs")
    size = {"m": space.request["edges"]} if space.kind == "gnm" else {"p": space.request["p"]}
    graph = igraph.Graph.Random_Bipartite(
        space.request["rows"],
        space.request["columns"],
        allowed_edge_types="multi" if "multi" in space.options else "simple",
        edge_labeled="stubs" in space.options,
        **size,
    )
    return graph.get_edgelist()


def tree_game(method: str, space: Space) -> object:
    space.require("tree")
    return igraph.Graph.Tree_Game(space.nodes, method=method).get_edgelist()


if __name__ == "__main__":
    methods = ["configuration_simple", "fast_heur_simple", "edge_switching_simple"]
    rewirings = {"rewire": partial(rewire, 100), "rewire_default": partial(rewire, None)}
    serve(
        rewirings
        | {"vl": vl, "K_Regular": k_regular}
        | {"configuration": configuration, "Erdos_Renyi": erdos_renyi, "Random_Bipartite": random_bipartite}
        | {method: partial(degree_sequence, method) for method in methods}
        | {method: partial(tree_game, method) for method in ["lerw", "prufer"]}
    )
