"""Finds the random generators that a user's function can reach, and seeds them.

Without that, every process's copy of `rng = default_rng(1)` would give the same numbers, and a sound sampler
would seem to repeat itself.
"""

import contextlib
import gc
import os
import random
import site
import sys
import sysconfig
import zlib
from collections import deque
from collections.abc import Iterable, Iterator
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

TYPES = (random.Random, np.random.BitGenerator, np.random.SeedSequence)
# The search ends after so many objects, and passes over a longer list or dictionary, which holds data.
_MOST_OBJECTS = 50_000
_MOST_ITEMS = 2_000
_PLAIN = (type(None), bool, int, float, str, bytes)


def is_users(module: ModuleType | None) -> bool:
    """Whether it is a file of the user's own, which a worker may lack, or should not run again."""
    file = vars(module).get("__file__") if isinstance(module, ModuleType) else None
    installed = (sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages())
    return isinstance(file, str) and file.endswith(".py") and not file.startswith(installed)


def _is_a(value: object, types: type | tuple[type, ...]) -> bool:
    """`isinstance`, but a proxy is not asked what it stands for."""
    return issubclass(type(value), types)


def _parts(value: Any, libraries: set[str]) -> Iterable[tuple[object, object]]:
    """What an object holds, each under a key. The code of libraries is not entered."""
    if _is_a(value, ModuleType) or (_is_a(value, (dict, list, tuple, set)) and len(value) > _MOST_ITEMS):
        return ()
    if _is_a(value, FunctionType):
        own = {} if value.__globals__.get("__name__") in libraries else value.__globals__
        return enumerate([value.__closure__, value.__defaults__, value.__kwdefaults__, vars(value), own])
    if _is_a(value, type):
        return () if vars(value).get("__module__", "builtins") in libraries else list(vars(value).items())
    if _is_a(value, dict):
        items = enumerate(list(dict.items(value)))
        return [(key if _is_a(key, str) else at, item) for at, (key, item) in items if key != "__builtins__"]
    return enumerate(gc.get_referents(value))


def _search(function: object) -> Iterator[tuple[str, Any]]:
    """Each generator and the way to it: from the function, the user's modules, or the top of any other."""
    modules = sorted((name, it) for name, it in sys.modules.copy().items() if _is_a(it, ModuleType))
    own = os.path.dirname(__file__)
    users = {name for name, it in modules if is_users(it) and not str(it.__file__).startswith(own)}
    libraries = {name for name, _ in modules} - users - {"__main__"}
    queue: deque[tuple[str, object]] = deque([("", function)])
    holders = (*TYPES, np.random.Generator, np.random.RandomState)
    for name, module in modules:
        items = vars(module).copy().items()
        queue += [(f"{name}.{key}", it) for key, it in items if name in users or _is_a(it, holders)]
    # The shared generators are seeded by name.
    shared = (vars(random)["_inst"], vars(np.random.mtrand)["_rand"], vars(sys.modules["builtins"]))
    seen: dict[int, object] = {id(it): it for it in shared}
    while queue and len(seen) < _MOST_OBJECTS:
        path, value = queue.popleft()
        if id(value) in seen or _is_a(value, (*_PLAIN, random.SystemRandom)):
            continue
        seen[id(value)] = value
        if _is_a(value, TYPES):
            yield path, value
        else:
            queue += [(f"{path}.{key}", part) for key, part in _parts(value, libraries)]


def _state(generator: Any) -> Any:
    return generator.state if _is_a(generator, np.random.SeedSequence) else generator.__reduce__()[2]


class Generators:
    """Those of one function: the shared ones of `random` and NumPy, some that are known, and any found."""

    def __init__(self, function: object = None, known: Iterable[Any] = ()) -> None:
        self._function, self._known = function, dict(enumerate(known, start=1))
        self._found: dict[int, Any] = {}
        self.search()

    def search(self) -> bool:
        """Looks for them again, and says whether any is new."""
        known, before = {id(it) for it in self._known.values()}, {id(it) for it in self._found.values()}
        found = () if self._function is None else _search(self._function)
        # A key that follows from the way to a generator is the same in every process.
        new = {
            1 << 32 | zlib.crc32(path.encode(errors="replace")): it
            for path, it in found
            if id(it) not in known
        }
        is_new = any(id(it) not in before for it in new.values())
        self._found = new
        return is_new

    def seed(self, seed: int) -> None:
        random.seed(seed)
        np.random.seed(seed)
        for key, generator in (self._known | self._found).items():
            if _is_a(generator, random.Random):
                generator.seed(key << 32 | seed)
            else:
                # That also replaces the sequence from which `spawn` makes its children.
                type(generator).__init__(generator, [seed, key])

    @contextlib.contextmanager
    def restored(self) -> Iterator[None]:
        """Leaves them all as it found them."""
        shared = random.getstate(), np.random.get_state()
        own = [(generator, _state(generator)) for generator in (self._known | self._found).values()]
        try:
            yield
        finally:
            random.setstate(shared[0])
            np.random.set_state(shared[1])
            for generator, state in own:
                if _is_a(generator, np.random.SeedSequence):
                    type(generator).__init__(generator, **state)
                else:
                    generator.__setstate__(state)
