"""A few kinds of block, each written as Markdown and as HTML. Text stays text in both."""

import html
import re
from dataclasses import dataclass

STYLE = """\
body{font:16px/1.5 system-ui,sans-serif;color:#1c2430;background:#fff;max-width:76rem;margin:2rem auto;
padding:0 1rem}p{max-width:52rem}h2{font-size:1.2rem;margin-top:2.5rem;border-bottom:1px solid #d5dae1}
div{overflow-x:auto}table{border-collapse:collapse;font-size:.9rem;font-variant-numeric:tabular-nums}
th,td{padding:.3rem .6rem;text-align:left;vertical-align:top;border-bottom:1px solid #e3e7ec}
td code{white-space:nowrap}pre{background:#f1f3f5;padding:.7rem 1rem;white-space:pre-wrap}
pre,p code{overflow-wrap:anywhere}
.good{color:#00684c}.bad{color:#a84300}"""


@dataclass(frozen=True)
class Text:
    """The same content in both forms."""

    markdown: str
    html: str


def plain(text: str) -> Text:
    text = " ".join(text.split())
    return Text(re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", text), html.escape(text))


def code(text: str) -> Text:
    return Text(f"`` {text} ``" if "`" in text else f"`{text}`", f"<code>{html.escape(text)}</code>")


def strong(text: str, tone: str) -> Text:
    return Text(f"**{plain(text).markdown}**", f'<b class="{tone}">{plain(text).html}</b>')


def anchor(text: str) -> str:
    """That of a heading, as GitHub makes it."""
    return re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-")


def link(text: str, page: str = "", heading: str = "") -> Text:
    """To another page by its stem, or to a heading, or both."""
    shown, place = plain(text), f"#{anchor(heading)}" if heading else ""
    markdown, hypertext = (f"{page}{ending}" if page else "" for ending in (".md", ".html"))
    hypertext = hypertext.replace("README.html", "index.html")
    return Text(f"[{shown.markdown}]({markdown}{place})", f'<a href="{hypertext}{place}">{shown.html}</a>')


def heading(level: int, text: str) -> Text:
    shown = plain(text)
    return Text(f"{'#' * level} {shown.markdown}", f'<h{level} id="{anchor(text)}">{shown.html}</h{level}>')


def paragraph(*parts: Text | str) -> Text:
    texts = [plain(part) if isinstance(part, str) else part for part in parts]
    return Text(" ".join(text.markdown for text in texts), f"<p>{' '.join(text.html for text in texts)}</p>")


def verbatim(text: str) -> Text:
    return Text("\n".join(f"    {line}" for line in text.splitlines()), f"<pre>{html.escape(text)}</pre>")


def table(columns: list[str], rows: list[list[Text]]) -> Text:
    head = [plain(column) for column in columns]
    lines = [f"| {' | '.join(cell.markdown for cell in row)} |" for row in [head, *rows]]
    lines.insert(1, "|---" * len(columns) + "|")
    tagged = [("th", head)] + [("td", row) for row in rows]
    cells = ["".join(f"<{tag}>{cell.html}</{tag}>" for cell in row) for tag, row in tagged]
    return Text("\n".join(lines), "<div><table>\n<tr>" + "</tr>\n<tr>".join(cells) + "</tr>\n</table></div>")


def document(title: str, blocks: list[Text]) -> Text:
    blocks = [heading(1, title), *blocks]
    start = (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{html.escape(title)}</title><style>{STYLE}</style></head><body>\n"
    )
    body = "\n".join(block.html for block in blocks)
    return Text("\n\n".join(block.markdown for block in blocks) + "\n", f"{start}{body}\n</body></html>\n")
