"""The largest connected part of a network, in the network's own type."""

from typing import Any

import numpy as np

from fairdraw._edges import Edges
from fairdraw._forms.form import Form


def largest_part(network: Any, form: Form) -> Any:
    """Of two parts that are as large, it is the one with the first node."""
    least = list(range(len(form.names)))

    def find(node: int) -> int:
        while least[node] != node:
            least[node] = least[least[node]]
            node = least[node]
        return node

    for u, v in form.edges.tolist():
        first, second = sorted((find(u), find(v)))
        least[second] = first
    parts: Edges = np.array([find(node) for node in range(len(least))], dtype=np.int64)
    return form.part(network, np.flatnonzero(parts == np.bincount(parts, minlength=1).argmax()))
