"""The request loop that the Python adapters share. Copy it along with an adapter."""

import argparse
import json
import random
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass


class Unsupported(Exception):
    """Raised by a sampler, on its first draw, to decline a space."""


@dataclass(frozen=True)
class Space:
    kind: str
    nodes: int
    degrees: dict[str, list[int]]
    start: list[tuple[int, int]]

    @property
    def directed(self) -> bool:
        """A bipartite space counts as directed: its edges run from rows to columns."""
        return self.kind != "undirected"

    def require(self, *kinds: str) -> None:
        if self.kind not in kinds:
            raise Unsupported(f"it does not take {self.kind} spaces")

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
        start = [(u, v) for u, v in request["start"]]
        space = Space(request["kind"], request["nodes"], request["degrees"], start)
        seed(request["seed"])
        try:
            for _ in range(request["samples"]):
                # Flushing each line lets --timeout bound one draw, not a buffer full of them.
                print(json.dumps(draw(space)), flush=True)
        except Unsupported as reason:
            print(json.dumps({"unsupported": str(reason)}), flush=True)
