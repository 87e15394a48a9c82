"""From the keywords of a null model to the model that the library applies."""

import os
from collections.abc import Hashable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairdraw import _native
from fairdraw._edges import Edges, EdgeValues, is_a
from fairdraw._forms import Form

# The values of `weights` under which random graphs have them.
KEEPS_WEIGHTS = ("source", "shuffle", "strengths")


def is_asked(reading: Mapping[str, Any]) -> bool:
    """Whether the keywords ask for more than a space's own law."""
    return (
        reading.get("null") not in (None, "degrees")
        or reading.get("weights") in KEEPS_WEIGHTS
        or any(reading.get(name) is not None for name in ("strata", "types"))
    )


def settings(reading: Mapping[str, Any], connected: bool, seed: int) -> dict[str, Any]:
    """The model, less its strata and values. One type stands for any."""
    weights = reading.get("weights")
    if reading.get("tolerance") is not None and weights != "strengths":
        raise ValueError('tolerance matters only with weights="strengths"')
    return {
        "null": reading.get("null") or "degrees",
        "rule": weights if weights in KEEPS_WEIGHTS else "drop",
        "tolerance": reading.get("tolerance"),
        "connected": connected,
        "seed": seed,
        "strata": [],
        "values": ([], [] if reading.get("types") is None else [1]),
    }


def real_weights(form: Form) -> NDArray[np.float64] | None:
    weights = form.weights()
    is_numbers = weights is not None and weights.dtype.kind in "biuf" and bool(np.all(np.isfinite(weights)))
    return np.asarray(weights, dtype=float) if is_numbers else None


def values_of(form: Form, reading: Mapping[str, Any]) -> EdgeValues:
    """Those of the form's edges. If the weights are dropped, the form is left with any types alone."""
    rule, name, weights, types = reading.get("weights"), reading.get("types"), real_weights(form), None
    if name is not None:
        labels = form.attribute(name)
        if labels is None and name != "sign":
            known = ", ".join(map(repr, form.attributes)) or "none"
            raise ValueError(
                f'types must be "sign" or an attribute of the edges, not {name!r}; they have {known}'
            )
        if labels is None and weights is None:
            raise ValueError('types="sign" needs a finite number as the "weight" of each edge')
        types = _codes(labels) if labels is not None else np.sign(np.asarray(weights)).astype(np.int64)
        if rule not in KEEPS_WEIGHTS:
            form.carry_only(None if labels is None else name, types.tolist() if labels is None else labels)
    if rule == "strengths" and weights is None:
        raise ValueError('weights="strengths" needs a finite number as the "weight" of each edge')
    # Whatever else the edges carry is dealt out too, with each edge's number in the place of a weight.
    numbers = np.arange(len(form.edges), dtype=float) if weights is None else weights
    return EdgeValues(numbers if rule in KEEPS_WEIGHTS else None, types)


def _is_missing(label: Any) -> bool:
    """None, NaN, or the NA of pandas."""
    return (
        label is None
        or str(label) == "<NA>"
        or (isinstance(label, float | np.floating) and bool(np.isnan(label)))
    )


def _codes(labels: Sequence[Any]) -> Edges:
    """Signs and whole numbers stand for themselves. Other labels are numbered in their order."""
    if any(map(_is_missing, labels)):
        raise ValueError("an edge has no type; give each one, or leave it out")
    signs = {"+": 1, "-": -1}
    if all(
        it in signs or (isinstance(it, Real) and abs(float(it)) < 2**31 and float(it).is_integer())
        for it in labels
    ):
        return np.array([signs.get(it, it) for it in labels], dtype=np.int64)
    code = {label: code for code, label in enumerate(sorted(set(labels), key=str))}
    return np.array([code[label] for label in labels], dtype=np.int64)


def strata_of(
    strata: Any, space: _native.Space, names: Sequence[Hashable] | None, form: Form | None
) -> list[int]:
    """The stratum of each node. Of a bipartite network, one side may be left out."""
    nodes, rows, names = space.nodes, space.rows, names or range(space.nodes)
    if isinstance(strata, str) and form is not None and (labels := form.node_attribute(strata)):
        found = list(labels)
    elif isinstance(strata, str | os.PathLike):
        return _native.read_strata(strata, [str(name) for name in names], rows)
    elif isinstance(strata, Mapping) or (
        is_a(strata, "pandas", "Series") and set(names[: rows or None]) <= set(strata.index)
    ):
        by_text, own = {str(name): label for name, label in strata.items()}, set(names[:rows])
        # A row and a column may have the same name, which then means the row.
        found = [
            None if node >= rows and name in own else by_text.get(str(name))
            for node, name in enumerate(names)
        ]
    else:
        listed = list(strata)
        if len(listed) not in ((rows, nodes - rows, nodes) if rows else (nodes,)):
            raise ValueError(
                f"strata has {len(listed)} entries for {f'{rows} rows' if rows else f'{nodes} nodes'}"
            )
        gap = [None] * (nodes - len(listed))
        found = listed + gap if len(listed) == rows else gap + listed
        found = form.in_own_order(found) if form is not None and not gap else found
    is_given = [not _is_missing(label) for label in found]
    for side in (range(rows), range(rows, nodes)):
        if (lacking := [node for node in side if not is_given[node]]) and (
            len(lacking) < len(side) or not any(is_given)
        ):
            raise ValueError(f"strata has no entry for the node {names[lacking[0]]!r}")
    codes: dict[Hashable, int] = {}
    return [
        codes.setdefault(label, len(codes)) if given else 0
        for label, given in zip(found, is_given, strict=True)
    ]
