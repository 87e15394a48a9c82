"""Runs fairdraw on one sampler, and keeps what the scoreboard shows of the result."""

import importlib.metadata
import json
import os
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
SHRINK_SAMPLES = 2000
SPACE_FIELDS = ["space", "graphs", "verdict", "message", "samples"]
BIAS_FIELDS = ["total_variation", "noise_floor", "detectable_bias"]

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
    kind: str | None = None
    samples: int = 20_000
    connected: bool = False
    timeout: int | None = None

    @property
    def script(self) -> Path:
        return ROOT / "adapters" / self.adapter.split()[0]

    def flags(self) -> list[str]:
        interpreter = "Rscript" if self.script.suffix == ".R" else "python3"
        flags = ["--command", f"{interpreter} adapters/{self.adapter}"]
        flags += ["--connected"] if self.connected else []
        return flags + (["--timeout", str(self.timeout)] if self.timeout else [])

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


def measure(fairdraw: Path, sampler: Sampler) -> Json:
    arguments = ["audit", *sampler.flags(), "--samples", str(sampler.samples)]
    audit = run(fairdraw, arguments)
    for space in audit["spaces"]:
        if space["verdict"] == "crashed":
            sys.exit(f"{sampler.name} crashed, which may be the adapter's fault: {space['message']}")
    return {
        "verdict": audit["verdict"],
        "alpha": audit["alpha"],
        "seed": audit["seed"],
        "command": shlex.join(["fairdraw", *arguments]),
        "spaces": [{key: space[key] for key in SPACE_FIELDS + BIAS_FIELDS} for space in audit["spaces"]],
        "smallest": smallest(fairdraw, sampler) if is_failure(audit["verdict"]) else None,
    }


def smallest(fairdraw: Path, sampler: Sampler) -> Json | None:
    kind = ["--kind", sampler.kind] if sampler.kind else []
    arguments = ["shrink", *sampler.flags(), *kind, "--samples", str(SHRINK_SAMPLES)]
    found = run(fairdraw, arguments)
    if found["space"] is None:
        return None
    return {
        "space": found["space"],
        "verdict": found["verdict"],
        "message": found["confirmation"]["spaces"][0]["message"],
        "command": found["confirmation"]["reproduce"],
    }
