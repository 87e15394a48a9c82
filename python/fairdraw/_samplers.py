"""From a `sampler` argument to the sampler that the compiled code runs."""

import contextlib
import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from fairdraw import _native, _pickling
from fairdraw._errors import check_choice, check_counts
from fairdraw._generators import Generators
from fairdraw._jobs import cores, run
from fairdraw._returned_graphs import Numberings
from fairdraw._sampler_calls import GENERATOR, TAKES, Drawer, parameters
from fairdraw._worker_pool import WorkerPool

Sampler: TypeAlias = str | Callable[..., object]
Takes: TypeAlias = Literal["space", "degrees", "networkx", "igraph", "matrix"]

_SWAPS_PER_EDGE = 100.0


def name_of(function: object) -> str:
    while isinstance(function, functools.partial):
        function = function.func
    return str(getattr(function, "__name__", type(function).__name__))


def threads(workers: int | None) -> int:
    check_counts(workers=workers)
    return cores() if workers is None else max(workers, 1)


@dataclass(frozen=True)
class Recipe:
    """A sampler as plain data, from which any process can make it."""

    name: str
    length: float | None
    colony: int | None
    chain: bool
    takes: str
    timeout: float
    # Nothing for a built-in sampler. A function is pickled, unless it is to run in this process.
    function: bytes | Callable[..., object] | None = None
    numberings: Numberings = ()
    # Whether a function is given the weights of the edges. If not, they are dealt out after it.
    sees_weights: bool = True
    # If "auto" chose it: that choice in words, and packed.
    reason: str | None = None
    choice: bytes | None = None

    def resolved(self, space: _native.Space, seed: int, count: int, progress: bool) -> "Recipe":
        """What "auto" chooses for a space, on so many threads. Any other sampler stays as it is."""
        if self.name != "auto" or self.function is not None:
            return self
        if self.length is not None:
            raise ValueError('"auto" measures the length itself; leave out swaps_per_edge, or name a chain')
        name, length, reason, choice = run(
            lambda job: _native.choose_sampler(job, space, seed), count, progress
        )
        return replace(self, name=name, length=length, reason=reason, choice=choice)

    @classmethod
    def of(
        cls,
        sampler: Sampler,
        takes: str = "space",
        *,
        swaps_per_edge: float | None = None,
        colony: int | None = None,
        chain: bool = False,
        timeout: float = 60,
        workers: int | None = None,
        name: str | None = None,
    ) -> "Recipe":
        if takes is not GENERATOR:
            check_choice("takes", takes, TAKES)
        if not timeout > 0:
            raise ValueError(f"timeout must be a number of seconds above 0, not {timeout}")
        if isinstance(sampler, str):
            return cls(sampler, swaps_per_edge, colony, chain, takes, timeout)
        if not callable(sampler):
            raise TypeError(
                f"a sampler is a function or the name of a built-in one, not {type(sampler).__name__}"
            )
        name = name or name_of(sampler)
        if length := parameters(sampler).get("swaps_per_edge"):
            usual = length.default if isinstance(length.default, int | float) else _SWAPS_PER_EDGE
            swaps_per_edge = usual if swaps_per_edge is None else swaps_per_edge
        elif swaps_per_edge is not None:
            raise ValueError(f"swaps_per_edge reaches `{name}` only through a parameter of that name")
        if workers == 0:
            return cls(name, swaps_per_edge, None, chain, takes, timeout, sampler)
        payload = _pickling.dump(sampler, "workers=0 runs a sampler in this one")
        return cls(name, swaps_per_edge, None, chain, takes, timeout, payload)

    @contextlib.contextmanager
    def open(self, processes: int) -> Iterator[_native.Sampler]:
        if self.function is None:
            yield _native.Sampler.built_in(self.name, self.length, self.colony, self.chain)
        else:
            with self.drawer(processes) as drawer:
                yield _native.Sampler.function(self.name, drawer, self.length)

    @contextlib.contextmanager
    def drawer(self, processes: int) -> Iterator[WorkerPool | Drawer]:
        """What calls its function."""
        if callable(self.function):
            shared = Generators()
            with shared.restored():
                yield Drawer(
                    self.function, self.takes, self.chain, shared, self.numberings, self.sees_weights
                )
        else:
            setup = (self.function, self.takes, self.chain, self.numberings, self.sees_weights)
            with contextlib.closing(WorkerPool(setup, self.timeout, processes)) as pool:
                yield pool
