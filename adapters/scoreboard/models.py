"""Plain versions of published models, written from their definitions, to serve as twins. None is fast."""

import itertools
import math
import random
from collections.abc import Callable, Sequence
from typing import Any

import networkx as nx


def graph(nodes: int, edges: Any, directed: bool = False) -> Any:
    made = nx.MultiDiGraph() if directed else nx.MultiGraph()
    made.add_nodes_from(range(nodes))
    made.add_edges_from(edges)
    return made


def joined(values: Sequence[Any], chance: Callable[[Any, Any], float], directed: bool = False) -> Any:
    """A node for each value. Each pair is an edge on its own, with a chance set by its two values."""
    pairs = (itertools.permutations if directed else itertools.combinations)(range(len(values)), 2)
    edges = [(u, v) for u, v in pairs if random.random() < chance(values[u], values[v])]
    return graph(len(values), edges, directed)


def points(nodes: int) -> list[complex]:
    """Uniform in the unit square."""
    return [complex(random.random(), random.random()) for _ in range(nodes)]


def weighted_points(nodes: int) -> list[tuple[complex, float]]:
    """The same, each with an exponential weight."""
    return [(point, random.expovariate(1)) for point in points(nodes)]


def on_torus(a: complex, b: complex) -> float:
    return math.hypot(*(min(abs(gap), 1 - abs(gap)) for gap in ((a - b).real, (a - b).imag)))


def waxman(nodes: int, beta: float, alpha: float) -> Any:
    places = points(nodes)
    longest = max(abs(a - b) for a in places for b in places)
    return joined(places, lambda a, b: beta * math.exp(-abs(a - b) / (alpha * longest)))


def on_circle(nodes: int, kappa: float, beta: float) -> Any:
    """The S1 model of Serrano, Krioukov and Boguñá (2008), with every hidden degree the same."""
    mu = beta * math.sin(math.pi / beta) / (2 * math.pi * kappa)
    places = [nodes * random.random() for _ in range(nodes)]
    return joined(
        places, lambda a, b: 1 / (1 + (min(abs(a - b), nodes - abs(a - b)) / mu / kappa**2) ** beta)
    )


def grown(
    start: Any,
    nodes: int,
    links: Callable[[], int],
    weight: Callable[[Any, int], float],
    repeats: bool = False,
) -> Any:
    """Each new node links to earlier ones, which it picks by their weights before it came."""
    made = graph(len(start), start.edges(), start.is_directed())
    for new in range(len(start), nodes):
        weights, targets = [weight(made, node) for node in range(new)], list[int]()
        for _ in range(links()):
            if any(weights):
                targets += random.choices(range(new), weights)
                weights[targets[-1]] *= repeats
        made.add_node(new)
        made.add_edges_from((new, target) for target in targets)
    return made


def attachment(start: Any, nodes: int, links: int) -> Any:
    """Barabási and Albert (1999): in proportion to the degree."""
    return grown(start, nodes, lambda: links, lambda made, node: made.degree[node])


def redirection(nodes: int, chance: float) -> Any:
    """Krapivsky and Redner (2001): a uniform earlier node or, with some chance, the node that it links to."""
    parent = {0: 0}
    for new in range(1, nodes):
        target = random.randrange(new)
        parent[new] = parent[target] if random.random() < chance else target
    return graph(nodes, list(parent.items())[1:], directed=True)


def copying(nodes: int) -> Any:
    """Krapivsky and Redner (2005): a uniform earlier node, and all that it links to."""
    targets: list[list[int]] = [[]]
    for new in range(1, nodes):
        target = random.randrange(new)
        targets.append([target, *targets[target]])
    return graph(nodes, [(new, old) for new in range(nodes) for old in targets[new]], directed=True)


def urn_targets(nodes: int, links: int, alpha: float) -> Any:
    """Peterson and Pittel (2015): each arc picks a node in proportion to alpha and its arcs so far."""
    weights, edges = [alpha] * nodes, []
    for source in list(range(nodes)) * links:
        edges.append((source, *random.choices(range(nodes), weights)))
        weights[edges[-1][1]] += 1
    return graph(nodes, edges, directed=True)


def small_world(nodes: int, reach: int, chance: float) -> Any:
    """Watts and Strogatz (1998): lap by lap, each edge may get a new far end, but no loop or repeat."""
    ring = [(u, (u + step) % nodes) for step in range(1, reach + 1) for u in range(nodes)]
    made = nx.Graph(ring)
    for u, v in ring:
        if random.random() < chance and (free := [w for w in range(nodes) if w != u and w not in made[u]]):
            made.remove_edge(u, v)
            made.add_edge(u, random.choice(free))
    return made


def until(draw: Callable[[], Any], holds: Callable[[Any], bool]) -> Any:
    return next(made for made in iter(draw, None) if holds(made))


def by_fitness(edges: int, fitness: Sequence[float]) -> Any:
    """Goh, Kahng and Kim (2001): both ends in proportion to their fitness, again after a loop or a repeat."""
    made = nx.empty_graph(len(fitness))
    while made.number_of_edges() < edges:
        u, v = random.choices(range(len(fitness)), fitness, k=2)
        made.add_edges_from([(u, v)] * (u != v))
    return made


def establishment(nodes: int, trials: int, shares: list[float], chances: list[list[float]]) -> Any:
    """Each node from the `trials`-th on tries so many earlier ones, with a chance set by their types."""
    kind = random.choices(range(len(shares)), shares, k=nodes)
    tried = [(new, old) for new in range(trials, nodes) for old in random.sample(range(new), trials)]
    return graph(nodes, [(u, v) for u, v in tried if random.random() < chances[kind[u]][kind[v]]])


def on_edges(nodes: int) -> Any:
    """Dorogovtsev, Mendes and Samukhin (2001): each new node joins both ends of a uniform edge."""
    edges = [(0, 1), (1, 2), (0, 2)]
    for new in range(3, nodes):
        edges += [(end, new) for end in random.choice(edges)]
    return graph(nodes, edges)


def nearest_times(nodes: int, factor: float) -> Any:
    """Mocnik (2018): points in a disc, each with arcs to those within `factor` times its nearest distance."""
    places = [until(lambda: points(1)[0], lambda it: abs(it - 0.5 - 0.5j) <= 0.5) for _ in range(nodes)]
    nearest = {a: min(abs(a - b) for b in places if b != a) for a in places}
    return joined(places, lambda a, b: abs(a - b) <= factor * nearest[a], directed=True)


def rooted_trees(nodes: int) -> list[Any]:
    """One of each rooted tree without labels, with a loop at its root."""
    rooted = (
        nx.Graph([*tree.edges, (root, root)]) for tree in nx.nonisomorphic_trees(nodes) for root in tree
    )
    found: list[Any] = []
    for tree in rooted:
        found += [] if any(nx.is_isomorphic(tree, other) for other in found) else [tree]
    return found


def incidence(hypergraph: Any, nodes: int) -> list[tuple[int, int]]:
    """A hypergraph as a bipartite graph. Hyperedge j is node `nodes` + j."""
    return [
        (node, nodes + edge)
        for edge, members in hypergraph.edges.members(dtype=dict).items()
        for node in members
    ]


def of_size(hypergraph: Any, nodes: int, size: int) -> list[tuple[int, int]]:
    """The hyperedges of one size as a matrix of one row, with a column for each set of so many nodes."""
    column = {frozenset(it): 1 + at for at, it in enumerate(itertools.combinations(range(nodes), size))}
    return [(0, column[frozenset(it)]) for it in hypergraph.edges.members() if len(it) == size]


def pairs_within(hypergraph: Any, nodes: int) -> Any:
    """An edge for each two nodes of each hyperedge."""
    return graph(nodes, [pair for it in hypergraph.edges.members() for pair in itertools.combinations(it, 2)])
