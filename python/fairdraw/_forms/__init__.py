"""The types in which users hold networks. Each is read as numbered edges, and built again from others."""

from typing import Any

import numpy as np

from fairdraw._edges import is_a, is_sparse
from fairdraw._forms.form import Form, RenumberedForm
from fairdraw._forms.graphs import IgraphForm, NetworkxForm
from fairdraw._forms.largest_part import largest_part
from fairdraw._forms.matrices import DenseForm, FrameForm, SparseForm
from fairdraw._forms.tables import PairsForm, TableForm, ends_of

__all__ = ["Form", "RenumberedForm", "form_of", "largest_part"]


def form_of(network: Any, kind: str | None, columns: tuple[Any, Any] | None) -> Form:
    if is_a(network, "pandas", "DataFrame"):
        ends = columns or ends_of(network)
        return TableForm(network, kind, ends) if ends else FrameForm(network, kind)
    if columns:
        raise ValueError("columns is for a pandas table or a file")
    if is_a(network, "networkx", "Graph"):
        return NetworkxForm(network, kind)
    if is_a(network, "igraph", "Graph"):
        return IgraphForm(network, kind)
    if is_sparse(network):
        return SparseForm(network, kind)
    if isinstance(network, np.ndarray):
        return DenseForm(network, kind)
    if isinstance(network, list | tuple) and all(
        isinstance(it, list | tuple) and len(it) == 2 for it in network
    ):
        return PairsForm(network, kind)
    if isinstance(network, list | tuple):
        raise TypeError("a list must hold pairs of nodes; edges with weights go in a pandas table or a graph")
    raise TypeError(
        "expected a networkx or igraph graph, a NumPy or SciPy matrix, a pandas table, a list of pairs, "
        f'a path or a spec such as "undirected:2x6", not {type(network).__name__}'
    )
