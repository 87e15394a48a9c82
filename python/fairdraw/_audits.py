"""The tests of a sampler."""

import contextlib
import json
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Unpack

from fairdraw import _native, _null_models
from fairdraw._errors import SamplerError, UntestedWarning, check_counts, warn
from fairdraw._executors import AnyExecutor, ExecutorClient
from fairdraw._jobs import cores, run
from fairdraw._network import Kind, Law, Reading, numberings, read
from fairdraw._reports import AuditReport, ComparisonReport, ShrinkReport
from fairdraw._sampler_calls import parameters
from fairdraw._samplers import Recipe, Sampler, Takes, threads

# How many shares an executor has at one time, unless `workers` says otherwise.
_SHARES_AWAY = 64
# The keywords of `audit` that do not change its result.
_INCIDENTAL = ("executor", "workers", "progress", "time")


@dataclass(frozen=True)
class _AuditTask:
    recipe: Recipe
    # In the place of each space that was named: itself, if its law has a function of the user's.
    laws: list[_native.Space | None]

    @contextlib.contextmanager
    def open(self) -> Iterator[Callable[[bytes], bytes]]:
        worker = _native.Worker()
        # The executor decides how many shares run at once.
        with self.recipe.open(processes=1 << 16) as sampler:
            yield lambda share: run(lambda job: worker.measure(job, sampler, share, self.laws))


def _listed(names: str | Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _call(sampler: Sampler, spaces: Sequence[Any], keywords: Mapping[str, Any]) -> str:
    """The call of `audit` with these arguments, less the keywords that have their defaults."""
    defaults = {name: parameter.default for name, parameter in parameters(audit).items()}
    name = getattr(sampler, "__name__", "")
    words = [repr(sampler) if isinstance(sampler, str) else name if name.isidentifier() else "sampler"]
    words += [
        repr(os.fspath(space))
        if isinstance(space, str | os.PathLike)
        else "law"
        if isinstance(space, Law)
        else "network"
        for space in spaces
    ]
    for key, value in keywords.items():
        if key in ("forbid", "strata") and not isinstance(value, str):
            words.append(f"{key}={key}")
        elif key == "seed" or (key not in _INCIDENTAL and value != defaults.get(key)):
            words.append(f"{key}={value!r}")
    return f"fairdraw.audit({', '.join(words)})"


def audit(
    sampler: Sampler,
    *spaces: Any,
    takes: Takes = "space",
    kinds: Kind | Sequence[Kind] | None = None,
    family: str | Sequence[str] = (),
    battery: Literal["quick", "standard", "deep"] | None = None,
    max_nodes: int | None = None,
    connected: bool = False,
    samples: int | None = None,
    alpha: float = 0.001,
    detect: float | None = None,
    time: float | None = None,
    looks: int | None = None,
    chain: bool = False,
    swaps_per_edge: float | None = None,
    colony: int | None = None,
    seed: int = 1,
    timeout: float = 60,
    executor: AnyExecutor | None = None,
    workers: int | None = None,
    progress: bool = True,
    **reading: Unpack[Reading],
) -> AuditReport:
    """Tests whether a sampler draws each graph as often as it should.

    Whatever is wrong with the sampler is a verdict, also an exception, a hang or a crash of the interpreter.

    Args:
        sampler: A function, or the name of a built-in sampler. A function is called once for each draw, with
            a fresh `seed` if it has a parameter of that name. It returns a networkx, igraph, rustworkx or
            NetworKit graph, a matrix or a list of edges, with nodes numbered from 0; or it changes its
            argument and returns None.
        *spaces: Specs such as "undirected:2x6", laws, networks or paths. With none, a battery is run.
        takes: What the function is given: a `Space`, the "degrees", or the start graph as "networkx",
            "igraph" or a NumPy "matrix".
        kinds: The kinds of space that the sampler supports; the battery's others are left out.
        family: Runs the battery of these families, such as "gnp", "tree" or "stubs".
        battery: How thorough the battery is. The default is "standard".
        max_nodes: Leaves out the battery's spaces with more nodes.
        connected: Whether the sampler should draw only connected graphs.
        samples: The draws on each space, but for a battery's large ones.
        alpha: The most that the chance may be that a correct sampler fails.
        detect: Draws on until a bias of this size is ruled out.
        time: Draws on for so many seconds.
        looks: Repeats a timed run without a clock; the report has the number.
        chain: Gives each call the graph that the call before returned, and judges where this settles.
        swaps_per_edge: The length of a built-in chain, or of a function with a parameter of that name.
        colony: The size of the colony of the built-in "winners".
        seed: Gives the same report with any workers or executor, unless the sampler is too slow somewhere.
        timeout: The seconds that one draw may take.
        executor: A `concurrent.futures.Executor` or Dask client, whose workers draw and measure the graphs.
        workers: The number of processes, by default one a core; 0 calls the function in this one, where a
            debugger works but a hang or a crash is not caught. With an executor, its tasks at one time.
        progress: Whether a long run shows how far it is.
        **reading: How a network is read, and its null model; see `Reading`. The spaces of a battery, and
            specs, get made-up signs and weights. A function is given those on its graph, as "type" and
            "weight", and returns them with its own.

    Example:
        >>> audit("matching", "hub-toy", samples=20_000).verdict
        'biased'
    """
    keywords = {
        name: value for name, value in locals().items() if name not in ("sampler", "spaces", "reading")
    }
    check_counts(samples=samples, seed=seed, max_nodes=max_nodes, looks=looks)
    if executor is not None and workers == 0:
        raise ValueError("workers=0 keeps the sampler in this process, so it cannot go with an executor")
    if not spaces and (unused := reading.keys() - {"kind", "null", "types", "weights", "tolerance"}):
        raise TypeError(f"got the keyword argument {min(unused)!r}, which is unknown or needs a network")
    has_model = _null_models.is_asked(reading)
    networks = [read(space, reading, False, connected and has_model, int(seed)) for space in spaces]
    recipe = Recipe.of(
        sampler,
        takes,
        swaps_per_edge=swaps_per_edge,
        colony=colony,
        chain=chain,
        timeout=timeout,
        workers=workers,
    )
    recipe = replace(recipe, numberings=numberings(spaces))
    wanted = reading.get("kind") if kinds is None else kinds
    settings = keywords | {
        "battery": battery or ("standard" if family or not spaces else None),
        "families": _listed(family),
        "kinds": None if wanted is None else _listed(wanted),
        "null_model": _null_models.settings(reading, connected, int(seed)) if has_model else None,
    }
    named = [(network.space, network.labels) for network in networks]

    def attempt(executor: AnyExecutor | None, workers: int | None) -> Any:
        with contextlib.ExitStack() as stack:
            send, count = None, threads(workers)
            if executor is not None:
                task = _AuditTask(recipe, [space if space.is_stated else None for space, _ in named])
                client = stack.enter_context(contextlib.closing(ExecutorClient(executor, task)))
                send, count = client.send, workers or _SHARES_AWAY
            native = stack.enter_context(recipe.open(count if executor is None else cores()))
            return json.loads(
                run(lambda job: _native.audit(job, native, named, settings, send), count, progress)
            )

    data = attempt(executor, workers)
    is_copied = isinstance(recipe.function, bytes) and (executor is not None or threads(workers) > 1)
    if is_copied and data["cause"] == "seed-reused":
        # Copies of a source of randomness that cannot be seeded repeat each other. In one process it runs on.
        data = attempt(None, 1)
    data["reproduce"] = _call(sampler, spaces, {**keywords, **reading, "looks": data["looks"]})
    notes = [note for network in networks for note in network.notes]
    return AuditReport(data | ({"notes": notes} if notes else {}))


class _AuditKeywords(Reading, total=False):
    """The keywords of `audit`."""

    takes: Takes
    kinds: Kind | Sequence[Kind] | None
    family: str | Sequence[str]
    battery: Literal["quick", "standard", "deep"] | None
    max_nodes: int | None
    connected: bool
    samples: int | None
    alpha: float
    detect: float | None
    time: float | None
    looks: int | None
    chain: bool
    swaps_per_edge: float | None
    colony: int | None
    seed: int
    timeout: float
    executor: AnyExecutor | None
    workers: int | None
    progress: bool


def assert_uniform(sampler: Sampler, *spaces: Any, **keywords: Unpack[_AuditKeywords]) -> None:
    """Raises AssertionError, with the diagnosis, unless the sampler passes an audit.

    It takes the arguments of `audit`, but its battery is "quick". The seed is fixed, so the test does not
    flicker, and a correct sampler fails with a chance below 1 in 1,000. An inconclusive audit fails too.
    If the sampler declines a space, gives up or is too slow, an `UntestedWarning` says what went untested.

    Example:
        >>> assert_uniform("curveball", kinds=["undirected"])
    """
    __tracebackhide__ = True
    if keywords.get("battery") is None and (keywords.get("family") or not spaces):
        keywords["battery"] = "quick"
    report = audit(sampler, *spaces, **keywords)
    if not report.passed:
        data = report.to_dict()
        data["reproduce"] = report.reproduce.replace("fairdraw.audit", "fairdraw.assert_uniform", 1)
        # One screen has no room for a whole traceback.
        crashes = (SamplerError(space.message) for space in report.spaces if space.verdict == "crashed")
        raise AssertionError("\n" + AuditReport(data).brief().rstrip()) from next(crashes, None)
    if untested := report.untested():
        warn(untested, UntestedWarning)


def shrink(
    sampler: Sampler,
    *,
    takes: Takes = "space",
    kind: Kind | None = None,
    family: str = "simple",
    min_nodes: int = 2,
    max_nodes: int | None = None,
    connected: bool = False,
    samples: int = 10_000,
    alpha: float = 0.001,
    swaps_per_edge: float | None = None,
    seed: int = 1,
    timeout: float = 60,
    workers: int | None = None,
    progress: bool = True,
) -> ShrinkReport:
    """Finds the smallest space on which a sampler fails.

    Args:
        kind: Searches only this kind of space.
        family: Searches this family, such as "gnp" or "multi".
        min_nodes: The fewest nodes.
        max_nodes: The most nodes; from 4 to 7 by default, by kind and family.
        samples: The draws that screen each space. Four times as many confirm a failure.

    The other arguments are those of `audit`.

    Example:
        >>> shrink("switching", kind="directed", samples=1000).space
        'directed:1x3/1x3'
    """
    settings = dict(locals())
    check_counts(samples=samples, seed=seed, min_nodes=min_nodes, max_nodes=max_nodes)
    recipe = Recipe.of(sampler, takes, swaps_per_edge=swaps_per_edge, timeout=timeout, workers=workers)
    with recipe.open(threads(workers)) as native:
        data = json.loads(run(lambda job: _native.shrink(job, native, settings), threads(workers), progress))
    if found := data["confirmation"]:
        own = {name: settings[name] for name in ("takes", "connected", "swaps_per_edge", "timeout")}
        again = {"samples": 4 * samples, "alpha": found["alpha"], "seed": found["seed"]}
        found["reproduce"] = _call(sampler, [data["space"]], own | again)
    return ShrinkReport(data)


def compare(
    space: Any,
    samplers: Sequence[Sampler] | Mapping[str, Callable[..., object]] | None = None,
    *,
    takes: Takes | Sequence[Takes] = "space",
    connected: bool = False,
    samples: int | None = None,
    alpha: float = 0.001,
    rank: bool = False,
    epsilon: float | None = None,
    swaps_per_edge: float | None = None,
    seed: int = 1,
    timeout: float = 60,
    workers: int | None = None,
    progress: bool = True,
    **reading: Unpack[Reading],
) -> ComparisonReport:
    """Audits several samplers on one space, and can rank them by speed at equal bias.

    Args:
        space: A spec, a network or a path.
        samplers: Functions and names of built-in samplers, or functions by the names to show. The default is
            the three of Milo et al. (2003), or those that know the space's family.
        takes: As for `audit`: one for all the samplers, or one for each.
        samples: The draws of each sampler; 100,000 by default, on a space that can be listed.
        rank: Whether to time one independent draw within a bias of `epsilon`. Timings vary from run to run.
        epsilon: That bias, by default 0.01. It implies `rank`.

    The other arguments are those of `audit`.

    Example:
        >>> compare("hub-toy", ["switching", "matching"], samples=20_000)["matching"].verdict
        'biased'
    """
    check_counts(samples=samples, seed=seed)
    network = read(space, reading, warns_of_weights=False)
    if samplers is None:
        samplers = _native.Sampler.usual_names(network.space)
    if isinstance(samplers, str) or callable(samplers) or not samplers:
        raise TypeError("samplers must be a list or a dictionary of samplers, with at least one")
    named: list[tuple[str | None, Sampler]]
    named = list(samplers.items()) if isinstance(samplers, Mapping) else [(None, each) for each in samplers]
    forms = [takes] * len(named) if isinstance(takes, str) else takes
    if len(forms) != len(named):
        raise ValueError(f"takes has {len(forms)} entries for {len(named)} samplers")
    epsilon = 0.01 if rank and epsilon is None else epsilon
    settings = {"names": network.labels, "connected": connected, "samples": samples, "epsilon": epsilon}
    settings |= {"alpha": alpha, "seed": seed}
    with contextlib.ExitStack() as stack:
        natives = []
        for (name, sampler), form in zip(named, forms, strict=True):
            length = (
                swaps_per_edge
                if isinstance(sampler, str) or "swaps_per_edge" in parameters(sampler)
                else None
            )
            recipe = Recipe.of(
                sampler, form, swaps_per_edge=length, timeout=timeout, workers=workers, name=name
            )
            natives.append(stack.enter_context(recipe.open(threads(workers))))
        text = run(
            lambda job: _native.compare(job, natives, network.space, settings), threads(workers), progress
        )
    return ComparisonReport._of(text, network.notes)
