"""Rows and columns of a matrix that hold totals, and so are no nodes."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

# Those of the rows, and of the columns.
Labels: TypeAlias = tuple[Sequence[str], Sequence[str]]

_TOTALS = ("total", "totals", "sum", "grand total", "all")


def margins(matrix: NDArray[Any], labels: Labels | None) -> Iterator[str]:
    """A warning for each. They are not left out, since random graphs have the shape of the network."""
    for axis, side in enumerate(("row", "column")):
        lines = matrix.T if axis else matrix
        names = labels[axis] if labels else ()
        named = {at for at, name in enumerate(names) if name.strip().lower() in _TOTALS}
        outer = {0, len(lines) - 1} if len(lines) > 2 else set()
        for at in sorted(named | {at for at in outer if _is_sum(lines, at)}):
            why = "it is labelled as a total" if at in named else "it holds the sums of the others"
            yield f"the {side} {names[at] if names else at!r} may not be a node: {why}. If so, drop it first"


def _is_sum(lines: NDArray[Any], at: int) -> bool:
    """Whether it holds sums that are too many to be so by chance."""
    own = np.nan_to_num(lines[at].astype(float))
    if len(own) < 3 or np.count_nonzero(own > 1) < 2:
        return False
    is_of_several = np.count_nonzero(lines, axis=0) > 2
    return bool(is_of_several.sum() > 1 and np.allclose(np.nansum(lines, axis=0, dtype=float), 2 * own))
