"""What a type checker knows of the results and of the gate."""

import inspect
import subprocess
import sys
import typing

import fairdraw

# What only the figures and the text are made from.
INTERNAL = {"_json", "curves", "correlations", "subjects", "is_class", "bias_is_bound"}


def undeclared(part):
    if isinstance(part, list):
        return {name for item in part for name in undeclared(item)}
    if not isinstance(part, fairdraw.Fields):
        return set()
    fields = {name: value for name, value in vars(part).items() if name not in INTERNAL}
    missing = {
        f"{type(part).__name__}.{name}" for name in fields.keys() - typing.get_type_hints(type(part)).keys()
    }
    return missing | undeclared(list(fields.values()))


def test_every_field_is_declared():
    reports = [
        fairdraw.audit("matching", "hub-toy", "undirected:3x40", samples=2000),
        fairdraw.audit("exact", family="stubs", battery="quick"),
        fairdraw.shrink("switching", kind="directed", samples=1000),
        fairdraw.compare("undirected:2x6", ["switching"], samples=2000, rank=True),
        fairdraw.mixing("undirected:3x20"),
        fairdraw.diff("gnp:9,0.2", "gnp:9,0.5"),
        fairdraw.null_test([(0, 1), (1, 2), (2, 3), (3, 4)], "triads", kind="undirected", samples=100),
    ]
    assert undeclared(reports) == set()


def test_the_gate_declares_the_keywords_of_audit():
    (keywords,) = typing.get_args(typing.get_type_hints(fairdraw.assert_uniform)["keywords"])
    parameters = inspect.signature(fairdraw.audit).parameters.values()
    named = {each.name for each in parameters if each.kind is each.KEYWORD_ONLY}
    assert keywords.__optional_keys__ == named | fairdraw.Reading.__optional_keys__


def test_mypy_finds_misspelt_names(tmp_path):
    lines = [
        "import fairdraw",
        "print(fairdraw.audit('matching').spaces[0].tests[0].log10_p)",
        "print(fairdraw.audit('matching').spaces[0].verdikt)",
        "print(fairdraw.null_test('network.csv', 'triads').zed)",
        "fairdraw.assert_uniform('matching', batery='quick')",
    ]
    (tmp_path / "user.py").write_text("\n".join(lines))
    found = subprocess.run(
        [sys.executable, "-m", "mypy", "user.py"], cwd=tmp_path, capture_output=True, text=True
    )
    errors = [line.split(":")[1] for line in found.stdout.splitlines() if ": error:" in line]
    assert errors == ["3", "4", "5"], found.stdout
