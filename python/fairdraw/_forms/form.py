"""What all types of network have in common."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairdraw._edges import Edges, Shape


class Form(ABC):
    """A user's network. Nodes are numbered in its own order, but rows before columns."""

    # The kind is "directed" if the user has not chosen between that and "mutual".
    kind: str
    names: Sequence[Hashable]
    # In the network's own order.
    edges: Edges
    rows = 0
    # What the edges carry, such as "weight".
    attributes: Sequence[Any] = ()
    # Whether its type is one that holds repeated edges.
    is_multi = False
    # The pairs whose cells are missing.
    unknown: Edges = np.zeros((0, 2), dtype=np.int64)
    # What was assumed.
    notes: Sequence[str] = ()
    # What speaks against the way it was read.
    warnings: Sequence[str] = ()

    @abstractmethod
    def build(self, shape: Shape, edges: Edges, origin: Edges | None, counts: Edges | None) -> Any:
        """A network like this one with other edges.

        Each carries what the edge with its number in `origin` did, or else has its count as its weight.
        """

    def build_tables(self, shape: Shape, matrices: NDArray[Any]) -> Iterator[Any]:
        """The same from matrices of counts, whose edges have a direction."""
        for matrix in matrices:
            cells = np.argwhere(matrix)
            yield self.build(
                shape, cells + np.array([0, shape.rows]), None, matrix[matrix > 0].astype(np.int64)
            )

    @abstractmethod
    def weights(self) -> NDArray[Any] | None:
        """The weight of each edge, if they have weights."""

    def attribute(self, name: Any) -> Sequence[Any] | None:
        """What each edge carries under a name, if any does."""
        return None

    def carry_only(self, name: Any, values: Sequence[Any]) -> None:
        """Leaves the edges with just these values: under a name, or with None as their weights."""
        raise NotImplementedError

    def node_attribute(self, name: str) -> Sequence[Any] | None:
        """What each node carries under a name, if any does."""
        return None

    def in_own_order(self, values: list[Any]) -> list[Any]:
        """A value for each node in the network's order, in the order of their numbers."""
        return values

    def part(self, network: Any, nodes: Edges) -> Any:
        """The network that it was read from, with only the nodes that have these rising numbers."""
        raise NotImplementedError


class RenumberedForm(Form):
    """A network whose graphs are drawn with its nodes in another order."""

    def __init__(self, form: Form, names: Sequence[Hashable]) -> None:
        number = {(node < form.rows, name): node for node, name in enumerate(form.names)}
        keys = [(node < form.rows, name) for node, name in enumerate(names)]
        if missing := [key[1] for key in keys if key not in number]:
            raise ValueError(f"the law has the node {missing[0]!r}, which the network lacks; add it")
        if len(keys) < len(number):
            raise ValueError(f"the network has {len(number)} nodes, but the law {len(keys)}")
        self._form, self._numbers = form, np.array([number[key] for key in keys])

    def build(self, shape: Shape, edges: Edges, origin: Edges | None, counts: Edges | None) -> Any:
        return self._form.build(shape, self._numbers[edges], origin, counts)

    def weights(self) -> NDArray[Any] | None:
        return self._form.weights()
