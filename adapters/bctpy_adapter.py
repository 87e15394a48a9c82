"""The Brain Connectivity Toolbox's `randmio` functions, which draw from `numpy.random`."""

from itertools import combinations

import bct
import numpy as np

from protocol import Space, Unsupported, serve

MOST_NODES = 20_000


def adjacency(space: Space) -> np.ndarray:
    if space.nodes > MOST_NODES:
        raise Unsupported("its dense matrix would take too much memory")
    if not any({*one}.isdisjoint(other) for one, other in combinations(space.start, 2)):
        raise Unsupported("it would search for ever for two edges with no node in common")
    matrix = np.zeros((space.nodes, space.nodes))
    matrix[tuple(np.transpose(space.start))] = 1
    return matrix if space.directed else matrix + matrix.T


def randmio_und(space: Space) -> object:
    space.require("undirected")
    matrix, _ = bct.randmio_und(adjacency(space), itr=10)
    return np.argwhere(np.triu(matrix)).tolist()


def randmio_und_connected(space: Space) -> object:
    """Keeps the graph connected: audit it with --connected."""
    space.require("undirected")
    matrix, _ = bct.randmio_und_connected(adjacency(space), itr=10)
    return np.argwhere(np.triu(matrix)).tolist()


def randmio_dir(space: Space) -> object:
    space.require("directed", "bipartite")
    matrix, _ = bct.randmio_dir(adjacency(space), itr=10)
    return np.argwhere(matrix).tolist()


if __name__ == "__main__":
    samplers = [randmio_und, randmio_und_connected, randmio_dir]
    serve({sampler.__name__: sampler for sampler in samplers}, seed=np.random.seed)
