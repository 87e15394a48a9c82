"""NetworKit's `EdgeSwitching` and `GlobalCurveball`, with their defaults."""

from functools import partial

import networkit as nk

from protocol import Space, serve


def randomise(name: str, space: Space) -> object:
    space.require("undirected", "directed", "bipartite")
    graph = nk.Graph(space.nodes, directed=space.directed)
    for u, v in space.start:
        graph.addEdge(u, v)
    algorithm = getattr(nk.randomization, name)(graph)
    algorithm.run()
    return list(algorithm.getGraph().iterEdges())


if __name__ == "__main__":
    # One thread makes the seed decide the draws; fairdraw runs several processes instead.
    nk.setNumberOfThreads(1)
    samplers = {name: partial(randomise, name) for name in ["EdgeSwitching", "GlobalCurveball"]}
    serve(samplers, seed=lambda seed: nk.setSeed(seed, False))
