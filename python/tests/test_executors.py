"""A seed gives the same result on any executor, even one that loses a worker."""

import os
import signal
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster

import fairdraw


def pairing(degrees):
    stubs = np.repeat(range(len(degrees)), degrees)
    while True:
        edges = np.sort(np.random.permutation(stubs).reshape(-1, 2))
        if np.all(edges[:, 0] != edges[:, 1]) and len(set(map(tuple, edges.tolist()))) == len(edges):
            return edges


def audit(sampler=pairing, **keywords):
    return fairdraw.audit(
        sampler, "undirected:2x6", "undirected:2x14", takes="degrees", samples=1000, **keywords
    )


def strength(G):
    return G.degree("member 0", weight="weight")


def null_test(network, statistic=strength, **keywords):
    return fairdraw.null_test(network, statistic, samples=160, weights="shuffle", **keywords)


@pytest.fixture(scope="module")
def expected():
    report = audit()
    assert report.passed
    return report


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_pools(pool, karate, expected):
    with pool(2) as executor:
        assert audit(executor=executor) == expected
        there = null_test(karate, lambda G: strength(G), executor=executor)
        assert np.array_equal(there.values, null_test(karate).values) and there.sd > 0
        triads = [
            fairdraw.null_test(karate, samples=50, weights="drop", executor=it) for it in (executor, None)
        ]
        assert triads[0] == triads[1]
        # The sampler takes down only its own process, not the pool's.
        assert (
            fairdraw.audit(lambda space: os.abort(), "hub-toy", executor=executor, workers=1).verdict
            == "crashed"
        )
        assert fairdraw.audit("matching", "hub-toy", samples=20_000, executor=executor).verdict == "biased"


def test_a_broken_pool_is_no_verdict():
    with ProcessPoolExecutor(1) as executor, pytest.raises(BrokenExecutor):
        fairdraw.audit(lambda space: os.kill(os.getppid(), signal.SIGKILL), "hub-toy", executor=executor)


def killing(function, client, marker, worker_of):
    """The function, but its 30th call in one process kills that Dask worker, once in the whole run."""
    workers, calls = set(client.run(os.getpid).values()), []

    def wrapped(argument):
        calls.append(None)
        if len(calls) == 30 and worker_of() in workers:
            try:
                marker.touch(exist_ok=False)
                os.kill(worker_of(), signal.SIGKILL)
            except FileExistsError:
                pass
        return function(argument)

    wrapped.__name__ = function.__name__
    return wrapped


def test_dask_with_a_worker_killed_in_mid_run(karate, expected, tmp_path):
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, local_directory=tmp_path
    )
    with cluster, Client(cluster) as client:
        statistic = killing(strength, client, tmp_path / "first", os.getpid)
        assert null_test(karate, statistic, executor=client) == null_test(karate)
        client.wait_for_workers(2)
        sampler = killing(pairing, client, tmp_path / "second", os.getppid)
        assert audit(sampler, executor=client) == expected
    assert (tmp_path / "first").exists() and (tmp_path / "second").exists()
