"""The package in the places where it is used: pytest, a script, a notebook and a shell."""

import doctest
import os
import pty
import signal
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import fairdraw

GATE = """\
import fairdraw, networkx as nx
def shuffle(G, seed):
    return nx.double_edge_swap(G, 5 * G.number_of_edges(), max_tries=10**6, seed=seed)
def test_shuffle():
    fairdraw.assert_uniform(shuffle, takes="networkx", kinds=["undirected"])
"""

SLOW = """\
import fairdraw, os, pathlib, signal, time
signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts with it ignored.
def slow(space):
    pathlib.Path(f"{os.getpid()}.pid").touch()
    time.sleep(1000)
fairdraw.audit(slow, "hub-toy")
"""


def test_five_lines_catch_double_edge_swap(tmp_path):
    (tmp_path / "test_gate.py").write_text(GATE)
    run = subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 1 and "counts-successes" in run.stdout, run.stdout
    assert "fairdraw.assert_uniform(shuffle, takes='networkx', kinds=['undirected']" in run.stdout


def test_ctrl_c_ends_a_run_that_shows_progress_and_leaves_no_process(tmp_path):
    screen, terminal = pty.openpty()
    with subprocess.Popen([sys.executable, "-c", SLOW], cwd=tmp_path, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"slow on hub-toy: 0 of 20,000" not in shown:
            shown += os.read(screen, 1000)
        while not list(tmp_path.glob("*.pid")) and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
    os.close(screen)
    for file in tmp_path.glob("*.pid"):
        with pytest.raises(ProcessLookupError):
            os.kill(int(file.stem), 0)


def test_the_example_notebook_runs(tmp_path):
    notebook = nbformat.read(Path(__file__).parents[2] / "examples" / "tour.ipynb", as_version=4)
    notebook.cells.append(
        nbformat.v4.new_code_cell(
            "def oops(space):\n    return 1 / 0\nprint(fairdraw.audit(oops, 'hub-toy'))"
        )
    )
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    pages = [output["data"]["text/html"] for output in outputs if "text/html" in output.get("data", {})]
    assert len(pages) == 2 and "counts-successes" in pages[0] and all("&lt;svg" in page for page in pages)
    assert "return 1 / 0" in outputs[-1]["text"]


def test_the_command_and_its_exit_codes():
    def run(*arguments):
        return subprocess.run([sys.executable, "-m", "fairdraw", *arguments], capture_output=True, text=True)

    assert run("--version").stdout == f"fairdraw {fairdraw.__version__}\n" and run("count").returncode == 2
    failed = run("audit", "hub-toy", "--sampler", "matching", "--samples", "2000")
    assert failed.returncode == 1 and "  fairdraw audit hub-toy --sampler matching" in failed.stdout


def test_only_numpy_is_imported():
    code = "import fairdraw, sys; next(fairdraw.sample('tree:5')); print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "numpy" in modules and not {"networkx", "igraph", "scipy", "pandas", "cloudpickle"} & set(modules)


@pytest.mark.parametrize(
    "name", ["assert_uniform", "audit", "compare", "count", "mixing", "null_test", "sample", "shrink"]
)
def test_the_example_in_each_docstring(name):
    (test,) = doctest.DocTestFinder().find(getattr(fairdraw, name), globs=vars(fairdraw).copy())
    results = doctest.DocTestRunner().run(test)
    assert results.attempted and not results.failed


SOURCES = """\
import functools, itertools, random
import numpy as np
rng, sequence, counter = np.random.default_rng(1), np.random.SeedSequence(1), itertools.count()
class Holder:
    own = random.Random(1)
@functools.cache
def late():
    return np.random.default_rng(1)
"""

SOUND = """\
import fairdraw, functools, random, sources
import numpy as np

@functools.lru_cache(maxsize=None)
def stubs(degrees):
    return (*stubs(degrees[:-1]), *[len(degrees) - 1] * degrees[-1]) if degrees else ()

def imported():
    import later
    return later.rng

here = np.random.default_rng(1)
SHUFFLES = {
    "another module": lambda items: sources.rng.shuffle(items),
    "spawn": lambda items: here.spawn(1)[0].shuffle(items),
    "a sequence": lambda items: np.random.default_rng(sources.sequence.spawn(1)[0]).shuffle(items),
    "a class": lambda items: sources.Holder.own.shuffle(items),
    "made late": lambda items: sources.late().shuffle(items),
    "imported late": lambda items: imported().shuffle(items),
    "a counter": lambda items: random.Random(next(sources.counter)).shuffle(items),
}
for name, shuffle in SHUFFLES.items():
    def sampler(degrees):
        ends = list(stubs(tuple(degrees)))
        shuffle(ends)
        return list(zip(ends[::2], ends[1::2]))
    space = "undirected:2x40+loops+multi+stubs", "undirected:1x6+loops+multi+stubs"
    reports = [fairdraw.audit(sampler, *space, takes="degrees", samples=2000, workers=n) for n in (1, 3)]
    assert all(report.passed for report in reports), (name, reports)
    assert name == "a counter" or reports[0].spaces == reports[1].spaces, name
"""


def test_a_sound_sampler_passes_on_any_number_of_workers_wherever_its_generator_lives(tmp_path):
    for name, text in {"sources": SOURCES, "later": SOURCES, "script": SOUND}.items():
        (tmp_path / f"{name}.py").write_text(text)
    run = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
