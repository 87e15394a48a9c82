"""The process in which a user's sampler runs. `_worker_pool` is the other end."""

import faulthandler
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from typing import Any

from fairdraw import _pickling
from fairdraw._sampler_calls import Chunk, Drawer


def serve(last_words: str) -> None:
    """Loads a sampler and then answers requests, until its input ends. `None` stops the present answer."""
    # The pipes move out of the way of what the sampler reads and prints.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    dump = os.open(last_words, os.O_WRONLY)
    faulthandler.enable(dump, all_threads=False)
    if hasattr(signal, "SIGUSR1"):
        faulthandler.register(signal.SIGUSR1, dump, all_threads=False)
    inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
    stop = threading.Event()

    def listen() -> None:
        try:
            while True:
                if (message := pickle.load(requests)) is None:
                    stop.set()
                else:
                    stop.clear()
                    inbox.put(message)
        finally:
            os._exit(0)

    def answer(message: object) -> None:
        pickle.dump(message, answers)
        answers.flush()

    threading.Thread(target=listen, daemon=True).start()
    payload, takes, chain, *settings = inbox.get()
    try:
        function, generators = _pickling.load(payload)
        if takes in ("networkx", "igraph"):
            __import__(takes)
    except BaseException:
        answer(traceback.format_exc())
        return
    answer("")
    drawer = Drawer(function, takes, chain, generators, *settings)
    latest = None
    while True:
        try:
            space, *request = inbox.get()
            latest = space or latest
            for chunk in drawer.draw(latest, *request):
                answer(Chunk(is_last=True) if (is_stopped := stop.is_set()) else chunk)
                if is_stopped:
                    break
        except Exception as error:
            answer(f"{type(error).__name__}: {error}")
