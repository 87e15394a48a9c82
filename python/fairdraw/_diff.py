"""The tests of a generator that need no law: against another, against its symmetry, against its snapshot."""

import contextlib
import json
import os
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, TypeAlias, TypedDict, Unpack

from fairdraw import _native
from fairdraw._edges import Shape, unpacked
from fairdraw._errors import check_choice, check_counts, warn
from fairdraw._executors import AnyExecutor, ExecutorClient
from fairdraw._generators import Generators
from fairdraw._jobs import run
from fairdraw._network import Law, numberings, read
from fairdraw._reports import DiffReport
from fairdraw._sampler_calls import GENERATOR, Chunk, parameters
from fairdraw._samplers import Recipe, name_of, threads

# A function of `seed` or of nothing, a law, a spec, or the path of a file of samples.
Source: TypeAlias = Callable[..., object] | Law | str | os.PathLike[str]
_Statistic: TypeAlias = Callable[[Any], float]

# How many batches an executor has at one time, unless `workers` says otherwise.
_BATCHES_AWAY = 16
_MEASURES = ("same", "edges", "networkx", "igraph", "matrix")


class Comparing(TypedDict, total=False):
    """The keywords that `diff`, `symmetry` and their assertions share.

    Attributes:
        samples: The most draws of each generator. The default is 4,096, and down to 64 as the graphs grow; of
            a file, all. A run ends sooner once the shapes of the graphs differ.
        alpha: The most that the chance may be that equal laws are said to differ; by default 0.001.
        time: Draws on for so many seconds.
        seed: Gives the same report with any workers or executor; by default 1.
        kind: How to read bare lists of edges: "directed", or "undirected", which ignores every direction.
        statistics: Functions of one graph that are compared too: a list, or a dictionary by their names.
        measures: The type of graph that they get. The default, "same", is a networkx or igraph graph or a
            matrix if the first function returns one, and else "edges": an array with a row for each.
        timeout: The seconds that one draw may take; by default 60.
        executor: A `concurrent.futures.Executor` or Dask client, whose workers draw the graphs.
        workers: The number of processes, by default one a core; 0 calls the functions in this one.
        progress: Whether a long run shows how far it is.
    """

    samples: int | None
    alpha: float
    time: float | None
    seed: int
    kind: Literal["undirected", "directed"] | None
    statistics: Sequence[_Statistic] | Mapping[str, _Statistic]
    measures: Literal["same", "edges", "networkx", "igraph", "matrix"]
    timeout: float
    executor: AnyExecutor | None
    workers: int | None
    progress: bool


@dataclass(frozen=True)
class _DrawTask:
    recipe: Recipe

    @contextlib.contextmanager
    def open(self) -> Iterator[Callable[[Any], list[Chunk]]]:
        # The executor decides how many batches run at once.
        with self.recipe.drawer(processes=1 << 16) as drawer:
            yield lambda request: [chunk for chunk in drawer.draw(*request) if chunk != Chunk()]


class _Drawer:
    """Draws from a function, here or on an executor, and notes the type of its graphs."""

    def __init__(self, recipe: Recipe, executor: AnyExecutor | None, processes: int) -> None:
        self._stack, self.form = contextlib.ExitStack(), ""
        self._client = None if executor is None else ExecutorClient(executor, _DrawTask(recipe))
        if self._client:
            self._stack.callback(self._client.close)
        else:
            self._local: Any = self._stack.enter_context(recipe.drawer(processes))

    def close(self) -> None:
        self._stack.close()

    def draw(self, *request: Any) -> Generator[Chunk, None, None]:
        answers = self._client.send(request) if self._client else self._local.draw(*request)
        with contextlib.closing(answers):
            for answer in answers:
                for chunk in answer if isinstance(answer, list) else [answer or Chunk()]:
                    self.form = self.form or chunk.form
                    yield chunk


class _Run(contextlib.ExitStack):
    """The settings of one comparison, and the processes that it starts."""

    def __init__(self, keywords: Comparing, labelled: bool = True, sources: Iterable[Source] = ()) -> None:
        super().__init__()
        self._numberings = numberings(sources)
        if unknown := keywords.keys() - Comparing.__annotations__.keys():
            raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
        self._keywords, self._drawers = keywords, list[_Drawer]()
        kind, workers = keywords.get("kind"), keywords.get("workers")
        check_counts(samples=keywords.get("samples"), seed=keywords.get("seed"))
        check_choice("kind", kind, (None, "undirected", "directed"))
        check_choice("measures", keywords.get("measures", "same"), _MEASURES)
        self._executor, self._threads = keywords.get("executor"), threads(workers)
        if self._executor is not None and workers == 0:
            raise ValueError(
                "workers=0 keeps the generator in this process, so it cannot go with an executor"
            )
        if self._executor is not None:
            self._threads = workers or _BATCHES_AWAY
        own = keywords.get("statistics", ())
        named = own.items() if isinstance(own, Mapping) else [(name_of(each), each) for each in own]
        self.settings = {"samples": None, "alpha": 0.001, "time": None, "seed": 1, **keywords} | {
            "labelled": labelled,
            "directed": None if kind is None else kind == "directed",
            "statistics": [(str(name), partial(self._measure, function)) for name, function in named],
        }

    def _measure(self, function: _Statistic, edges: bytes, nodes: int, directed: bool) -> float:
        pairs, form = unpacked(edges), str(self._keywords.get("measures", "same"))
        if form == "same":
            form = next((drawer.form for drawer in self._drawers if drawer.form), "edges")
        has_repeats = bool((pairs[1:] == pairs[:-1]).all(axis=1).any())
        return float(
            function(
                Shape("directed" if directed else "undirected", nodes, 0, has_repeats).build(form, pairs)
            )
        )

    def generator(self, source: Source, setting: object = ()) -> _native.Generator:
        if isinstance(source, Law) or (isinstance(source, str) and _native.is_spec(source)):
            return _native.Generator.space(read(source, {}).space)
        if isinstance(source, str | os.PathLike):
            return _native.Generator.file(source)
        if not callable(source):
            raise TypeError(
                f"a generator is a function, a law, a spec or a path, not {type(source).__name__}"
            )
        name, function = name_of(source), source
        if isinstance(setting, Mapping):
            function = partial(source, **setting)
        elif setting != ():
            function = partial(source, *(setting if isinstance(setting, tuple) else [setting]))
        for parameter in parameters(function).values():
            is_single = parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
            if is_single and parameter.default is parameter.empty and parameter.name != "seed":
                raise TypeError(
                    f"`{name}` needs the argument {parameter.name!r}; a generator is a function of `seed` or "
                    "of nothing, so give the others through a lambda or `settings`"
                )
        timeout, workers = self._keywords.get("timeout", 60), self._keywords.get("workers")
        recipe = Recipe.of(function, GENERATOR, timeout=timeout, workers=workers, name=name)
        if workers == 0 and not self._drawers:
            # The functions seed the shared generators, and are not closed in the reverse of their order.
            self.enter_context(Generators().restored())
        self._drawers.append(
            drawer := _Drawer(replace(recipe, numberings=self._numberings), self._executor, self._threads)
        )
        self.callback(drawer.close)
        return _native.Generator.function(name, drawer)

    def run(self, work: Callable[[_native.Job], Any]) -> Any:
        return run(work, self._threads, self._keywords.get("progress", True))

    def report(self, work: Callable[[_native.Job], str], call: str, words: list[str]) -> DiffReport:
        data = json.loads(self.run(work))
        given: dict[str, object] = {**self._keywords, "seed": data["seed"]}
        if given.pop("time", None) is not None:
            given["samples"] = data["drawn"]
        for name, value in given.items():
            if name not in ("executor", "workers", "progress"):
                words.append(f"{name}={name if name == 'statistics' else repr(value)}")
        return DiffReport(data | {"reproduce": f"fairdraw.{call}({', '.join(words)})"})


def _word(source: Source, otherwise: str) -> str:
    if isinstance(source, str | os.PathLike):
        return repr(os.fspath(source))
    name = getattr(source, "__name__", "")
    return name if name.isidentifier() else otherwise


def _shown(setting: object) -> str:
    if isinstance(setting, Mapping):
        return ", ".join(f"{name}={value!r}" for name, value in setting.items()) or "the defaults"
    return repr(setting)


def diff(
    a: Source,
    b: Source,
    *,
    labelled: bool = True,
    settings: Iterable[object] | None = None,
    **keywords: Unpack[Comparing],
) -> DiffReport:
    """Tests whether two generators have the same law. Neither need be known to be right.

    A generator that raises, hangs or crashes is a `SamplerError`.

    Args:
        a: A function of `seed` or of nothing, which returns a networkx, igraph, rustworkx or NetworKit
            graph, a matrix or a list of edges. Nodes that are not whole numbers are numbered in sorted order.
            Or a law or a spec, which fairdraw draws from; or the path of a file of samples.
        b: The same.
        labelled: Whether the numbers of the nodes matter.
        settings: Arguments for both functions: each a dictionary of keywords, a tuple, or one value. The
            settings share alpha, and the report leads with the smallest that differs.
        **keywords: See `Comparing`.

    Example:
        >>> diff("gnp:20,0.2", "gnm:20,38").verdict
        'differs'
    """
    each = [()] if settings is None else list(settings)
    if settings is not None and not (callable(a) and callable(b)):
        raise TypeError("settings are arguments, so both generators must be functions")
    if not (callable(a) or isinstance(a, Law)) and a == b and not _native.is_spec(os.fspath(a)):
        raise ValueError(f"{a} is both generators, and would only be compared with itself")
    words = [_word(a, "a"), _word(b, "b"), *["labelled=False"] * (not labelled)]
    words += [] if settings is None else [f"settings={each!r}"]
    with _Run(keywords, labelled, (a, b)) as comparison:
        pairs = [
            ("" if settings is None else _shown(it), comparison.generator(a, it), comparison.generator(b, it))
            for it in each
        ]
        return comparison.report(lambda job: _native.diff(job, pairs, comparison.settings), "diff", words)


def _lists(name: str, given: Iterable[Any]) -> list[list[int]]:
    """Lists of node numbers, or one such list."""
    items = list(given)
    lists = [list(it) for it in items] if all(isinstance(it, Iterable) for it in items) else [items]
    for node in (node for nodes in lists for node in nodes):
        if not hasattr(node, "__index__") or not 0 <= node < 2**32:
            raise ValueError(f"{name} takes lists of node numbers from 0, and {node!r} is none")
    return [[int(node) for node in nodes] for nodes in lists]


def symmetry(
    generator: Source,
    alike: Iterable[Iterable[int]] | Iterable[int] = (),
    permutations: Iterable[Iterable[int]] | Iterable[int] = (),
    **keywords: Unpack[Comparing],
) -> DiffReport:
    """Tests whether a generator treats alike the nodes that it should.

    Args:
        generator: As for `diff`.
        alike: Sets of nodes, within each of which any exchange should change nothing.
        permutations: Renumberings that should change nothing, such as a rotation or a reflection. Each lists
            the new number of every node.
        **keywords: See `Comparing`.

    Example:
        >>> symmetry("sbm:2,3/0.5,0.1/0.1,0.7", alike=[[0, 1], [2, 3, 4]]).verdict
        'pass'
    """
    sets, orders = _lists("alike", alike), _lists("permutations", permutations)
    claim = {"alike": sets, "permutations": orders}
    words = [_word(generator, "generator")]
    words += [f"{name}={lists if len(repr(lists)) < 80 else name}" for name, lists in claim.items() if lists]
    with _Run(keywords) as comparison:
        native = comparison.generator(generator)
        work = partial(
            _native.symmetry, generator=native, alike=sets, permutations=orders, settings=comparison.settings
        )
        return comparison.report(work, "symmetry", words)


def _assert_passes(report: DiffReport, advice: str = "") -> None:
    __tracebackhide__ = True
    if not report.passed:
        raise AssertionError(f"\n{report}{advice}")


def assert_same_law(
    a: Source,
    b: Source,
    *,
    labelled: bool = True,
    settings: Iterable[object] | None = None,
    **keywords: Unpack[Comparing],
) -> None:
    """Raises AssertionError, with what differs, unless two generators pass `diff`.

    The seed is fixed, so the test does not flicker, and equal laws fail with a chance below 1 in 1,000.
    """
    __tracebackhide__ = True
    _assert_passes(diff(a, b, labelled=labelled, settings=settings, **keywords))


def assert_symmetric(
    generator: Source,
    alike: Iterable[Iterable[int]] | Iterable[int] = (),
    permutations: Iterable[Iterable[int]] | Iterable[int] = (),
    **keywords: Unpack[Comparing],
) -> None:
    """Raises AssertionError, with what differs, unless a generator passes `symmetry`."""
    __tracebackhide__ = True
    _assert_passes(symmetry(generator, alike, permutations, **keywords))


def assert_law_snapshot(
    generator: Source,
    path: str | os.PathLike[str],
    *,
    update: bool = False,
    labelled: bool = True,
    **keywords: Unpack[Comparing],
) -> None:
    """Raises AssertionError unless a generator has the law of its snapshot. Other random numbers pass.

    The snapshot is a small file of draws, such as "tests/grow.jsonl.gz"; commit it. It is written if it is
    missing, but never where the variable `CI` is set.

    Args:
        update: Replaces the snapshot, as does the variable `FAIRDRAW_UPDATE_SNAPSHOTS=1`.

    The other arguments are those of `diff`.
    """
    __tracebackhide__ = True
    with _Run(keywords) as writing:
        native = writing.generator(generator)
        if writing.run(lambda job: _native.write_snapshot(job, native, path, update, writing.settings)):
            warn(f"wrote the snapshot {os.fspath(path)}; keep it with your tests")
    advice = (
        "\n\nA is the snapshot. If the law was meant to change, run once with FAIRDRAW_UPDATE_SNAPSHOTS=1."
    )
    _assert_passes(diff(path, generator, labelled=labelled, **keywords), advice)
