"""Carries a user's function to another process, along with a way to seed the generators that it holds."""

import contextlib
import functools
import io
import linecache
import marshal
import os
import pickle
import random
import site
import sys
import sysconfig
import threading
from collections.abc import Callable
from types import CodeType, ModuleType
from typing import Any

import numpy as np

_GENERATORS = (random.Random, np.random.BitGenerator)
# cloudpickle's list of modules that go by value belongs to the whole process.
_BY_VALUE = threading.Lock()


def module_of(function: object) -> ModuleType | None:
    while isinstance(function, functools.partial):
        function = function.func
    return sys.modules.get(getattr(function, "__module__", None) or "")


def _is_users(module: ModuleType | None) -> bool:
    """Whether it is a file of the user's own, which a worker may lack, or should not run again."""
    file = getattr(module, "__file__", None) or ""
    installed = (sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages())
    return file.endswith(".py") and not file.startswith(installed)


def _dump(function: object) -> bytes:
    import cloudpickle

    generators, files = [], set()

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: object) -> object:
            if isinstance(value, random.SystemRandom):
                return random.SystemRandom, ()
            if isinstance(value, CodeType):
                # cloudpickle would drop the name of the file, which a traceback needs.
                files.add(value.co_filename)
                return marshal.loads, (marshal.dumps(value),)
            if isinstance(value, _GENERATORS):
                generators.append(value)
            return super().reducer_override(value)

    file = io.BytesIO()
    pickler = Pickler(file)
    pickler.dump(function)
    # A pickler remembers what it has written, so these come out as the very objects in the function.
    pickler.dump(generators.copy())
    # The text of a notebook's cell is in no file.
    pickler.dump({name: linecache.getlines(name) for name in files if not os.path.exists(name)})
    return file.getvalue()


def dump(function: object, advice: str) -> bytes:
    """A function with all that it refers to. One from the user's own module goes by value if it can."""
    import cloudpickle

    module = module_of(function)
    with _BY_VALUE:
        if (
            module
            and _is_users(module)
            and module.__name__ not in cloudpickle.list_registry_pickle_by_value()
        ):
            cloudpickle.register_pickle_by_value(module)
            try:
                with contextlib.suppress(Exception):
                    return _dump(function)
            finally:
                cloudpickle.unregister_pickle_by_value(module)
        try:
            return _dump(function)
        except Exception as error:
            raise TypeError(f"{function!r} cannot be sent to another process: {error}; {advice}") from error


def load(payload: bytes) -> tuple[Any, Callable[[int], None]]:
    """The function, and what seeds the generators that it holds.

    Without that, every copy of `rng = default_rng()` would give the same numbers, and a sound sampler would
    seem to repeat itself.
    """
    unpickler = pickle.Unpickler(io.BytesIO(payload))
    function, generators = unpickler.load(), unpickler.load()
    for name, lines in unpickler.load().items():
        linecache.cache.setdefault(name, (len(lines), None, lines, name))
    # A function that came by name has its generators in its module.
    for value in getattr(function, "__globals__", {}).values():
        value = getattr(value, "bit_generator", value) if isinstance(value, np.random.Generator) else value
        generators += [value._bit_generator] if isinstance(value, np.random.RandomState) else []
        generators += [value] if isinstance(value, _GENERATORS) else []

    def seed_all(seed: int) -> None:
        for number, generator in enumerate(generators, start=1):
            if isinstance(generator, random.Random):
                generator.seed(number << 32 | seed)
            else:
                generator.state = type(generator)([seed, number]).state

    return function, seed_all
