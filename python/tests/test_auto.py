"""The sampler "auto", the check of mixing, and count tables."""

import warnings
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import fairdraw

RING = nx.circulant_graph(300, [1, 2])
TABLE = np.array([[40, 3, 0, 12], [5, 60, 9, 1], [0, 0, 0, 0], [7, 7, 30, 2], [1, 0, 2, 90]])


def test_the_default_is_measured_and_can_be_named():
    auto = fairdraw.null_test(RING, "transitivity", samples=50)
    assert (auto.choice.reason, auto.memory) == ("measured", None) and "`auto` chose" in repr(auto)
    length = auto.choice.swaps_per_edge
    named = fairdraw.null_test(RING, "transitivity", samples=50, sampler=auto.sampler, swaps_per_edge=length)
    assert named.choice is None and np.array_equal(named.values, auto.values)
    graphs = fairdraw.sample(RING, seed=1, sampler="auto")
    assert (graphs.sampler, graphs.swaps_per_edge) == (auto.sampler, length)
    with pytest.raises(ValueError, match="measures the length itself"):
        fairdraw.sample(RING, sampler="auto", swaps_per_edge=3)


def test_a_short_chain_warns_on_every_path():
    with ThreadPoolExecutor(2) as pool:
        for statistic, executor in [("triads", None), (nx.transitivity, None), ("triads", pool)]:
            with pytest.warns(fairdraw.FairdrawWarning, match="remember the graph.*`auto`"):
                report = fairdraw.null_test(RING, statistic, 40, swaps_per_edge=0.3, executor=executor)
            assert report.memory.kept > report.memory.flipped and "NOT MIXED" in repr(report)
    with pytest.warns(fairdraw.FairdrawWarning, match="remember the graph"):
        next(fairdraw.sample(RING, seed=1, swaps_per_edge=0.3))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        list(fairdraw.sample(RING, 40, seed=1))


@pytest.mark.parametrize("stubs", [False, True])
@pytest.mark.parametrize("form", [np.array, lambda it: it / 1, pd.DataFrame, scipy.sparse.csr_array])
def test_a_count_table_is_the_same_as_cells_and_as_edges(form, stubs):
    table = form(TABLE)
    settings = {"seed": 3, "weights": "counts", "stubs": stubs, "kind": "bipartite"}
    settings["sampler"] = "patefield" if stubs else "heat-bath"
    drawn = [fairdraw.sample(table, 30, returns=it, **settings) for it in ("same", "matrix", "edges")]
    for same, matrix, edges in zip(*drawn, strict=True):
        counted = np.zeros(TABLE.shape, dtype=int)
        np.add.at(counted, (edges[:, 0], edges[:, 1] - len(TABLE)), 1)
        dense = same.toarray() if scipy.sparse.issparse(same) else np.asarray(same)
        assert (
            type(same) is type(table) and np.array_equal(dense, counted) and np.array_equal(matrix, counted)
        )
        assert np.array_equal(counted.sum(0), TABLE.sum(0)) and np.array_equal(counted.sum(1), TABLE.sum(1))


def test_hypergeometric_tables_have_the_moments_of_theory():
    table, draws = 1000 * TABLE, 4000
    tables = np.array(
        list(fairdraw.sample(table, draws, seed=1, sampler="auto", weights="counts", stubs=True))
    )
    rows, columns, total = table.sum(1, keepdims=True) / 1, table.sum(0, keepdims=True) / 1, table.sum() / 1
    mean = rows * columns / total
    variance = mean * (total - rows) * (total - columns) / total / (total - 1)
    # Five standard errors of a mean, and of the variance of a nearly normal number.
    assert np.all(np.abs(tables.mean(0) - mean) <= 5 * np.sqrt(variance / draws))
    assert np.all(np.abs(tables.var(0) - variance) <= 5 * variance * np.sqrt(2 / draws))
