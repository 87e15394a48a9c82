"""SciPy's `random_table`, by either of its methods. With no `random_state` it draws from `numpy.random`."""

from functools import partial

import numpy as np
from scipy.stats import random_table

from protocol import Space, serve


def table(method: str, space: Space) -> object:
    space.require_pairings("bipartite")
    rows = space.degrees["rows"]
    counts = random_table.rvs(rows, space.degrees["columns"], method=method)
    return [
        (row, len(rows) + column) for (row, column), count in np.ndenumerate(counts) for _ in range(count)
    ]


if __name__ == "__main__":
    serve({method: partial(table, method) for method in ["boyett", "patefield"]}, seed=np.random.seed)
