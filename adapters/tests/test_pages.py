"""The code in docs/python.md runs, and the scoreboard is what its data and its table say."""

import json
import re
import subprocess
from dataclasses import asdict
from pathlib import Path

from markup import plain
from measure import ROOT
from pages import pages
from run import REPORT, samplers


def test_the_documented_pytest_gates(tmp_path: Path) -> None:
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    sampler, test = re.findall(r"```python\n(.*?)```", page, re.DOTALL)[:2]
    assert sampler in (ROOT / "adapters" / "template.py").read_text(encoding="utf-8")
    (tmp_path / "test_uniform.py").write_text(test, encoding="utf-8")

    def gate(source: str) -> subprocess.CompletedProcess[str]:
        (tmp_path / "my_sampler.py").write_text(source, encoding="utf-8")
        return subprocess.run(["pytest", "-q"], cwd=tmp_path, capture_output=True, text=True)

    correct = gate(sampler)
    assert correct.returncode == 0, correct.stdout
    # Seeding inside the function makes it return one graph for ever.
    broken = gate(sampler.replace("    while True:", "    random.seed(0)\n    while True:"))
    assert broken.returncode == 1 and "unreachable" in broken.stdout.lower(), broken.stdout


def test_the_scoreboard_is_current() -> None:
    board = json.loads((REPORT / "scoreboard.json").read_text(encoding="utf-8"))
    for sampler, row in zip(samplers(), board["samplers"], strict=True):
        assert asdict(sampler).items() <= row.items()
    for name, text in pages(board).items():
        assert (REPORT / name).read_text(encoding="utf-8") == text


def test_text_stays_text() -> None:
    text = plain("<b>a|b_c</b>\n*")
    assert (text.markdown, text.html) == (r"\<b\>a\|b\_c\</b\> \*", "&lt;b&gt;a|b_c&lt;/b&gt; *")
