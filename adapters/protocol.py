"""The request loop that the Python adapters share. Copy it along with an adapter."""

import argparse
import json
import random
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

OPTIONS = ("loops", "multi", "stubs", "forbid", "null", "strata", "edge_types", "edge_weights")


class Unsupported(Exception):
    """Raised by a sampler, on its first draw, to decline a space."""


class GaveUp(Exception):
    """Raised by a sampler, at any draw, when it has used up its attempts."""


@dataclass(frozen=True)
class Space:
    kind: str
    nodes: int
    degrees: dict[str, list[int]]
    start: list[tuple[int, int]]
    # A bipartite space with given degrees counts as directed: its edges run from rows to columns.
    directed: bool
    # Those of OPTIONS that the request sets, and "bipartite" for a gnm or gnp space with two sides.
    options: frozenset[str]
    # The whole request, for `edges`, `p`, `rows`, `columns` and the values of the options.
    request: Mapping[str, Any]

    @classmethod
    def of(cls, request: Mapping[str, Any]) -> "Space":
        kind, start = request["kind"], [(u, v) for u, v in request["start"]]
        options = {name for name in OPTIONS if name in request} | (
            {"bipartite"} if "rows" in request else set()
        )
        directed = request.get("directed", kind != "undirected")
        return cls(
            kind, request["nodes"], request.get("degrees", {}), start, directed, frozenset(options), request
        )

    def require(self, *kinds: str, needs: str = "", allows: str = "") -> None:
        """Declines a space of another kind, one that lacks a needed option, or has one not named."""
        if self.kind not in kinds:
            raise Unsupported(f"it does not take {self.kind} spaces")
        if lacking := set(needs.split()) - self.options:
            raise Unsupported(f"it takes only spaces with {' and '.join(sorted(lacking))}")
        if unknown := self.options - {*needs.split(), *allows.split()}:
            raise Unsupported(f"it does not take spaces with {' and '.join(sorted(unknown))}")

    def require_pairings(self, *kinds: str) -> None:
        """Declines all but the configuration model, in which every pairing of the stubs is allowed."""
        self.require(*kinds, needs="multi stubs" if self.kind == "bipartite" else "loops multi stubs")

    def regular_degree(self) -> int:
        """The one degree of an undirected space. Any other space is declined."""
        self.require("undirected")
        if len(set(self.degrees["degree"])) > 1:
            raise Unsupported("it draws only regular graphs")
        return self.degrees["degree"][0]

    def out_and_in(self) -> tuple[list[int], list[int]]:
        if self.kind == "bipartite":
            rows, columns = self.degrees["rows"], self.degrees["columns"]
            return rows + [0] * len(columns), [0] * len(rows) + columns
        return self.degrees["out"], self.degrees["in"]


def serve(
    samplers: Mapping[str, Callable[[Space], object]], seed: Callable[[int], object] = random.seed
) -> None:
    """Answers requests with the sampler that the command line names. It returns one sample a call."""
    parser = argparse.ArgumentParser()
    parser.add_argument("sampler", choices=samplers)
    draw = samplers[parser.parse_args().sampler]
    for line in sys.stdin:
        request = json.loads(line)
        space = Space.of(request)
        seed(request["seed"])
        try:
            for _ in range(request["samples"]):
                # Flushing each line lets --timeout bound one draw, not a buffer full of them.
                print(json.dumps(draw(space)), flush=True)
        except Unsupported as reason:
            print(json.dumps({"unsupported": str(reason)}), flush=True)
        except GaveUp as reason:
            print(json.dumps({"gave_up": str(reason)}), flush=True)
