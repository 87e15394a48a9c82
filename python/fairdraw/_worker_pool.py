"""Runs a user's sampler in other processes, so that a hang or a crash is only a verdict."""

import contextlib
import json
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
import weakref
from collections.abc import Generator
from pathlib import Path
from typing import IO, Any

from fairdraw import _native
from fairdraw._errors import SamplerError
from fairdraw._jobs import TICK
from fairdraw._sampler_calls import Chunk

_START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
    "from fairdraw._worker_process import serve; serve(sys.argv[2])"
)
# The seconds that loading a sampler may take however short the timeout, and that stopping one may take.
_LOADING = 120.0
_STOPPING = 0.5
# What is received once a process has ended.
_ENDED = object()


def _listen(answers: IO[bytes], inbox: "queue.SimpleQueue[Any]") -> None:
    with answers, contextlib.suppress(Exception):
        while True:
            inbox.put(pickle.load(answers))
    inbox.put(_ENDED)


def _kill(process: "subprocess.Popen[bytes]", last_words: str, owner: int) -> None:
    if os.getpid() != owner:  # A fork has a copy of this object, but the process is not its own.
        return
    with contextlib.suppress(OSError):
        if sys.platform != "win32" and process.returncode is None:
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()
    with contextlib.suppress(OSError):
        assert process.stdin
        process.stdin.close()
    Path(last_words).unlink(missing_ok=True)


class _Process:
    """One interpreter. In a group of its own, it does not hear Ctrl-C, and its children die with it."""

    def __init__(self, setup: object) -> None:
        descriptor, self._last_words = tempfile.mkstemp(prefix="fairdraw-")
        os.close(descriptor)
        command = [
            sys.executable,
            "-c",
            _START,
            json.dumps([str(path) for path in sys.path]),
            self._last_words,
        ]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
        )
        self.kill = weakref.finalize(self, _kill, self._process, self._last_words, os.getpid())
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=_listen, args=(self._process.stdout, self._inbox), daemon=True).start()
        self.is_loaded = self.is_busy = False
        self.space: _native.Space | None = None
        self.send(setup)

    def send(self, message: object) -> None:
        assert self._process.stdin
        # If it has died, `receive` will say so.
        with contextlib.suppress(OSError, ValueError):
            self._process.stdin.write(pickle.dumps(message))
            self._process.stdin.flush()

    def receive(self, seconds: float) -> Any:
        try:
            return self._inbox.get(timeout=seconds)
        except queue.Empty:
            return None

    def stop(self) -> None:
        """Ends the present answer, by force if the sampler is stuck in one draw."""
        self.send(None)
        deadline = time.monotonic() + _STOPPING
        while self.is_busy:
            if not isinstance(message := self.receive(max(deadline - time.monotonic(), 0)), Chunk):
                self.kill()
                return
            self.is_busy = not message.is_last

    def how_it_ended(self) -> str:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        code = self._process.returncode
        known = {-9: "was killed, perhaps for lack of memory", -11: "had a segmentation fault", -6: "aborted"}
        return known.get(code, f"ended with the exit code {code}") + self._stack()

    def where_it_is(self) -> str:
        if hasattr(signal, "SIGUSR1"):
            self._process.send_signal(signal.SIGUSR1)
            time.sleep(0.2)
        return self._stack()

    def _stack(self) -> str:
        lines = Path(self._last_words).read_text(errors="replace").splitlines()
        own = (os.path.dirname(__file__) + os.sep, '"<string>"')
        frames = [line for line in lines if line.startswith("  File") and not any(it in line for it in own)]
        return "\n".join(["\nIt was at (most recent call last):", *frames[::-1]]) if frames else ""


class WorkerPool:
    """Up to `size` processes, each with a copy of one sampler. They start when they are first needed."""

    def __init__(self, setup: object, timeout: float, size: int) -> None:
        self._setup, self._timeout, self._patience = setup, timeout, timeout
        self._slowest = 0.0
        self._slots = threading.Semaphore(size)
        self._idle: queue.SimpleQueue[_Process] = queue.SimpleQueue()
        self._all: weakref.WeakSet[_Process] = weakref.WeakSet()
        self._lock = threading.Lock()

    def close(self) -> None:
        with self._lock:
            for process in self._all:
                process.kill()

    def draw(
        self, space: _native.Space | None, seed: int, seeds: list[int], length: float | None
    ) -> Generator[Chunk, None, None]:
        """As `Drawer.draw`, but it also yields empty chunks while it waits."""
        while not self._slots.acquire(timeout=TICK):
            yield Chunk()
        with contextlib.ExitStack() as stack:
            stack.callback(self._slots.release)
            process = self._take()
            stack.callback(self._put_back, process)
            yield from self._load(process)
            process.is_busy = True
            # A matrix of chances is large, so a process is sent each space once.
            is_known, process.space = space is not None and space == process.space, space
            process.send((None if is_known else space, seed, seeds, length))
            yield from self._answer(process)

    def _take(self) -> _Process:
        with contextlib.suppress(queue.Empty):
            return self._idle.get_nowait()
        with self._lock:
            self._all.add(process := _Process(self._setup))
        return process

    def _put_back(self, process: _Process) -> None:
        if process.is_busy and process.kill.alive:
            process.stop()
        if process.kill.alive:
            self._idle.put(process)

    def _load(self, process: _Process) -> Generator[Chunk, None, None]:
        deadline = time.monotonic() + max(self._timeout, _LOADING)
        while not process.is_loaded:
            if (message := process.receive(TICK)) == "":
                process.is_loaded = True
            elif message is None and time.monotonic() < deadline:
                yield Chunk()
            else:
                why = (
                    f"the process {process.how_it_ended()}"
                    if message is _ENDED
                    else message or "it took too long"
                )
                process.kill()
                raise SamplerError(
                    f"the sampler cannot be loaded in another process; workers=0 runs it in this one\n{why}"
                )

    def _answer(self, process: _Process) -> Generator[Chunk, None, None]:
        heard, patience = time.monotonic(), self._patience
        while process.is_busy:
            message, waited = process.receive(TICK), time.monotonic() - heard
            if isinstance(message, Chunk):
                process.is_busy, self._slowest = not message.is_last, max(self._slowest, waited)
                yield message
                heard = time.monotonic()
            elif isinstance(message, str):
                process.is_busy = False
                raise ValueError(f"the sampler cannot be called: {message}")
            elif message is None and waited < patience:
                yield Chunk()
            else:
                yield self._end(process, message is _ENDED, patience)
                return

    def _end(self, process: _Process, has_died: bool, patience: float) -> Chunk:
        if has_died:
            chunk = Chunk(fault="crashed", message=f"the sampler's process {process.how_it_ended()}")
        else:
            advice = "It hangs, or is slow and needs a larger timeout"
            message = f"the sampler gave no graph for {patience:g} s. {advice}{process.where_it_is()}"
            chunk = Chunk(fault="timeout", message=message)
            # The run has failed by now, so the other spaces need not cost a whole timeout each.
            self._patience = min(self._timeout, 5 + 4 * round(self._slowest))
        process.kill()
        return chunk
