"""Hands shares of a run to an executor's workers, which draw and measure them."""

import contextlib
import os
import sys
import threading
import uuid
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeAlias

from fairdraw import _native
from fairdraw._jobs import TICK, Meter


class DaskClient(Protocol):
    def get_executor(self, **keywords: Any) -> Executor: ...


AnyExecutor: TypeAlias = Executor | DaskClient


class Task(Protocol):
    """The work of one run. It is pickled, and a worker opens it once for all the shares that it gets."""

    def open(self) -> contextlib.AbstractContextManager[Callable[[Any], Any]]: ...


# Functions travel as byte code, and measurements in a form that only one release reads.
_VERSION = f"fairdraw {_native.VERSION} on Python {sys.version_info.major}.{sys.version_info.minor}"
# A worker is not told when a run is over, so it closes a task that it has not used for so many seconds.
_IDLE = 5.0


@dataclass
class _Opened:
    stack: contextlib.ExitStack
    work: Callable[[Any], Any]
    users: int = 0
    timer: threading.Timer | None = None


@dataclass
class _TaskCache:
    """The tasks that this process has open."""

    lock: threading.Lock = field(default_factory=threading.Lock)
    tasks: dict[str, _Opened] = field(default_factory=dict)

    def close(self, key: str) -> None:
        with self.lock:
            if key in self.tasks and self.tasks[key].users == 0:
                self.tasks.pop(key).stack.close()

    @contextlib.contextmanager
    def use(self, key: str, task: Task) -> Iterator[Callable[[Any], Any]]:
        with self.lock:
            if key not in self.tasks:
                stack = contextlib.ExitStack()
                self.tasks[key] = _Opened(stack, stack.enter_context(task.open()))
            opened = self.tasks[key]
            opened.users += 1
        try:
            yield opened.work
        finally:
            with self.lock:
                opened.users -= 1
                if opened.timer:
                    opened.timer.cancel()
                opened.timer = threading.Timer(_IDLE, self.close, [key])
                opened.timer.daemon = True
                opened.timer.start()


# By process, since a fork must not use its parent's.
_task_caches: dict[int, _TaskCache] = {}


def _task_cache() -> _TaskCache:
    return _task_caches.setdefault(os.getpid(), _TaskCache())


def _check(version: str) -> None:
    if version != _VERSION:
        raise RuntimeError(f"a worker has {_VERSION}, but the process that sent the task has {version}")


def _do(version: str, key: str, task: Task, share: object) -> Any:
    _check(version)
    with _task_cache().use(key, task) as work:
        return work(share)


class ExecutorClient:
    """The way to the workers of one run."""

    def __init__(self, executor: AnyExecutor, task: Task) -> None:
        if hasattr(executor, "get_executor"):
            executor = executor.get_executor(pure=False)
        if not hasattr(executor, "submit"):
            raise TypeError(
                f"executor must be a concurrent.futures.Executor or a Dask client, not {executor!r}"
            )
        self._executor: Any = executor
        self._key, self._task = uuid.uuid4().hex, task
        # A pool that forks does so now, before there are threads in the middle of something.
        self._executor.submit(_check, _VERSION).result()

    def close(self) -> None:
        """Frees what threads of this very process have opened."""
        _task_cache().close(self._key)

    def _submit(self, share: object) -> Any:
        return self._executor.submit(_do, _VERSION, self._key, self._task, share)

    def send(self, share: object) -> Generator[Any, None, None]:
        """Yields None until the answer is in."""
        future = self._submit(share)
        try:
            while not wait([future], TICK).done:
                yield None
            yield future.result()
        finally:
            future.cancel()

    def map(self, parts: Sequence[tuple[int, int]], meter: Meter, title: str) -> list[Any]:
        """The answers for all the parts, in order. The first error ends it."""
        futures: dict[Any, int] = {}
        try:
            for part in parts:
                futures[self._submit(part)] = part[1] - part[0]
            waiting, done = set(futures), 0
            while waiting:
                finished, waiting = wait(waiting, 4 * TICK, FIRST_COMPLETED)
                for future in finished:
                    future.result()
                    done += futures[future]
                meter.show(title, done, parts[-1][1])
            return [future.result() for future in futures]
        finally:
            for future in futures:
                future.cancel()
