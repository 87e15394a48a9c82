"""Adjacency and incidence matrices: NumPy, SciPy and labelled pandas ones."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairdraw._edges import Edges, Shape, stacked
from fairdraw._forms.form import Form
from fairdraw._forms.margins import Labels, margins


class _MatrixForm(Form):
    """A cell that is not 0 is an edge from its row to its column. One that is NaN stays empty."""

    def _read(
        self, size: tuple[int, ...], rows: Any, columns: Any, values: NDArray[Any], kind: str | None
    ) -> None:
        if values.dtype.kind not in "biuf":
            raise ValueError(f"a matrix must hold numbers, not {values.dtype}")
        cells = stacked(rows, columns)
        is_square = size[0] == size[1]
        if not is_square and kind not in (None, "bipartite"):
            raise ValueError(f"a matrix of shape {size} is bipartite; only a square one can be {kind}")
        is_symmetric = is_square and _is_symmetric(cells, values)
        if kind == "undirected" and not is_symmetric:
            raise ValueError("the matrix is not symmetric, so it is not that of an undirected graph")
        self.kind = kind or ("undirected" if is_symmetric else "directed" if is_square else "bipartite")
        if kind is None and is_square:
            self.notes = [f'the square matrix is read as {self.kind}; kind="bipartite" reads it as a table']
        self.rows = size[0] if self.kind == "bipartite" else 0
        self.names = range(self.rows + size[1])
        is_kept = cells[:, 0] <= cells[:, 1] if self.kind == "undirected" else np.ones(len(cells), dtype=bool)
        cells[:, 1] += self.rows
        is_known = ~np.isnan(values)
        self.edges, self.unknown = cells[is_kept & is_known], cells[is_kept & ~is_known]
        self._values = values[is_kept & is_known]
        if len(self.unknown):
            self.warnings = [
                f"{len(self.unknown):,} cell(s) are NaN: no known value, read as no edge, and left empty in "
                "every random graph. If they are absences, fill them with 0, as `fillna(0)` does"
            ]
        self.attributes = ["weight"] if np.any(self._values != 1) else []

    def _cells(
        self, shape: Shape, edges: Edges, origin: Edges | None, counts: Edges | None
    ) -> tuple[Any, Any, Any]:
        """The rows, columns and values of a matrix. Values in one cell are to be added."""
        values = (
            counts if counts is not None else np.ones(len(edges)) if origin is None else self._values[origin]
        )
        dtype = self._values.dtype
        values = values.astype(
            np.promote_types(dtype, np.int64) if shape.multi and dtype.kind != "f" else dtype
        )
        if len(self.unknown):
            edges = np.concatenate([edges, self.unknown])
            values = np.concatenate([values, np.full(len(self.unknown), np.nan, dtype=values.dtype)])
        rows, columns, edge = shape.cells(edges)
        return rows, columns, values[edge]

    def weights(self) -> NDArray[Any]:
        return np.asarray(self._values)

    def carry_only(self, name: Any, values: Sequence[Any]) -> None:
        self._values = np.array(values, dtype=self._values.dtype)

    def _sides(self, nodes: Edges) -> tuple[Edges, Edges]:
        return nodes[nodes < self.rows] if self.rows else nodes, nodes[nodes >= self.rows] - self.rows

    def part(self, network: Any, nodes: Edges) -> Any:
        return network[np.ix_(*self._sides(nodes))]


def _is_symmetric(cells: Edges, values: NDArray[Any]) -> bool:
    by_row, by_column = np.lexsort(cells.T[::-1]), np.lexsort(cells.T)
    # The two halves of a correlation matrix differ by rounding.
    rounding = 8 * float(np.finfo(values.dtype).eps) if values.dtype.kind == "f" else 0
    return np.array_equal(cells[by_row], cells[by_column, ::-1]) and np.allclose(
        values[by_row], values[by_column], rtol=rounding, atol=0, equal_nan=True
    )


class DenseForm(_MatrixForm):
    def __init__(self, matrix: NDArray[Any], kind: str | None, labels: Labels | None = None) -> None:
        if matrix.ndim != 2:
            raise ValueError(
                f'a matrix has two dimensions, not {matrix.ndim}; degrees go in a spec, "undirected:3,2,2,1"'
            )
        if np.ma.is_masked(matrix):
            matrix = np.ma.filled(matrix.astype(float), np.nan)
        matrix = np.asarray(matrix)
        if kind != "bipartite" and looks_like_edges(matrix):
            raise ValueError(
                "two columns of numbers could be edges or a table; give edges as a list of pairs, or "
                'with columns=(source, target) if they have headings, and a table with kind="bipartite"'
            )
        rows, columns = np.nonzero(matrix)
        self._read(matrix.shape, rows, columns, matrix[rows, columns], kind)
        self.warnings = [*self.warnings, *margins(matrix, labels)]

    def build(self, shape: Shape, edges: Edges, origin: Edges | None, counts: Edges | None) -> Any:
        rows, columns, values = self._cells(shape, edges, origin, counts)
        matrix = np.zeros(shape.of_matrix, dtype=values.dtype)
        np.add.at(matrix, (rows, columns), values)
        return self._labelled(matrix)

    def build_tables(self, shape: Shape, matrices: NDArray[Any]) -> Iterator[Any]:
        if len(self.unknown):
            return super().build_tables(shape, matrices)
        dtype = self._cells(shape, self.edges[:0], None, None)[2].dtype
        return (self._labelled(matrix.astype(dtype)) for matrix in matrices)

    def _labelled(self, matrix: NDArray[Any]) -> Any:
        return matrix


def looks_like_edges(matrix: NDArray[Any]) -> bool:
    return matrix.shape[1] == 2 < matrix.shape[0] and matrix.dtype.kind in "iuf" and bool(np.any(matrix > 1))


class SparseForm(_MatrixForm):
    def __init__(self, matrix: Any, kind: str | None) -> None:
        cells = matrix.tocoo(copy=True)
        cells.sum_duplicates()
        cells.eliminate_zeros()
        self._type, self._format = type(cells), matrix.format
        self._read(cells.shape, cells.row, cells.col, cells.data, kind)

    def build(self, shape: Shape, edges: Edges, origin: Edges | None, counts: Edges | None) -> Any:
        rows, columns, values = self._cells(shape, edges, origin, counts)
        matrix = self._type(
            (values, (rows.astype(np.int32), columns.astype(np.int32))), shape=shape.of_matrix
        )
        matrix.sum_duplicates()
        return matrix.asformat(self._format)

    def part(self, network: Any, nodes: Edges) -> Any:
        return super().part(network.tocsr(), nodes).asformat(self._format)


class FrameForm(DenseForm):
    """A table whose index and columns name the nodes. It is bipartite unless they hold the same names."""

    def __init__(self, frame: Any, kind: str | None) -> None:
        if words := [name for name, dtype in frame.dtypes.items() if dtype.kind not in "biuf"]:
            raise ValueError(
                f"the column {words[0]!r} is not numbers; use `set_index` if it names the rows of a matrix, "
                "or columns=(source, target) for a table of edges"
            )
        self._index, self._columns, self._back = frame.index, frame.columns, None
        # A file's headings are read as text, and its row labels as numbers.
        rows, columns = [str(name) for name in frame.index], [str(name) for name in frame.columns]
        is_adjacency = sorted(rows) == sorted(columns) and len(set(rows)) == len(rows)
        if kind != "bipartite" and is_adjacency:
            place = {name: place for place, name in enumerate(columns)}
            order = [place[name] for name in rows]
            frame, self._back = frame.iloc[:, order], np.argsort(order)
        matrix = frame.to_numpy()
        matrix = frame.to_numpy(dtype=float, na_value=np.nan) if matrix.dtype == object else matrix
        is_table = not is_adjacency and not looks_like_edges(matrix)
        labels = (rows, [str(name) for name in frame.columns])
        super().__init__(matrix, kind or ("bipartite" if is_table else None), labels)
        self.names = [*self._index, *(self._columns if self.kind == "bipartite" else ())]

    def _labelled(self, matrix: NDArray[Any]) -> Any:
        import pandas as pd

        matrix = matrix if self._back is None else matrix[:, self._back]
        return pd.DataFrame(matrix, index=self._index.copy(), columns=self._columns.copy())

    def part(self, network: Any, nodes: Edges) -> Any:
        rows, columns = self._sides(nodes)
        return network.iloc[rows, columns if self._back is None else np.isin(self._back, columns)]
