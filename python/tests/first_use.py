"""What a new user tries first. `install.sh` runs it as a script, in a new environment."""

import networkx as nx

import fairdraw


def shuffle(G, seed):
    return nx.double_edge_swap(G, 5 * G.number_of_edges(), max_tries=10**6, seed=seed)


try:
    fairdraw.assert_uniform(shuffle, takes="networkx", kinds=["undirected"])
except AssertionError as diagnosis:
    assert "counts-successes" in str(diagnosis), diagnosis
else:
    raise SystemExit("double_edge_swap passed")
assert fairdraw.audit(shuffle, "undirected:2x6", takes="networkx").verdict == "biased"

G = nx.karate_club_graph()
assert [dict(null.degree) for null in fairdraw.sample(G, 1000, seed=1)] == [dict(G.degree)] * 1000
result = fairdraw.null_test(G, nx.transitivity, samples=1000, seed=1, executor=None)
assert result.observed == nx.transitivity(G)
print(result.observed, result.mean, result.sd, result.z, result.p)
assert fairdraw.count("hub-toy") == 91
