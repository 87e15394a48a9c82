"""Tests every sampler in samplers.toml and every generator in generators/, and writes reports/scoreboard."""

import argparse
import hashlib
import json
import subprocess
import sys
import time
import tomllib
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from pathlib import Path

from generators import generators, measure_generator
from measure import ROOT, SHRINK_SAMPLES, Json, Sampler, measure
from pages import pages

HERE = Path(__file__).resolve().parent
FINISHED = ROOT / "target" / "scoreboard"
REPORT = ROOT / "reports" / "scoreboard"


def samplers() -> list[Sampler]:
    tables = tomllib.loads((HERE / "samplers.toml").read_text(encoding="utf-8"))
    return [Sampler(name, **table) for name, table in tables.items()]


def row(fairdraw: Path, sampler: Sampler) -> Json:
    """Measures a sampler, unless that was done before with nothing that matters changed."""
    version = sampler.version()
    digest = hashlib.sha256(
        repr(
            [
                version,
                sampler.flags(),
                sampler.family_flags(),
                sampler.kind,
                sampler.samples,
                sampler.suspected,
            ]
        ).encode()
    )
    for source in [fairdraw, sampler.script, HERE.parent / "protocol.py", HERE / "measure.py"]:
        digest.update(source.read_bytes())
    kept = FINISHED / f"{sampler.name}-{digest.hexdigest()[:16]}.json"
    start = time.monotonic()
    if not kept.exists():
        draft = kept.with_suffix(".part")
        draft.write_text(json.dumps(measure(fairdraw, sampler)), encoding="utf-8")
        draft.replace(kept)
    result: Json = json.loads(kept.read_text(encoding="utf-8"))
    print(f"{sampler.name}: {result['verdict']} ({time.monotonic() - start:.0f} s)", file=sys.stderr)
    return asdict(sampler) | {"version": version} | result


def confirmed(row: Json) -> Json:
    """A row with what its few lines print, which use no fairdraw."""
    lines = subprocess.run([sys.executable, "-c", row["confirm"]], capture_output=True, text=True, check=True)
    return row | {"confirmed": lines.stdout.strip()}


def main() -> None:
    known = {sampler.name: sampler for sampler in samplers()}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fairdraw", type=Path, required=True, help="the binary")
    parser.add_argument(
        "--only", nargs="*", choices=known, metavar="NAME", help="audit these, and keep the other samplers"
    )
    arguments = parser.parse_args()
    chosen = [known[name] for name in (known if arguments.only is None else arguments.only)]
    # A missing library should stop the run now, not a quarter of an hour into it.
    for sampler in chosen:
        sampler.version()
    FINISHED.mkdir(parents=True, exist_ok=True)
    stored = (
        json.loads((REPORT / "scoreboard.json").read_text(encoding="utf-8"))
        if arguments.only is not None
        else {}
    )
    rows = {row["name"]: row for row in stored.get("samplers", [])}
    rows |= {sampler.name: row(arguments.fairdraw.resolve(), sampler) for sampler in chosen}
    # The words about a sampler can change without measuring it again.
    words = [
        "call",
        "claim",
        "promise",
        "note",
        "family",
        "null_model",
        "most_nodes",
        "judged",
        "finding",
        "confirm",
    ]
    ordered = [
        rows[name] | {key: getattr(known[name], key) for key in words} for name in known if name in rows
    ]
    with ProcessPoolExecutor() as pool:
        tested = list(pool.map(measure_generator, generators()))
        board = {"shrink_samples": SHRINK_SAMPLES, "samplers": list(pool.map(confirmed, ordered))}
        board["generators"] = list(pool.map(confirmed, tested))
    REPORT.mkdir(parents=True, exist_ok=True)
    for name, text in (pages(board) | {"scoreboard.json": json.dumps(board, indent=1) + "\n"}).items():
        (REPORT / name).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
