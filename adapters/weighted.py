"""A sampler that is uniform only with its weights: sequential importance sampling.

Each node in turn picks its remaining neighbours one by one. A draw's weight is 1/P(its picks),
shared among the orders of picks that give the same graph. A dead end is a draw of weight 0.
"""

import math
import random

from protocol import Space, serve


def weighted(space: Space) -> dict[str, object]:
    space.require("undirected", "directed", "bipartite")
    if space.directed:
        wanted, free = map(list, space.out_and_in())
    else:
        wanted = free = list(space.degrees["degree"])
    edges, log_weight = [], 0.0
    for u in range(space.nodes):
        candidates = [v for v in range(space.nodes) if v != u and free[v] > 0]
        if len(candidates) < wanted[u]:
            return {"edges": [], "weight": 0}
        log_weight -= math.log(math.factorial(wanted[u]))
        for _ in range(wanted[u]):
            # Any positive preference is correct. Favouring hubs a little keeps the weights even.
            preference = [math.sqrt(free[v]) for v in candidates]
            [pick] = random.choices(range(len(candidates)), preference)
            log_weight += math.log(sum(preference) / preference[pick])
            v = candidates.pop(pick)
            edges.append((u, v))
            free[v] -= 1
        wanted[u] = 0
    return {"edges": edges, "log_weight": log_weight}


def unweighted(space: Space) -> object:
    """The same graphs with their weights dropped, which is biased."""
    while "log_weight" not in (draw := weighted(space)):
        pass
    return draw["edges"]


if __name__ == "__main__":
    serve({"weighted": weighted, "unweighted": unweighted})
