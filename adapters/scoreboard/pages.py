"""The scoreboard's pages, as views of scoreboard.json: a front page, and one for each library."""

from markup import Text, code, document, heading, link, paragraph, plain, table
from measure import Json
from sampler_blocks import confirmation, overview, section, title, verdict

BROKEN = "broken promise"

INTRODUCTION = """fairdraw tested {rows} generators and variants of them from {libraries} libraries, and
{failed} failed. A failure is a bug only where it breaks a promise: the law that the documentation states,
or the published model that it names. The {broken} that do come first. Each has a few lines that show it
without fairdraw, and what they printed."""

METHOD = """Each was tested at one setting, against the law that its documentation states; else against a
twin, which is another library's generator or a plain version of the published model; else for a symmetry. A
is the generator, and B its twin. The seed is 1, and a correct generator fails with a chance below 0.001. A
pass covers that setting and what was measured. The names that the calls use are in
adapters/scoreboard/models.py."""


def pages(board: Json) -> dict[str, str]:
    rows = board["generators"] + board["samplers"]
    libraries = {row["library"]: row["version"] for row in rows}
    made = {"README": front_page(rows, libraries)} | {name: library_page(name, board) for name in libraries}
    files = {f"{name}.md": page.markdown for name, page in made.items()}
    return files | {f"{name.replace('README', 'index')}.html": page.html for name, page in made.items()}


def has_failed(row: Json) -> bool:
    return bool(row["verdict"] != "pass")


def front_page(rows: list[Json], libraries: dict[str, str]) -> Text:
    broken = [row for row in rows if has_failed(row) and row["judged"] == BROKEN]
    counts = {"rows": len(rows), "failed": sum(map(has_failed, rows)), "broken": len(broken)}
    blocks = [
        paragraph(INTRODUCTION.format(**counts, libraries=len(libraries))),
        heading(2, "Broken promises"),
    ]
    totals = []
    for library, version in libraries.items():
        own, faults = ([row for row in each if row["library"] == library] for each in (rows, broken))
        for row in faults:
            name = link(f"{library} {version}, {title(row)}.", library, title(row))
            blocks += [paragraph(name, row["finding"]), *confirmation(row)]
        failed = sum(map(has_failed, own))
        figures = (version, len(own), len(own) - failed, len(faults), failed - len(faults))
        totals.append([link(library, library), *(plain(str(figure)) for figure in figures)])
    columns = [
        "Library",
        "Version",
        "Tested",
        "Pass",
        "Break a promise",
        "Fail by design, or promise nothing",
    ]
    source = paragraph("Written by", code("make scoreboard"), "from", code("adapters/scoreboard"))
    return document(
        "Scoreboard of random-graph generators",
        [*blocks, heading(2, "By library"), table(columns, totals), source],
    )


def against(row: Json) -> str:
    return "its law" if row["law"] else "a twin" if row["twin"] else "a symmetry"


def generator_section(row: Json) -> list[Text]:
    claim = row["law"] or row["twin"] or row["alike"] or row["permutations"]
    words = {"its law": "The law:", "a twin": "The twin:"}.get(against(row))
    words = words or ("Nodes that are alike:" if row["alike"] else "Renumberings that change nothing:")
    numbers = [] if row["labelled"] else ["The numbers of the nodes were ignored."]
    found = f"({row['draws']:,} draws): {row['message']}."
    return [
        heading(3, title(row)),
        paragraph(code(row["call"])),
        paragraph("What its documentation says, in our words:", row["promise"], words, code(claim), *numbers),
        paragraph(verdict(row["verdict"]), found, row["finding"]),
        *confirmation(row),
    ]


def library_page(library: str, board: Json) -> Text:
    generators, samplers = (
        [row for row in board[part] if row["library"] == library] for part in ("generators", "samplers")
    )
    blocks = [paragraph(link("All libraries", "README"))]
    if generators:
        rows = [
            [
                link(title(row), heading=title(row)),
                plain(against(row)),
                verdict(row["verdict"]),
                plain(row["judged"] or "-"),
            ]
            for row in generators
        ]
        blocks += [
            heading(2, "Generators"),
            paragraph(METHOD),
            table(["Generator", "Tested against", "Verdict", "Judged"], rows),
        ]
    if samplers:
        blocks += [heading(2, "Samplers on whole batteries"), *overview(samplers, board["shrink_samples"])]
    blocks.append(heading(2, "Each in detail"))
    blocks += [block for row in generators for block in generator_section(row)]
    blocks += [block for row in samplers for block in section(row)]
    return document(f"{library} {(generators + samplers)[0]['version']} on the scoreboard", blocks)
