//! A document as one page that needs no other file and no network.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::document::{Block, Document, Table, Tone, printable};

const STYLE: &str = "\
body{font:16px/1.5 system-ui,sans-serif;color:#1c2430;background:#fff;max-width:66rem;margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}
h1{font-size:1.6rem}h2{font-size:1.2rem;margin-top:2.5rem;border-bottom:1px solid #d5dae1}
.outcome{padding:.6rem 1rem;border-left:5px solid}.outcome b{text-transform:uppercase}
.good{border-color:#00805e;background:#e9f6f1}.bad{border-color:#c04f00;background:#fdf0e6}.unsure{border-color:#77808c;background:#f1f3f5}
.table{overflow-x:auto}table{border-collapse:collapse;margin:.5rem 0;font-size:.92rem;font-variant-numeric:tabular-nums;overflow-wrap:normal}
th,td{padding:.25rem .7rem;text-align:left;vertical-align:top;border-bottom:1px solid #e3e7ec}th{border-color:#77808c}
.number{text-align:right}td.number{white-space:nowrap}
figure{display:inline-table;vertical-align:top;margin:1rem 1rem 1rem 0;max-width:100%}figure svg{max-width:100%;height:auto}
figcaption{display:table-caption;caption-side:bottom;font-size:.88rem;color:#4a5563}
pre{background:#f1f3f5;padding:.7rem 1rem;white-space:pre-wrap}";

pub(super) fn render(document: &Document) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (document.title) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                h1 { (document.title) }
                @for (part, _) in &document.blocks { "\n" (block(part)) }
            }
        }
    };
    printable(&page.into_string(), true) + "\n"
}

fn block(block: &Block) -> Markup {
    html! {
        @match block {
            Block::Heading(text) => h2 { (text) },
            Block::Text(text) => p { (text) },
            Block::Outcome { tone, label, text } => {
                @let tone = match tone { Tone::Good => "good", Tone::Bad => "bad", Tone::Unsure => "unsure" };
                p.outcome.(tone) { b { (label) } ": " (text) }
            },
            Block::List(items) => ul { @for item in items { li { (item) } } },
            Block::Table(rows) => (table(rows)),
            // Figures are built by the same escaping templates.
            Block::Figure { caption, svg, .. } => figure { (PreEscaped(svg)) figcaption { (caption) } },
            Block::Verbatim(text) => pre { (text) },
        }
    }
}

fn table(table: &Table) -> Markup {
    let classes: Vec<_> = table.numeric().into_iter().map(|numeric| numeric.then_some("number")).collect();
    html! {
        div.table { table {
            thead { tr { @for (cell, class) in table.header.iter().zip(&classes) { th class=[class] { (cell) } } } }
            tbody { @for row in &table.rows {
                "\n" tr { @for (cell, class) in row.iter().zip(&classes) { td class=[class] { (cell) } } }
            } }
        } }
    }
}
