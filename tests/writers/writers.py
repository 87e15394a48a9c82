"""The default calls with which pandas, networkx, igraph and NumPy write a graph."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import igraph as ig
import networkx as nx
import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Writer:
    """One call. `fix` holds the flags that a user would add if fairdraw refused its file."""

    file: str
    write: Callable[[nx.Graph, Path], object]
    fix: str = ""
    holds: str = "edges"  # or "degrees"
    named: bool = True  # otherwise the nodes are known only by their order
    first_number: int = 0
    two_sides: bool = False


def edges(graph: nx.Graph, *columns: str) -> pd.DataFrame:
    return pd.DataFrame(list(graph.edges()), columns=list(columns) or None)


def weighted(graph: nx.Graph, *columns: str) -> pd.DataFrame:
    return pd.DataFrame(list(graph.edges(data="weight")), columns=list(columns) or None)


def crosstab(graph: nx.Graph, margins: bool = False) -> pd.DataFrame:
    table = edges(graph, "plant", "visitor")
    return pd.crosstab(table.plant, table.visitor, margins=margins)


def counts(graph: nx.Graph) -> pd.DataFrame:
    table = weighted(graph, "plant", "visitor", "visits")
    return table.pivot_table("visits", "plant", "visitor", fill_value=0)


def plain(graph: nx.Graph) -> nx.Graph:
    bare = type(graph)()
    bare.add_nodes_from(graph)
    bare.add_edges_from(graph.edges())
    return bare


def in_igraph(graph: nx.Graph) -> ig.Graph:
    places = {node: place for place, node in enumerate(graph)}
    made = ig.Graph(len(graph), [(places[u], places[v]) for u, v in graph.edges()], graph.is_directed())
    made.vs["name"] = [str(node) for node in graph]
    return made


def dump(data: object, path: Path) -> None:
    path.write_text(json.dumps(data))


MATRIX = "--input-format matrix"
DEGREES = "--input-format degrees"

WRITERS = [
    Writer("pd-edgelist.csv", lambda g, p: nx.to_pandas_edgelist(g).to_csv(p)),
    Writer("pd-edgelist-no-index.csv", lambda g, p: nx.to_pandas_edgelist(g).to_csv(p, index=False)),
    Writer("pd-edgelist.tsv", lambda g, p: nx.to_pandas_edgelist(g).to_csv(p, sep="\t")),
    Writer("pd-edgelist.xlsx", lambda g, p: nx.to_pandas_edgelist(g).to_excel(p)),
    Writer("pd-edgelist.json", lambda g, p: nx.to_pandas_edgelist(g).to_json(p, orient="records")),
    Writer("pd-pairs.csv", lambda g, p: edges(g).to_csv(p), "--columns 2,3"),
    Writer("pd-pairs-no-index.csv", lambda g, p: edges(g).to_csv(p, index=False), "--header yes"),
    Writer("pd-pairs-no-header.csv", lambda g, p: edges(g).to_csv(p, header=False), "--columns 2,3"),
    Writer("pd-triples.csv", lambda g, p: weighted(g).to_csv(p), "--columns 2,3"),
    Writer("pd-triples-no-index.csv", lambda g, p: weighted(g).to_csv(p, index=False), "--header yes"),
    Writer("pd-own-words.csv", lambda g, p: weighted(g, "wer", "wen", "oft").to_csv(p), "--columns wer,wen"),
    Writer("pd-reset.csv", lambda g, p: edges(g, "u", "v").reset_index().to_csv(p), "--columns u,v"),
    Writer("pd-adjacency.csv", lambda g, p: nx.to_pandas_adjacency(g).to_csv(p), MATRIX),
    Writer("pd-adjacency-binary.csv", lambda g, p: nx.to_pandas_adjacency(plain(g), dtype=int).to_csv(p)),
    Writer("pd-adjacency-no-index.csv", lambda g, p: nx.to_pandas_adjacency(g).to_csv(p, index=False)),
    Writer("pd-adjacency.xlsx", lambda g, p: nx.to_pandas_adjacency(g).to_excel(p)),
    Writer("pd-adjacency.ods", lambda g, p: nx.to_pandas_adjacency(g).to_excel(p)),
    Writer("pd-crosstab.csv", lambda g, p: crosstab(g).to_csv(p), MATRIX + " --header yes", two_sides=True),
    Writer("pd-margins.csv", lambda g, p: crosstab(g, margins=True).to_csv(p), MATRIX, two_sides=True),
    Writer("pd-pivot.csv", lambda g, p: counts(g).to_csv(p), MATRIX + " --header yes", two_sides=True),
    Writer("pd-stacked.csv", lambda g, p: counts(g).stack().to_csv(p), "--columns 1,2", two_sides=True),
    Writer("pd-melted.csv", lambda g, p: counts(g).reset_index().melt("plant").to_csv(p), two_sides=True),
    Writer("pd-series.csv", lambda g, p: pd.Series(dict(g.degree())).to_csv(p), holds="degrees"),
    Writer("pd-degrees.csv", lambda g, p: pd.DataFrame(g.degree()).to_csv(p), DEGREES, "degrees"),
    Writer("nx.edgelist", nx.write_edgelist),
    Writer("nx-plain.edgelist", lambda g, p: nx.write_edgelist(plain(g), p)),
    Writer("nx-no-data.edgelist", lambda g, p: nx.write_edgelist(g, p, data=False)),
    Writer("nx-tabs.edgelist", lambda g, p: nx.write_edgelist(g, p, delimiter="\t")),
    Writer("nx-weighted.edgelist", nx.write_weighted_edgelist, "--columns 1,2"),
    Writer("nx.adjlist", nx.write_adjlist),
    Writer("nx-adjlist.txt", nx.write_adjlist),
    Writer("nx-multiline.txt", nx.write_multiline_adjlist),
    Writer("nx.gml", nx.write_gml),
    Writer("nx.graphml", nx.write_graphml),
    Writer("nx.gexf", nx.write_gexf),
    Writer("nx.net", nx.write_pajek),
    Writer("nx-node-link.json", lambda g, p: dump(nx.node_link_data(g), p)),
    Writer("nx-adjacency.json", lambda g, p: dump(nx.adjacency_data(g), p)),
    Writer("nx-cytoscape.json", lambda g, p: dump(nx.cytoscape_data(g), p)),
    Writer("ig.edgelist", lambda g, p: in_igraph(g).write_edgelist(str(p)), "--columns 1,2", named=False),
    Writer("ig.ncol", lambda g, p: in_igraph(g).write_ncol(str(p), weights=None)),
    Writer("ig.lgl", lambda g, p: in_igraph(g).write_lgl(str(p), weights=None)),
    Writer("ig-lgl.txt", lambda g, p: in_igraph(g).write_lgl(str(p), weights=None)),
    Writer("ig.gml", lambda g, p: in_igraph(g).write_gml(str(p))),
    Writer("ig.graphml", lambda g, p: in_igraph(g).write_graphml(str(p))),
    Writer("ig.graphmlz", lambda g, p: in_igraph(g).write_graphmlz(str(p))),
    Writer("ig.net", lambda g, p: in_igraph(g).write_pajek(str(p))),
    Writer("ig.dot", lambda g, p: in_igraph(g).write_dot(str(p))),
    Writer("ig.leda", lambda g, p: in_igraph(g).write_leda(str(p), weights=None)),
    Writer("ig.dimacs", lambda g, p: in_igraph(g).write_dimacs(str(p), 0, 1, [1] * g.size())),
    Writer("ig.adj", lambda g, p: in_igraph(g).write_adjacency(str(p)), named=False, first_number=1),
    Writer("ig-frame.csv", lambda g, p: in_igraph(g).get_edge_dataframe().to_csv(p), named=False),
    Writer("np-matrix.txt", lambda g, p: np.savetxt(p, nx.to_numpy_array(g)), named=False, first_number=1),
    Writer("np-degrees.txt", lambda g, p: np.savetxt(p, [d for _, d in g.degree()]), "", "degrees", False),
]
