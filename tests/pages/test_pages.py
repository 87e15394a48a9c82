"""Each kind of page, in a real browser without scripts: on a phone and a desktop, light and dark.

`fairdraw` and `chromium` must be on the PATH. The screenshots go to target/screenshots.
"""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[2]
SHOTS = ROOT / "target" / "screenshots"
SCREENS = {390: 664, 1280: 720}
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]

PAGES = {
    "battery": "audit --sampler matching --kind undirected --max-nodes 30",
    "pass": "audit --sampler curveball --battery quick --kind bipartite",
    "classes": "audit mutual:1x6/1x6/0x6 --sampler matching",
    "unreachable": "audit --sampler switching --battery quick --kind directed",
    "network": "audit examples/network.txt --sampler switching --swaps-per-edge 1 --samples 300",
    "dependent": "report tests/pages/dependent.json",
    "crashed": "audit hub-toy --command 'echo " + "a-long-word-" * 30 + " >&2; exit 1'",
    "family": "audit undirected:2x4+loops+multi+stubs --sampler re-pairing --swaps-per-edge 0.5",
    "diff": "diff gnp:{n},0.3 gnm:{n},4 --setting n=6 --setting n=12",
    "symmetry": "symmetry chung-lu:1,1,2,1,1 --alike 0-2",
    "compare": "report reports/hub-toy/compare.json",
    "ranking": "compare undirected:2x6 --sampler switching,matching --samples 2000 --rank",
    "shrink": "shrink --sampler switching --kind directed --samples 1000",
    "exact": "exact directed:2,2,2,0/1,1,1,3 --sampler switching",
    "mixing": "mixing examples/network.txt",
    "motifs": "motifs examples/network.txt",
    "statistics": "motifs examples/network.txt --statistic four-node,rich-club,transitivity --samples 300",
    "matrix": "motifs examples/birds.csv --statistic c-score,nodf",
    "paper": "report reports/paper/paper.json",
}

MEASURE = """() => {
    const verdict = document.querySelector('.outcome').getBoundingClientRect();
    const colours = getComputedStyle(document.body);
    const links = [...document.links].map(link => document.getElementById(link.hash.slice(1)));
    const height = document.documentElement.scrollHeight;
    document.querySelectorAll('details').forEach(fold => fold.open = true);
    const parts = [...document.querySelectorAll('td, th, svg, pre, p, dd, summary')];
    const rights = parts.map(part => part.getBoundingClientRect().right);
    return {
        verdict: verdict.bottom, height, paper: colours.backgroundColor, ink: colours.color,
        brokenLinks: links.filter(target => !target).length,
        right: Math.max(document.documentElement.scrollWidth, ...rights),
    };
}"""


def brightness(colour):
    return sum(map(int, re.findall(r"\d+", colour)[:3])) / 3


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "install Chromium (Debian: chromium)"
    SHOTS.mkdir(parents=True, exist_ok=True)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture(scope="module")
def tab(browser):
    return browser.new_context(java_script_enabled=False).new_page()


@pytest.mark.parametrize("name", PAGES)
def test_a_page_shows_its_verdict_and_fits(name, tab, tmp_path):
    command = ["fairdraw", *shlex.split(PAGES[name]), "--out", tmp_path]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert run.returncode in (0, 1), run.stderr
    [page] = tmp_path.glob("*.html")
    for width, height in SCREENS.items():
        for scheme in ["light", "dark"]:
            tab.set_viewport_size({"width": width, "height": height})
            tab.emulate_media(color_scheme=scheme)
            tab.goto(page.as_uri())
            tab.screenshot(path=SHOTS / f"{name}-{width}-{scheme}.png", full_page=True)
            seen = tab.evaluate(MEASURE)
            assert seen["verdict"] <= height and seen["right"] <= width, (width, seen)
            assert seen["brokenLinks"] == 0 and seen["height"] < 12 * height, (width, seen)
            contrast = brightness(seen["paper"]) - brightness(seen["ink"])
            assert contrast > 150 if scheme == "light" else contrast < -150

    for line in run.stdout.splitlines():
        assert len(line) <= 80 or line.strip().startswith("fairdraw ") or "[[" in line, line
