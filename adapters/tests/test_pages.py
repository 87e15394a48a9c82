"""The template of a sampler works, and the scoreboard is what its data and its table say."""

import json
import subprocess
from dataclasses import asdict
from pathlib import Path

from generators import generators
from markup import plain
from measure import ROOT
from pages import pages
from run import REPORT, samplers


def test_the_template_passes_until_it_is_broken(tmp_path: Path) -> None:
    template = (ROOT / "adapters" / "template.py").read_text(encoding="utf-8")

    def gate(source: str) -> subprocess.CompletedProcess[str]:
        (tmp_path / "my_sampler.py").write_text(source, encoding="utf-8")
        audit = ["fairdraw", "audit", "--battery", "quick", "--command", "python3 my_sampler.py"]
        return subprocess.run(audit, cwd=tmp_path, capture_output=True, text=True)

    correct = gate(template)
    assert correct.returncode == 0, correct.stdout
    # Seeding inside the function makes it return one graph for ever.
    broken = gate(template.replace("    while True:", "    random.seed(0)\n    while True:"))
    assert broken.returncode == 1 and "unreachable" in broken.stdout.lower(), broken.stdout


def test_the_scoreboard_is_current() -> None:
    board = json.loads((REPORT / "scoreboard.json").read_text(encoding="utf-8"))
    for sampler, row in zip(samplers(), board["samplers"], strict=True):
        assert asdict(sampler).items() <= row.items()
    for generator, row in zip(generators(), board["generators"], strict=True):
        assert asdict(generator).items() <= row.items()
        # Each failure is judged and confirmed, and nothing else is.
        assert {bool(row[key]) for key in ("judged", "finding", "confirmed")} == {row["verdict"] != "pass"}, (
            row["name"]
        )
    for name, text in pages(board).items():
        assert (REPORT / name).read_text(encoding="utf-8") == text


# What these samplers do, as measured without fairdraw.
KNOWN = {
    "igraph-rewire": {
        "pass": ["hub-toy", "undirected:2x6"],
        "unreachable": ["directed:1x3/1x3", "directed:2,2,2,0/1,1,1,3", "bipartite:1x3/1x3"],
    },
    "igraph-fast_heur_simple": {"biased": ["undirected:3,2,2,2,1"]},
    "igraph-vl": {"biased": ["undirected:3,2,2,2,3"], "unreachable": ["undirected:1,2,2,1"]},
    "igraph-K_Regular": {"biased": ["undirected:2x6"]},
    "networkx-double_edge_swap": {"biased": ["undirected:2x6"], "pass": ["undirected:3,2,2,2,1"]},
    "networkx-directed_edge_swap": {"unreachable": ["directed:1x4/1x4", "hub-toy"]},
    "networkx-random_degree_sequence_graph": {"biased": ["undirected:4,3,2,2,2,1"]},
    "networkx-random_reference": {"biased": ["undirected:3,2,2,2,3"]},
    "networkx-random_regular_graph": {"biased": ["undirected:2x6"]},
    "rustworkx-random_regular_graph": {"biased": ["undirected:2x6"]},
    "networkit-GlobalCurveball": {"biased": ["undirected:1x4"]},
    "bctpy-randmio_und": {"biased": ["undirected:2x6"]},
    "bctpy-randmio_und_connected": {"biased": ["undirected:3,2,2,2,3"]},
    "bctpy-randmio_dir": {"invalid timeout": ["directed:2,2,1,1,1/1,1,1,2,2"]},
    "vegan-swap": {"biased": ["bipartite:1,2,1/1,2,1"]},
    "vegan-curveball": {"pass": ["bipartite:1,2,1/1,2,1"]},
}


def test_the_scoreboard_agrees_with_what_is_known() -> None:
    board = json.loads((REPORT / "scoreboard.json").read_text(encoding="utf-8"))
    rows = {row["name"]: row for row in board["samplers"]}
    for name, known in KNOWN.items():
        found = {space["space"]: space["verdict"] for space in rows[name]["spaces"]}
        for verdicts, spaces in known.items():
            assert all(found[space] in verdicts.split() for space in spaces), name
    assert (
        rows["igraph-configuration_simple"]["verdict"] == rows["networkit-EdgeSwitching"]["verdict"] == "pass"
    )


def test_text_stays_text() -> None:
    text = plain("<b>a|b_c</b>\n*")
    assert (text.markdown, text.html) == (r"\<b\>a\|b\_c\</b\> \*", "&lt;b&gt;a|b_c&lt;/b&gt; *")
