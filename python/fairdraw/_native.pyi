"""The compiled module, from python/src. Edges are pairs of little-endian 32-bit words, and reports JSON."""

from collections.abc import Callable, Generator, Mapping, Sequence
from os import PathLike
from typing import TypeAlias

VERSION: str

# Graphs end to end, with the number of edges and the log weight of each.
_Graphs: TypeAlias = tuple[bytes, list[int], list[float]]
_Values: TypeAlias = tuple[list[float], float]
_Summary: TypeAlias = tuple[str, list[list[float]], list[float]]
_Settings: TypeAlias = Mapping[str, object]

class Job:
    def __new__(cls, threads: int) -> Job: ...
    def cancel(self) -> None: ...
    def progress(self) -> tuple[str, int, int, list[str]]: ...

class Space:
    kind: str
    family: str
    nodes: int
    rows: int
    start: bytes
    is_observed: bool
    degrees: list[list[int]]
    options: tuple[bool, bool, bool, list[tuple[int, int]]]
    p: float | None
    spec: str
    @staticmethod
    def read(
        job: Job, argument: str, reading: _Settings
    ) -> tuple[Space, list[str] | None, list[tuple[str, bool]], bool]: ...
    @staticmethod
    def from_edges(
        name: str,
        kind: str,
        size: tuple[int, int],
        edges: bytes,
        options: tuple[bool, bool, bool],
        forbid: bytes,
        /,
    ) -> Space: ...

class Sampler:
    @staticmethod
    def built_in(name: str, swaps_per_edge: float | None, colony: int | None, chain: bool) -> Sampler: ...
    @staticmethod
    def function(name: str, drawer: object, length: float | None) -> Sampler: ...
    @staticmethod
    def default_name(space: Space) -> str: ...
    @staticmethod
    def default_chain_name(space: Space) -> str: ...
    @staticmethod
    def usual_names(space: Space) -> list[str]: ...

class Worker:
    def measure(self, job: Job, sampler: Sampler, share: bytes) -> bytes: ...

class NullTest:
    def __new__(
        cls, space: Space, sampler: Sampler, samples: int, seed: int, max_hours: float
    ) -> NullTest: ...
    def midpoint(self, job: Job) -> bytes: ...
    def graphs(self, job: Job, midpoint: bytes, part: tuple[int, int]) -> _Graphs: ...
    def measure(
        self, job: Job, midpoint: bytes, part: tuple[int, int], statistics: list[str]
    ) -> list[_Values]: ...
    def summarise(
        self, job: Job, midpoint: bytes, draws: list[_Values], statistics: list[str]
    ) -> _Summary: ...
    def summarise_values(
        self, job: Job, midpoint: bytes, draws: list[_Values], names: list[str], observed: list[float] | None
    ) -> _Summary: ...

def audit(
    job: Job,
    sampler: Sampler,
    spaces: Sequence[tuple[Space, list[str] | None]],
    settings: _Settings,
    send: Callable[[bytes], Generator[bytes | None]] | None,
) -> str: ...
def shrink(job: Job, sampler: Sampler, settings: _Settings) -> str: ...
def compare(job: Job, samplers: list[Sampler], space: Space, settings: _Settings) -> str: ...
def mixing(job: Job, sampler: Sampler, space: Space, settings: _Settings) -> str: ...
def count(job: Job, space: Space, connected: bool, limits: tuple[int | None, int | None]) -> bytes: ...
def share_size(space: Space, samples: int) -> int: ...
def sample(
    job: Job, sampler: Sampler, space: Space, samples: int, seed: int, part: tuple[int, int]
) -> _Graphs: ...
def render(json: str, view: str) -> str: ...
def save(json: str, folder: PathLike[str]) -> str: ...
def load(path: str | PathLike[str]) -> str: ...
def command(arguments: list[str]) -> int: ...
