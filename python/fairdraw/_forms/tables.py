"""Networks that are listed edge by edge: a pandas table, or a list of pairs."""

from collections.abc import Hashable, Sequence
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairdraw._edges import Edges, Shape, stacked
from fairdraw._forms.form import Form

_HEADINGS = [("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"), ("node1", "node2")]


def ends_of(frame: Any) -> tuple[Any, Any] | None:
    """The two columns that hold the ends of the edges, unless the table looks like a matrix."""
    headings = {str(name).lower(): name for name in frame.columns}
    if set(map(str, frame.index)) == set(map(str, frame.columns)):
        return None
    for source, target in _HEADINGS:
        if source in headings and target in headings:
            ends = [headings[source], headings[target]]
            # Columns of 0 and 1 are cells, whatever they are called.
            is_binary = len(frame) > 2 and (frame[ends].isin([0, 1]) | frame[ends].isna()).all(axis=None)
            return None if is_binary else (ends[0], ends[1])
    words = [name for name, dtype in frame.dtypes.items() if dtype.kind not in "biuf"]
    return (words[0], words[1]) if len(words) > 1 and words[:2] == list(frame.columns[:2]) else None


class PairsForm(Form):
    """If bipartite, the first of each pair is a row, and a row and a column may have the same name."""

    def __init__(self, pairs: Sequence[Sequence[Hashable]], kind: str | None) -> None:
        self.kind = kind or "directed"
        if kind is None:
            self.notes = ['the edges are read as directed; if they are not, give kind="undirected"']
        sources: dict[Hashable, int] = {}
        targets = {} if kind == "bipartite" else sources
        numbered = [
            (sources.setdefault(u, len(sources)), targets.setdefault(v, len(targets))) for u, v in pairs
        ]
        self.rows = len(sources) if kind == "bipartite" else 0
        self.names = [*sources, *(targets if kind == "bipartite" else ())]
        edges = np.array(numbered, dtype=np.int64).reshape(-1, 2)
        self.edges = stacked(edges[:, 0], edges[:, 1] + self.rows)

    def build(self, shape: Shape, edges: Edges, origin: Edges | None, counts: Edges | None) -> Any:
        return [(self.names[u], self.names[v]) for u, v in edges.tolist()]

    def weights(self) -> NDArray[Any] | None:
        return None

    def part(self, network: Any, nodes: Edges) -> Any:
        return list(compress(network, np.isin(self.edges[:, 0], nodes)))


class TableForm(PairsForm):
    """Any other columns are attributes of the edges."""

    def __init__(self, frame: Any, kind: str | None, ends: tuple[Any, Any]) -> None:
        if len(ends) != 2 or not all(end in frame.columns for end in ends):
            raise ValueError(f"columns must be two of {list(frame.columns)}, not {ends!r}")
        if (is_blank := frame[list(ends)].isna().any(axis=1)).any():
            raise ValueError(f"the row {is_blank.idxmax()!r} of the table lacks one end of its edge")
        super().__init__(list(zip(frame[ends[0]], frame[ends[1]], strict=True)), kind)
        self._ends, self._frame = ends, frame.reset_index(drop=True)
        self.attributes = [name for name in frame.columns if name not in ends]
        named = [name for name in self.attributes if str(name).lower() in ("weight", "count")]
        self._weight = (named or self.attributes)[0] if named or len(self.attributes) == 1 else None

    def build(self, shape: Shape, edges: Edges, origin: Edges | None, counts: Edges | None) -> Any:
        import pandas as pd

        data = {
            end: self._column(end, [self.names[v] for v in edges[:, at].tolist()])
            for at, end in enumerate(self._ends)
        }
        if counts is not None:
            data[self._weight] = counts
        elif origin is not None:
            data |= {name: self._frame[name].iloc[origin].reset_index(drop=True) for name in self.attributes}
        return pd.DataFrame({name: data[name] for name in self._frame.columns if name in data})

    def _column(self, end: Any, names: list[Hashable]) -> Any:
        """Names in the type of their column, unless an undirected edge has brought one from the other."""
        import pandas as pd

        dtypes = [self._frame[each].dtype for each in self._ends]
        keeps_type = self.kind != "undirected" or dtypes[0] == dtypes[1]
        return pd.Series(names, dtype=self._frame[end].dtype if keeps_type else None)

    def weights(self) -> NDArray[Any] | None:
        return None if self._weight is None else np.asarray(self._frame[self._weight])

    def attribute(self, name: Any) -> Sequence[Any] | None:
        return self._frame[name].tolist() if name in self.attributes else None

    def carry_only(self, name: Any, values: Sequence[Any]) -> None:
        self.attributes = [self._weight if name is None else name]
        if name is None:
            self._frame[self._weight] = values

    def part(self, network: Any, nodes: Edges) -> Any:
        return network[np.isin(self.edges[:, 0], nodes)]
