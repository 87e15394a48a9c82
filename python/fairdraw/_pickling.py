"""Carries a user's function to another process, along with a way to seed the generators that it holds."""

import contextlib
import functools
import io
import linecache
import marshal
import os
import pickle
import random
import sys
import threading
from types import CodeType, ModuleType
from typing import Any

import numpy as np

from fairdraw._generators import Generators, is_users

_GENERATORS = (random.Random, np.random.BitGenerator)
_CACHED: Any = type(functools.cache(len))
# cloudpickle's list of modules that go by value belongs to the whole process.
_BY_VALUE = threading.Lock()


def module_of(function: object) -> ModuleType | None:
    while isinstance(function, functools.partial):
        function = function.func
    return sys.modules.get(getattr(function, "__module__", None) or "")


def _goes_by_value(module: str) -> bool:
    import cloudpickle

    return module == "__main__" or module in cloudpickle.list_registry_pickle_by_value()


def _cached(function: Any, parameters: dict[str, Any]) -> object:
    return functools.lru_cache(**parameters)(function)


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
            if isinstance(value, _CACHED) and _goes_by_value(value.__module__):
                # Pickle would send its name, which the other process may not know.
                return _cached, (value.__wrapped__, value.cache_parameters())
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
        if module and is_users(module) and module.__name__ not in cloudpickle.list_registry_pickle_by_value():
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


def load(payload: bytes) -> tuple[Any, Generators]:
    """The function, and the generators that it can reach."""
    unpickler = pickle.Unpickler(io.BytesIO(payload))
    function, generators = unpickler.load(), unpickler.load()
    for name, lines in unpickler.load().items():
        linecache.cache.setdefault(name, (len(lines), None, lines, name))
    # A function that came by name has its generators in its module.
    for value in getattr(function, "__globals__", {}).values():
        value = getattr(value, "bit_generator", value) if isinstance(value, np.random.Generator) else value
        generators += [value._bit_generator] if isinstance(value, np.random.RandomState) else []
        generators += [value] if isinstance(value, _GENERATORS) else []
    return function, Generators(function, generators)
