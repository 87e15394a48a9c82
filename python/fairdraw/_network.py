"""From a user's network to its space, and from the graphs of that space back to networks like it."""

import math
import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias, TypedDict

import numpy as np

from fairdraw import _native, _null_models
from fairdraw._edges import NO_VALUES, Edges, EdgeValues, Shape, packed, unpacked
from fairdraw._errors import check_choice, warn
from fairdraw._forms import Form, RenumberedForm, form_of, largest_part
from fairdraw._jobs import run

Kind: TypeAlias = Literal["undirected", "directed", "mutual", "bipartite"]
GraphType: TypeAlias = Literal["same", "edges", "networkx", "igraph", "matrix"]

_MAX_EDGES = 100_000_000


class Reading(TypedDict, total=False):
    """The keywords that say how a network is read, and so what its random graphs keep.

    Attributes:
        kind: "undirected", "directed" (out- and in-degrees), "mutual" (each node's two-way pairs too; the
            default for a directed network) or "bipartite" (row and column sums).
        null: What the graphs keep of the edges: the "degrees"; those of the "rows" or "columns" alone (if
            directed, "out" or "in"); the number of "edges"; the "expected-degrees", on average; or the
            "joint-degrees".
        strata: Keeps that within each group of rows or nodes. It is a group for each in turn, a dictionary or
            a Series by name, the name of a node attribute, or the path of a table.
        types: Keeps it for each type of edge: the "sign" of the weight, or the name of an attribute or a
            column.
        weights: What becomes of edge weights and other edge attributes. "drop" them; keep each with its
            "source" node (its row, if bipartite); "shuffle" them among all edges; place them so that each
            node nearly keeps its "strengths"; or read whole numbers as "counts" of repeated edges. By default
            they are dropped with a warning.
        tolerance: How far a strength may stray, as a share of how far it would if shuffled. The default is
            0.1.
        largest_part: Whether to keep only the largest connected part of the network.
        loops: Whether graphs may have loops. By default they may if the network has any.
        multi: The same for repeated edges.
        stubs: Whether each graph is as likely as its number of stub pairings, as in the configuration model.
        forbid: Pairs of node names that no graph joins. For a file, the path of a file that lists them.
        columns: The source and target columns of a table of edges.

    The others are for files, and do what the command's flags of the same names do.
    """

    kind: Kind | None
    null: (
        Literal["degrees", "rows", "columns", "out", "in", "edges", "expected-degrees", "joint-degrees"]
        | None
    )
    strata: Iterable[Any] | Mapping[Any, Any] | str | os.PathLike[str] | None
    types: Hashable | None
    weights: Literal["drop", "source", "shuffle", "counts", "strengths"] | None
    tolerance: float | None
    largest_part: bool
    loops: bool | None
    multi: bool | None
    stubs: bool
    forbid: Iterable[tuple[Hashable, Hashable]] | str | os.PathLike[str] | None
    columns: tuple[Any, Any] | None
    input_format: str | None
    encoding: str | None
    separator: str | None
    header: bool | None
    skip_lines: int | None
    reverse_edges: bool
    transpose: bool
    skip_columns: Sequence[str | int]
    skip_rows: Sequence[str | int]
    keep_all: bool
    zeros: Literal["drop", "keep"] | None
    comments: bool | None
    sheet: str | int | None
    missing: Literal["forbid", "zero"] | None


_FOR_FILES = list(Reading.__annotations__)[list(Reading.__annotations__).index("input_format") :]


@dataclass
class Network:
    space: _native.Space
    # In the order of the space's numbers; None for a spec.
    names: Sequence[Hashable] | None
    notes: list[str] = field(default_factory=list)
    form: Form | None = None
    weights: str | None = None
    # For each edge of the start graph, if they carry anything: its number in the form, and its weight and
    # type.
    origin: Edges | None = None
    values: EdgeValues = NO_VALUES

    @property
    def labels(self) -> list[str] | None:
        """The names as a report shows them."""
        return None if self.names is None else [str(name) for name in self.names]

    def with_network(self, edges: Sequence[tuple[Any, Any]], nodes: Sequence[Hashable] | None) -> "Network":
        """This law from another start.

        Its `nodes` are matched by name; or else, if the law has no names, whole numbers in rising order and
        other names in their own.
        """
        space, names = self.space, self.names or range(self.space.nodes)
        sources = {name: node for node, name in enumerate(names[: space.rows or None])}
        targets = {name: node for node, name in enumerate(names) if node >= space.rows}
        is_nameless = (
            nodes is not None and len(nodes) == space.nodes and list(names) == list(range(space.nodes))
        )
        if nodes and is_nameless and (set(nodes) != set(names) or set(nodes[: space.rows]) - sources.keys()):
            sides: list[Any] = [list(nodes[: space.rows]), list(nodes[space.rows :])]
            are_numbers = all(isinstance(node, int | np.integer) for node in nodes)
            ordered = [node for side in sides for node in (sorted(side) if are_numbers else side)]
            note = f"the nodes are matched with the law's in {'rising' if are_numbers else 'their own'} order"
            return replace(self, names=ordered, notes=[note]).with_network(edges, None)
        try:
            numbered = [(sources[u], targets[v]) for u, v in edges]
        except KeyError as error:
            raise ValueError(f"the network has the node {error}, which the law lacks") from None
        return replace(self, space=space.with_network(packed(np.array(numbered).reshape(-1, 2))))

    def check_type(self, argument: str, graph_type: str) -> None:
        check_choice(argument, graph_type, ("same", "edges", "networkx", "igraph", "matrix"))
        if self.lacks_numbers and graph_type != "same":
            raise ValueError(f'weights={self.weights!r} needs {argument}="same"')

    @property
    def lacks_numbers(self) -> bool:
        """Whether what is dealt out as weights is something else."""
        return (
            self.values.weights is not None
            and self.form is not None
            and _null_models.real_weights(self.form) is None
        )

    def original(self, graph_type: str) -> Any:
        """The network itself, built as its random graphs are, so that a statistic sees no other change."""
        edges = unpacked(self.space.start)
        return self.like(graph_type, edges, np.arange(len(edges)))

    def like(self, graph_type: str, edges: Edges, origins: Edges) -> Any:
        """A random graph. Each edge carries what the edge at its origin in the network does."""
        shape = Shape.of(self.space)
        if graph_type != "same" or self.form is None:
            return shape.build(
                "edges" if graph_type == "same" else graph_type, edges, self.names, self.values.at(origins)
            )
        if self.weights == "counts":
            pairs, counts = np.unique(edges, axis=0, return_counts=True)
            return self.form.build(shape, pairs, None, counts)
        return self.form.build(shape, edges, None if self.origin is None else self.origin[origins], None)

    def takes_tables(self, graph_type: str) -> bool:
        """Whether graphs of this type are better made from a matrix of counts than from edges."""
        if graph_type != "same" or self.form is None or self.weights != "counts":
            return graph_type == "matrix" and not self.values.by_name()
        # A sparse network can have far more cells than edges, which take 8 bytes each.
        return math.prod(Shape.of(self.space).of_matrix) <= 2 * len(self.space.start)

    def tables(self, graph_type: str, words: bytes) -> Iterator[Any]:
        """Count tables from their matrices, end to end."""
        shape, form = Shape.of(self.space), self.form if graph_type == "same" else None
        matrices = np.frombuffer(words, "<u4").reshape(-1, *shape.of_matrix)
        if form is not None:
            return form.build_tables(shape, matrices)
        return (matrix.astype(np.int64) for matrix in matrices)


class Law:
    """A law that was stated with `independent`, `spanning_trees` or `law`. It stands wherever a spec can."""

    def __init__(self, network: Network) -> None:
        self._network = network

    def __repr__(self) -> str:
        return f"<fairdraw.Law: {self._network.space}>"


def numberings(sources: Iterable[Any]) -> list[dict[Hashable, int]]:
    """For each law among them whose nodes have names, the number of each name."""
    lists = [list(it._network.names or ()) for it in sources if isinstance(it, Law)]
    return [{name: node for node, name in enumerate(it)} for it in lists if it != list(range(len(it)))]


def under(law: Any, network: Any, reading: Reading, connected: bool) -> Network:
    """The space of a law, which starts from a network and gives graphs like it."""
    stated = read(law, {})
    loops, multi = stated.space.options[:2]
    like_law: Any = {"kind": stated.space.kind, "loops": loops, "multi": multi}
    source = read(network, like_law | reading)
    if not source.space.is_observed or source.names is None or _null_models.is_asked(reading):
        raise ValueError("law needs a network to compare with it, and is its whole null model")
    names = source.names
    edges = [(names[u], names[v]) for u, v in unpacked(source.space.start).tolist()]
    stated = stated.with_network(edges, names)
    form = source.form if list(stated.names or range(stated.space.nodes)) == list(names) else None
    if source.form is not None and form is None:
        form = RenumberedForm(source.form, stated.names or range(stated.space.nodes))
    space = stated.space.under(_null_models.settings({}, connected, 1)) if connected else stated.space
    return replace(stated, space=space, notes=source.notes + stated.notes, form=form, weights=source.weights)


def read(
    network: Any, reading: Reading, warns_of_weights: bool = True, connected: bool = False, seed: int = 1
) -> Network:
    """The space of a network under the null model of the keywords. `seed` is for the strength targets."""
    source = _read(network, reading, warns_of_weights)
    if not connected and not _null_models.is_asked(reading) and reading.get("tolerance") is None:
        return source
    model = _null_models.settings(reading, connected, seed)
    if source.names is not None:
        model["values"] = source.values.lists()
    if (strata := reading.get("strata")) is not None:
        model["strata"] = _null_models.strata_of(strata, source.space, source.names, source.form)
    space = source.space.under(model, is_spec=source.names is None)
    notes = [*source.notes, *([space.law] if space.law else [])]
    return replace(source, space=space, values=EdgeValues.of(space), notes=notes)


def _read(network: Any, reading: Reading, warns_of_weights: bool) -> Network:
    if unknown := reading.keys() - Reading.__annotations__.keys():
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    check_choice("kind", reading.get("kind"), (None, "undirected", "directed", "mutual", "bipartite"))
    check_choice(
        "weights", reading.get("weights"), (None, "drop", "source", "shuffle", "counts", "strengths")
    )
    if isinstance(network, str | os.PathLike):
        return _read_text(os.fspath(network), reading, warns_of_weights)
    if isinstance(network, Law):
        if reading.keys() - {"kind"} or reading.get("kind") not in (None, network._network.space.kind):
            raise TypeError(f"a law is not read again, so it takes no {min(reading)!r}")
        return network._network
    if for_files := [name for name in _FOR_FILES if name in reading]:
        raise TypeError(f"{for_files[0]} is for a file, not for a network in memory")
    form = form_of(network, reading.get("kind"), reading.get("columns"))
    if reading.get("largest_part"):
        # The part of a matrix may be square, or symmetric, by chance.
        kind = reading.get("kind") or (form.kind if form.kind != "directed" else None)
        whole, form = form, form_of(largest_part(network, form), kind, reading.get("columns"))
        form.notes = [
            *whole.notes,
            f"kept the largest connected part, with {len(form.names)} of the {len(whole.names)} nodes",
        ]
    return _read_object(form, reading, warns_of_weights)


def _read_text(argument: str, reading: Reading, warns_of_weights: bool) -> Network:
    weights, forbid = reading.get("weights"), reading.get("forbid")
    if not isinstance(forbid, str | os.PathLike | None):
        raise ValueError("with a file, forbid is the path of a file of pairs; a spec takes +forbid=0-3,1-4")
    check_choice("zeros", reading.get("zeros"), (None, "drop", "keep"))
    check_choice("missing", reading.get("missing"), (None, "forbid", "zero"))
    given: dict[str, Any] = dict(reading)
    settings = {name: given.get(name) for name in Reading.__annotations__}
    for name in ("loops", "multi", "stubs", "reverse_edges", "transpose", "keep_all", "largest_part"):
        settings[name] = bool(settings[name])
    for name in ("columns", "skip_columns", "skip_rows"):
        labels = settings[name] or ()
        settings[name] = [str(label) for label in ([labels] if isinstance(labels, str | int) else labels)]
    settings |= {"counts": weights == "counts", "sheet": settings["sheet"] and str(settings["sheet"])}
    types = settings["types"]
    settings |= {
        "weights": weights in _null_models.KEEPS_WEIGHTS,
        "types": None if types is None else str(types),
    }
    space, names, notes, drops_weights, values = run(lambda job: _native.Space.read(job, argument, settings))
    for note, is_warning in notes:
        if is_warning:
            warn(f"{argument}: {note}")
    if drops_weights and weights is None and warns_of_weights:
        warn(f'{argument}: the edge weights are dropped; say weights="drop", or how to keep them')
    return Network(space, names, [note for note, _ in notes], values=EdgeValues.of_lists(*values))


def _read_object(form: Form, reading: Reading, warns_of_weights: bool) -> Network:
    notes, weights = [*form.notes, *form.warnings], reading.get("weights")
    for warning in form.warnings:
        warn(warning)
    edges = np.sort(form.edges) if form.kind == "undirected" else form.edges
    origin = np.lexsort(edges.T[::-1])
    copies = _counts(form) if weights == "counts" else np.ones(len(edges), dtype=np.int64)
    if weights == "counts":
        origin = origin[copies[origin] > 0]
    elif weights == "source" and form.kind == "undirected":
        raise ValueError('an undirected edge has no source; use weights="shuffle"')
    elif weights in (None, "drop") and (dropped := _dropped(form, reading.get("types"))):
        notes.append(f"the edge attributes are dropped: {', '.join(map(str, dropped))}")
        if weights is None and warns_of_weights:
            warn(f'{notes[-1]}; say weights="drop", "source", "shuffle", "strengths" or "counts"')
    values = _null_models.values_of(form, reading)

    is_loop = edges[origin, 0] == edges[origin, 1]
    loops = _allows("loops", "loops", reading.get("loops"), int(copies[origin[is_loop]].sum()), notes)
    origin = origin if loops else origin[~is_loop]
    is_repeat = np.all(np.diff(edges[origin], axis=0, prepend=-1) == 0, axis=1)
    asked = reading.get("multi")
    asked = True if asked is None and (form.is_multi or weights == "counts") else asked
    multi = _allows("multi", "repeated edges", asked, int(copies[origin].sum() - np.sum(~is_repeat)), notes)
    origin = origin if multi else origin[~is_repeat]
    # Each edge is one word, which is the quickest to repeat.
    start = np.repeat(np.frombuffer(packed(edges[origin]), "<u8"), copies[origin] if multi else 1)
    if multi and "stubs" not in reading:
        notes.append(
            "all random graphs are equally likely; stubs=True, the configuration model, "
            "is the usual null model for counts of events"
        )

    forbid = np.concatenate([form.unknown, _forbidden(form, reading.get("forbid"))])
    forbid = forbid if loops else forbid[forbid[:, 0] != forbid[:, 1]]
    notes += (
        [f"random graphs leave {len(forbid):,} forbidden or unknown pair(s) empty"] if len(forbid) else []
    )
    kind = form.kind
    if kind == "directed" and not reading.get("kind") and not (loops or multi or len(forbid)):
        kind = "mutual"
        notes.append('each node keeps its number of two-way pairs too; kind="directed" lets that vary')
    options = (loops and kind != "bipartite", multi, reading.get("stubs", False))
    name = f"a network of {len(form.names):,} nodes and {len(start):,} edges"
    size = (len(form.names), form.rows)
    space = _native.Space.from_edges(name, kind, size, start.tobytes(), options, packed(forbid))
    return Network(
        space, form.names, notes, form, weights, origin if values.by_name() else None, values.at(origin)
    )


def _dropped(form: Form, types: Any) -> list[Any]:
    """The attributes of the edges that their types do not stand for."""
    weights = _null_models.real_weights(form)
    are_signs = types == "sign" and weights is not None and bool(np.all(np.abs(weights) == 1))
    return [name for name in form.attributes if name != types and not (are_signs and name == "weight")]


def _counts(form: Form) -> Edges:
    counts = form.weights()
    if counts is None:
        raise ValueError('weights="counts" needs an edge attribute or a column called "weight"')
    if counts.dtype.kind not in "biuf" or not np.all((counts >= 0) & (counts % 1 == 0)):
        raise ValueError('weights="counts" needs whole numbers from 0')
    if counts.sum(dtype=float) > _MAX_EDGES:
        raise ValueError(
            f"the counts add up to more than {_MAX_EDGES:,}, the most edges that a space may have"
        )
    return counts.astype(np.int64)


def _allows(keyword: str, things: str, asked: bool | None, found: int, notes: list[str]) -> bool:
    """Whether graphs may have loops, or repeats, of which the network has `found`."""
    if found and asked is False:
        notes.append(f"the network's {things} are dropped: {found:,}")
    elif found or asked:
        notes.append(f"random graphs may have {things}; the network has {found:,}")
        if asked is None:
            warn(f"{notes[-1]}. Say {keyword}=True if that is meant, or {keyword}=False to drop them")
    return bool(found) if asked is None else asked


def _forbidden(form: Form, pairs: Any) -> Edges:
    if isinstance(pairs, str | os.PathLike):
        raise ValueError("forbid must be pairs of node names, unless the network is a file too")
    if pairs is None:
        return np.zeros((0, 2), dtype=np.int64)
    columns = {name: node for node, name in enumerate(form.names) if node >= form.rows}
    rows = {name: node for node, name in enumerate(form.names[: form.rows])} if form.rows else columns
    if isinstance(form.names, range):  # The columns of a plain matrix count from 0.
        columns = {node - form.rows: node for node in columns.values()}
    found = []
    for u, v in pairs:
        if u in rows and v in columns:
            found.append((rows[u], columns[v]))
        elif v in rows and u in columns and not isinstance(form.names, range):
            found.append((rows[v], columns[u]))
        else:
            raise ValueError(f"forbid has the pair {(u, v)!r}, which cannot be an edge of the network")
    return np.array(found, dtype=np.int64).reshape(-1, 2)
