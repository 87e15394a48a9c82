"""Runs the compiled code so that it shows its progress and Ctrl-C stops it."""

import os
import shutil
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Self, TypeVar

from fairdraw import _native

T = TypeVar("T")

# How long any wait lasts before the waiter looks round.
TICK = 0.05


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Meter:
    """Progress on standard error: one line, redrawn, in a terminal or notebook, and a rare one in a log."""

    def __init__(self, is_shown: bool) -> None:
        self._is_shown = is_shown and sys.stderr is not None
        self._redraws = self._is_shown and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._due = time.monotonic() + (1 if self._redraws else 10)
        self._width = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._clear()

    def show(self, task: str, done: int, total: int) -> None:
        if not self._is_shown or not task or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + (0.2 if self._redraws else 10)
        count = f": {done:,}" + (f" of {total:,}" if total else "")
        room = min(shutil.get_terminal_size().columns - 1, 79) - len(count)
        line = "".join(filter(str.isprintable, task))[: max(room, 10)] + count
        if self._redraws:
            print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = len(line)
        else:
            print(f"progress: {line}", file=sys.stderr, flush=True)

    def note(self, news: str) -> None:
        if self._is_shown:
            self._clear()
            print(f"so far: {news}", file=sys.stderr, flush=True)

    def _clear(self) -> None:
        if self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)
            self._width = 0


def run(work: Callable[[_native.Job], T], threads: int = 1, progress: bool = False) -> T:
    """Does the work on another thread, since only one that runs Python code hears Ctrl-C."""
    job, ended = _native.Job(max(threads, 1)), threading.Event()
    outcome: Future[T] = Future()

    def target() -> None:
        try:
            outcome.set_result(work(job))
        except BaseException as error:
            outcome.set_exception(error)
        ended.set()

    threading.Thread(target=target, name="fairdraw", daemon=True).start()
    try:
        with Meter(progress) as meter:
            while not ended.wait(TICK):
                task, done, total, news = job.progress()
                for line in news:
                    meter.note(line)
                meter.show(task, done, total)
    except BaseException:
        job.cancel()
        # A count, or one draw of a huge graph, cannot be stopped. It is left to end by itself.
        ended.wait(1)
        raise
    return outcome.result()
