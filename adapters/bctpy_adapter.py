"""The Brain Connectivity Toolbox's rewirers, which draw from `numpy.random`."""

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


def signed(space: Space, kind: str, needs: str = "edge_types") -> np.ndarray:
    """The matrix of the weights, or else of the signs."""
    space.require(kind, needs=needs)
    if space.nodes < 4:
        raise Unsupported("it would search for ever for four different nodes")
    matrix = np.zeros((space.nodes, space.nodes))
    matrix[tuple(np.transpose(space.start))] = space.request.get("edge_weights", space.request["edge_types"])
    return matrix if space.directed else matrix + matrix.T


def sample(matrix: np.ndarray, key: str) -> object:
    return {"edges": np.argwhere(matrix).tolist(), key: matrix[matrix != 0].tolist()}


def randmio_und_signed(space: Space) -> object:
    """Audit it, and the next, with --types sign."""
    return sample(np.triu(bct.randmio_und_signed(signed(space, "undirected"), itr=5)[0]), "edge_types")


def randmio_dir_signed(space: Space) -> object:
    return sample(bct.randmio_dir_signed(signed(space, "directed"), itr=5)[0], "edge_types")


def null_model_und_sign(space: Space) -> object:
    """Audit it with --types sign --weights shuffle."""
    with np.errstate(all="ignore"):
        matrix, _ = bct.null_model_und_sign(signed(space, "undirected", "edge_types edge_weights"))
    return sample(np.triu(matrix), "edge_weights")


if __name__ == "__main__":
    samplers = [randmio_und, randmio_und_connected, randmio_dir]
    samplers += [randmio_und_signed, randmio_dir_signed, null_model_und_sign]
    serve({sampler.__name__: sampler for sampler in samplers}, seed=np.random.seed)
