"""Runs fairdraw on one sampler, and keeps what the scoreboard shows of the result."""

import importlib.metadata
import json
import os
import shlex
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
SHRINK_SAMPLES = 2000
# The battery and the timed runs each get half of this.
ALPHA = 0.001
# The time for drawing on where the battery found nothing, and the most for a space that is suspected.
SECONDS = 10
SECONDS_FOR_SUSPECTED = 300
# Timed runs keep to the battery's small spaces.
SMALL = 30
SPACE_FIELDS = [
    "space",
    "kind",
    "nodes",
    "edges",
    "large",
    "graphs",
    "verdict",
    "message",
    "samples",
    "cause",
]
BIAS_FIELDS = ["method", "total_variation", "noise_floor", "detectable_bias", "detectable_shift"]

Json = dict[str, Any]


@dataclass(frozen=True)
class Sampler:
    """A table of samplers.toml."""

    name: str
    library: str
    adapter: str
    call: str
    claim: str
    promise: str
    note: str = ""
    family: str | None = None
    null_model: str = ""
    kind: str | None = None
    samples: int = 20_000
    connected: bool = False
    timeout: int | None = None
    small_only: bool = False
    most_nodes: int = SMALL
    suspected: list[str] = field(default_factory=list)
    judged: str = ""
    finding: str = ""
    confirm: str = ""

    @property
    def script(self) -> Path:
        return ROOT / "adapters" / self.adapter.split()[0]

    def flags(self) -> list[str]:
        interpreter = "Rscript" if self.script.suffix == ".R" else "python3"
        flags = ["--command", f"{interpreter} adapters/{self.adapter}"]
        flags += ["--connected"] if self.connected else []
        return flags + (["--timeout", str(self.timeout)] if self.timeout else [])

    def family_flags(self) -> list[str]:
        return ["--family", self.family] if self.family else self.null_model.split()

    def version(self) -> str:
        if self.script.suffix != ".R":
            return importlib.metadata.version(self.library)
        code = f'library(jsonlite); cat(packageDescription("{self.library}")$Version)'
        try:
            return subprocess.check_output(["Rscript", "-e", code], text=True)
        except (FileNotFoundError, subprocess.CalledProcessError):
            sys.exit(f"{self.name} needs R with {self.library} and jsonlite (Debian: r-cran-{self.library})")


def is_failure(verdict: str) -> bool:
    return verdict not in ("pass", "skipped", "inconclusive")


def run(fairdraw: Path, arguments: list[str]) -> Json:
    # Adapters run under the interpreter that runs this, whose library versions are the ones recorded.
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = [str(fairdraw), *arguments, "--json"]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | {"PATH": path}, stdout=subprocess.PIPE)
    if done.returncode not in (0, 1, 3):
        sys.exit(f"{shlex.join(command)} ended with status {done.returncode}")
    report: Json = json.loads(done.stdout)
    return report


def audit(fairdraw: Path, sampler: Sampler, alpha: float, *arguments: str) -> Json:
    report = run(fairdraw, ["audit", *arguments, *sampler.flags(), "--alpha", str(alpha)])
    for space in report["spaces"]:
        if space["verdict"] == "crashed":
            sys.exit(f"{sampler.name} crashed, which may be the adapter's fault: {space['message']}")
    return report


def measure(fairdraw: Path, sampler: Sampler) -> Json:
    """Runs the battery, and then draws on: where a bias is suspected, or everywhere if all passed."""
    battery = sampler.family_flags() + (
        ["--max-nodes", str(sampler.most_nodes)] if sampler.small_only else []
    )
    reports = [audit(fairdraw, sampler, ALPHA / 2, *battery, "--samples", str(sampler.samples))]
    spaces = {space["space"]: space for space in reports[0]["spaces"]}
    timed = [
        [name, "--time", str(SECONDS_FOR_SUSPECTED)]
        for name in sampler.suspected
        if not is_failure(spaces[name]["verdict"])
    ]
    if not timed and not is_failure(reports[0]["verdict"]):
        timed = [[*sampler.family_flags(), "--max-nodes", str(sampler.most_nodes), "--time", str(SECONDS)]]
    for arguments in timed:
        reports.append(audit(fairdraw, sampler, ALPHA / 2 / len(timed), *arguments))
        for space in reports[-1]["spaces"]:
            if is_failure(space["verdict"]) or space["samples"] > spaces[space["space"]]["samples"]:
                spaces[space["space"]] = space
    failed = [report for report in reports if is_failure(report["verdict"])]
    return {
        "verdict": (failed or reports)[0]["verdict"],
        "cause": next((report["cause"] for report in failed if report["cause"]), None),
        "largest_tested": reports[0]["largest_tested"],
        "alpha": ALPHA,
        "seed": reports[0]["seed"],
        "commands": [report["reproduce"] for report in reports],
        "spaces": [{key: space[key] for key in SPACE_FIELDS + BIAS_FIELDS} for space in spaces.values()],
        "smallest": smallest(fairdraw, sampler) if failed and not sampler.null_model else None,
    }


def smallest(fairdraw: Path, sampler: Sampler) -> Json | None:
    kind = ["--kind", sampler.kind] if sampler.kind else []
    arguments = ["shrink", *sampler.flags(), *sampler.family_flags(), *kind, "--samples", str(SHRINK_SAMPLES)]
    found = run(fairdraw, arguments)
    if found["space"] is None:
        return None
    return {
        "space": found["space"],
        "verdict": found["verdict"],
        "message": found["confirmation"]["spaces"][0]["message"],
        "command": found["confirmation"]["reproduce"],
    }
