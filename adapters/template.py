"""A whole external sampler. Copy this file and replace `sample` with your own function."""

import json
import random
import sys


def sample(degrees: list[int]) -> list[tuple[int, int]]:
    """Pairs the stubs at random until the graph is simple, which is uniform."""
    stubs = [node for node, degree in enumerate(degrees) for _ in range(degree)]
    while True:
        random.shuffle(stubs)
        edges = list(zip(stubs[::2], stubs[1::2], strict=True))
        if len({frozenset(edge) for edge in edges if edge[0] != edge[1]}) == len(edges):
            return edges


if __name__ == "__main__":
    for line in sys.stdin:
        request = json.loads(line)
        if request["kind"] == "undirected" and not request.keys() & {"loops", "multi", "forbid"}:
            random.seed(request["seed"])
            for _ in range(request["samples"]):
                print(json.dumps(sample(request["degrees"]["degree"])))
        else:
            print(json.dumps({"unsupported": "simple undirected graphs only"}))
        sys.stdout.flush()
