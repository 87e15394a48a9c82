"""What a library's page says of its samplers, which were run on whole batteries."""

from markup import Text, code, heading, link, paragraph, plain, strong, table, verbatim
from measure import SECONDS, SECONDS_FOR_SUSPECTED, Json, is_failure

CLAIMS = {
    "uniform": "uniform",
    "model": "a named model",
    "approximate": "approximate",
    "not uniform": "warn of bias",
    "nothing": "no claim",
}

METHOD = """Does each sampler draw from the law that it should? That is the uniform one on the simple
graphs with given degrees, unless another family (docs/families.md) or a null model (docs/null-models.md) is
named. Each was run on fairdraw's standard battery of its family with seed {seed}, every sample from a fresh
copy of the start graph. If all spaces passed, it drew on for {seconds} seconds more. A space on which it has
been reported biased got up to {longest} seconds of its own. A correct sampler fails with a chance
below {alpha}."""

FAIRNESS = """A failure is a bug only where it breaks a promise of the library's documentation; each
sampler's section gives that promise. The small spaces are chosen to expose faults, and a bias on them may
be negligible on a large sparse network. The large spaces have up to 5,000 edges; a sampler that is too slow
for one leaves it untested, which depends on the machine."""

LEGEND = """Bias is the total variation from that law on a space that can be listed: the share of the draws
that fall on the wrong graphs. For a failure it is the largest on a failing space, beside what a perfect
sampler would read there from noise alone. For a pass it is the size that would have been caught in 9 runs
of 10. On a large space it is instead the shift of a statistic, in standard deviations (s.d.). The likely
cause is the known mistake whose law fits the draws; docs/methods.md explains each. The smallest space is
the first, by nodes and then edges, that fails a screening of {samples:,} samples and then a larger audit on
a fresh seed; a weaker fault on a smaller space can be missed. The search covers the one kind of space that
the sampler's section names. In a call, m is the number of edges. Graph libraries get a bipartite space as
arcs from rows to columns."""


def overview(rows: list[Json], shrink_samples: int) -> list[Text]:
    columns = ["Sampler", "Family", "Its docs on the law", "Verdict", "Likely cause", "Spaces failed", "Bias"]
    settings = {"seed": rows[0]["seed"], "alpha": rows[0]["alpha"]}
    return [
        paragraph(METHOD.format(**settings, seconds=SECONDS, longest=SECONDS_FOR_SUSPECTED)),
        paragraph(FAIRNESS),
        table([*columns, "Smallest failing space", "Most edges passed"], [summary(row) for row in rows]),
        paragraph(LEGEND.format(samples=shrink_samples)),
    ]


def title(row: Json) -> str:
    return str(row["name"].removeprefix(row["library"] + "-"))


def confirmation(row: Json) -> list[Text]:
    """Its few lines, and what they printed."""
    printed = [f"# {line}" for line in row["confirmed"].splitlines()]
    return [verbatim("\n".join([row["confirm"].strip(), *printed]))] if row["confirm"] else []


def verdict(name: str) -> Text:
    return strong(name, "bad" if is_failure(name) else "good" if name == "pass" else "")


def cause(result: Json) -> Text:
    return code(result["cause"]) if result["cause"] else plain("-")


def audited(row: Json) -> list[Json]:
    return [space for space in row["spaces"] if space["verdict"] != "skipped"]


def bias(spaces: list[Json]) -> str:
    failed = [space for space in spaces if is_failure(space["verdict"])]
    if len(spaces) == 1 and not failed and spaces[0]["detectable_shift"] is not None:
        return f"below {spaces[0]['detectable_shift']:.2f} s.d."
    spaces = [
        space for space in spaces if space["method"] == "listed" and (len(spaces) == 1 or not space["large"])
    ]
    if measured := [space for space in spaces if space in failed and space["total_variation"] is not None]:
        worst = max(measured, key=lambda space: space["total_variation"])
        return f"{worst['total_variation']:.3f} (noise {worst['noise_floor']:.3f})"
    bounds = [space["detectable_bias"] for space in spaces if space["detectable_bias"] is not None]
    return f"below {max(bounds):.3f}" if bounds and not failed else "-"


def summary(row: Json) -> list[Text]:
    spaces = audited(row)
    failed = sum(is_failure(space["verdict"]) for space in spaces)
    return [
        link(title(row), heading=title(row)),
        code(row["null_model"]) if row["null_model"] else plain(row["family"] or "simple"),
        plain(CLAIMS[row["claim"]]),
        verdict(row["verdict"]),
        cause(row),
        plain(f"{failed} of {len(spaces)}"),
        plain(bias(spaces)),
        code(row["smallest"]["space"])
        if row["smallest"]
        else plain("none found" if failed and not row["null_model"] else "-"),
        plain(f"{row['largest_tested']['edges']:,}" if row["largest_tested"] else "-"),
    ]


def detail(space: Json) -> list[Text]:
    finding = plain(space["message"] if space["verdict"] != "pass" else "")
    graphs = plain(space["graphs"] or "-")
    size = f"{space['kind']}, {space['nodes']:,} nodes, {space['edges']:,} edges"
    # The spec of a large simple space is long, and says less than its size.
    is_long = space["large"] and space["space"].startswith(space["kind"]) and "+" not in space["space"]
    name = plain(size) if is_long else code(space["space"])
    samples = plain(f"{space['samples']:,}")
    return [name, graphs, samples, verdict(space["verdict"]), cause(space), plain(bias([space])), finding]


def section(row: Json) -> list[Text]:
    spaces = audited(row)
    reasons = dict.fromkeys(
        space["message"].splitlines()[0] for space in row["spaces"] if space["verdict"] == "skipped"
    )
    blocks = [
        heading(3, title(row)),
        paragraph(code(row["call"]), f"in {row['library']} {row['version']}."),
        paragraph("What its documentation says, in our words:", row["promise"]),
        *([paragraph(row["note"])] if row["note"] else []),
        *confirmation(row),
        verbatim("\n".join(row["commands"])),
        table(
            ["Space", "Graphs", "Samples", "Verdict", "Likely cause", "Bias", "Finding"],
            [detail(space) for space in spaces],
        ),
    ]
    if reasons:
        blocks.append(paragraph(f"{len(row['spaces']) - len(spaces)} spaces skipped:", "; ".join(reasons)))
    if smallest := row["smallest"]:
        found = f"({smallest['verdict']}). {smallest['message']}"
        lead = f"Smallest failing {row['kind'] or ''} space:"
        blocks.append(paragraph(lead, code(smallest["space"]), found))
        blocks.append(verbatim(smallest["command"]))
    return blocks
