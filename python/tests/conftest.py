import random

import networkx as nx
import pytest


@pytest.fixture
def karate():
    """Zachary's club with names, in an order of its own, and with attributes on nodes and edges."""
    club, graph = nx.karate_club_graph(), nx.Graph(title="club")
    for node in random.Random(1).sample(list(club), len(club)):
        graph.add_node(f"member {node}", **club.nodes[node])
    graph.add_edges_from((f"member {u}", f"member {v}", data) for u, v, data in club.edges(data=True))
    return graph


@pytest.fixture
def plain(karate):
    for _, _, data in karate.edges(data=True):
        data.clear()
    return karate
