"""Runs the commands and the Python code of the manual, and checks the output that it shows.

Each page runs from top to bottom in a folder of its own, which holds the files of examples/.

| Block | Is |
|---|---|
| after `<!-- file: NAME -->` | saved under that name |
| after `<!-- not run: WHY -->` | left alone |
| `console` | run; each `$` line must print the lines below it, where `...` stands for any lines |
| `sh` | run line by line; a verdict may be a failure, but the usage must be right |
| `python` | run, after the page's earlier Python blocks |

The Rust blocks are doctests of the library. Lines that install or build are left to `make check-install`.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- (file|not run): (.*?) -->\n)?```([\w,]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
BUILDS = ("cargo ", "pip ", "make ", "maturin ")


def shell(command, folder):
    environment = os.environ | {"COLUMNS": "80", "NO_COLOR": "1"}
    run = subprocess.run(["bash", "-c", command], cwd=folder, env=environment, capture_output=True, text=True)
    assert run.returncode in (0, 1, 3) and "Traceback" not in run.stderr, (
        f"{command}\n{run.stdout}{run.stderr}"
    )
    return run.stdout


def agrees(shown, printed):
    pattern = "".join(
        r"(?:.*\n)*?" if line == "..." else re.escape(line) + "\n" for line in shown.splitlines()
    )
    return re.fullmatch(pattern, printed) is not None


def renewed(shown, printed):
    """Today's output, cut to as many paragraphs as were shown if those ended in `...`."""
    if not shown.endswith("...\n"):
        return printed
    return "\n\n".join(printed.split("\n\n")[: shown.count("\n\n") + 1]).rstrip("\n") + "\n...\n"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_runs_and_shows_real_output(page, tmp_path, request):
    for example in [*ROOT.glob("examples/*.*"), ROOT / "fixtures/cases/sampled-column.csv"]:
        shutil.copy(example, tmp_path)
    (tmp_path / "adapters").symlink_to(ROOT / "adapters")
    shutil.copy(ROOT / "adapters/template.py", tmp_path / "my_sampler.py")
    text, python = page.read_text(encoding="utf-8"), []
    for mark, argument, language, code in BLOCK.findall(text):
        if mark == "file":
            (tmp_path / argument).write_text(code, encoding="utf-8")
        elif mark:
            continue
        elif language == "sh":
            for line in code.splitlines():
                if not line.startswith(BUILDS):
                    shell(line, tmp_path)
        elif language == "python":
            python.append(code)
        elif language == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", code, re.MULTILINE):
                printed = shell(command, tmp_path)
                if request.config.getoption("--update") and not agrees(shown, printed):
                    text = text.replace(f"$ {command}\n{shown}", f"$ {command}\n{renewed(shown, printed)}")
                    page.write_text(text, encoding="utf-8")
                else:
                    assert agrees(shown, printed), f"{command} now prints:\n{printed}"
    if python:
        (tmp_path / "page.py").write_text("\n".join(python), encoding="utf-8")
        subprocess.run([sys.executable, "page.py"], cwd=tmp_path, check=True)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", BLOCK.sub("", page.read_text(encoding="utf-8"))):
        path, _, anchor = target.partition("#")
        file = page.parent / path if path else page
        assert file.exists() and (not anchor or anchor in anchors(file)), target
