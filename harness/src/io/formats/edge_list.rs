//! Edge lists: one edge a row, with or without a header, and in the forms of SNAP, KONECT and mfinder.

use super::columns::Layout;
use super::oddities::Oddities;
use super::{Content, Format, Source};
use crate::Kind;
use crate::io::Separator;
use crate::io::fault::{Fault, shown};
use crate::io::names::Numbering;
use crate::io::network::Network;
use crate::io::rows::{Row, is_total, keyword, whole_number};
use crate::io::table::Table;
use crate::io::write::SIGNATURE;

pub(super) const FORMAT: Format = Format { name: "edges", recognises: |_| true, read };

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let table = source.table();
    let own = own_kind(table);
    let choice = source.options.header.or(own.map(|_| false));
    let layout = Layout::of(table, choice)?;
    let header = table.head.get(layout.titles).filter(|_| layout.has_header);
    table.note_layout(layout.titles, notes);
    note_header(header, &layout, choice, notes);
    let skip = layout.titles + usize::from(layout.has_header);
    let direction = header.and_then(|header| direction_column(header, table.head.get(skip)?, &layout));

    let mut network = Network::default();
    let mut nodes = Numbering::default();
    let mut oddities = Oddities::default();
    table.each_row(skip, notes, |row| {
        if header.is_some_and(|header| header.text == row.text) {
            oddities.headers += 1;
            return Ok(());
        }
        let known = nodes.names.len();
        let [from, to] = layout.ends.map(|column| row.fields.get(column).filter(|name| !name.is_empty()));
        let (Some(from), Some(to)) = (from, to) else {
            oddities.totals += 1;
            return if is_total(row.get(0)) { Ok(()) } else { Err(not_an_edge(row, table.separator)) };
        };
        let edge = (nodes.node(from)?, nodes.node(to)?);
        (known..nodes.names.len()).for_each(|node| oddities.see_name(nodes.names.get(node), row.line));
        oddities.see_row(row, &layout);
        network.add(edge, direction.is_none_or(|column| !row.get(column).eq_ignore_ascii_case("undirected")))
    })?;
    if network.listed() == 0 {
        return Err(Fault::new("it has a header but no edges; if that line is an edge, give --header no"));
    }
    oddities.report(table.separator, own.is_some() || choice == Some(false), notes)?;
    network.names = nodes.names;
    network.names.settle([&mut network.arcs, &mut network.links], notes);
    if let Some(first) = table.head.get(skip).filter(|first| choice.is_none() && gives_sizes(first, &network))
    {
        let line = first.line;
        notes.push(format!(
            "line {line} is read as an edge; if it gives the network's size, use --skip-lines {line}"
        ));
    }
    if direction.is_some() {
        return Ok(Content::Network(network.with_kind_of_edges()));
    }
    network.kind = own.or_else(|| read_comments(table, network.listed(), notes));
    if network.kind == Some(Kind::Undirected) {
        network.links = std::mem::take(&mut network.arcs);
    }
    Ok(Content::Network(network))
}

/// The kind that the first line of one of our own edge lists states. Such a list has no header.
pub(super) fn own_kind(table: &Table) -> Option<Kind> {
    table.comments.first()?.strip_prefix(SIGNATURE)?.parse().ok()
}

fn note_header(header: Option<&Row>, layout: &Layout, choice: Option<bool>, notes: &mut Vec<String>) {
    if let Some(header) = header {
        let [from, to] = layout.ends.map(|column| shown(header.get(column - layout.shift)));
        notes.push(format!(
            "line {} is taken as a header (--header), with edges from {from} to {to}",
            header.line
        ));
    } else if choice.is_none() {
        notes.push("no header is assumed (--header), with edges from the first column to the second".into());
    }
}

/// Gephi's `Type` column, which calls each edge `Directed` or `Undirected`.
fn direction_column(header: &Row, first: &Row, layout: &Layout) -> Option<usize> {
    let column = header.iter().position(|heading| keyword(heading) == "type")? + layout.shift;
    keyword(first.get(column)).ends_with("directed").then_some(column)
}

fn not_an_edge(row: &Row, separator: Separator) -> Fault {
    let advice = "if the file is laid out otherwise, give --separator or --input-format";
    let found = shown(row.text.trim());
    Fault::at(row.line, format!("expected two nodes separated by {separator}, found {found}; {advice}"))
}

/// The kind that comments in the style of SNAP or KONECT state. Checks their count of edges too.
fn read_comments(table: &Table, listed: usize, notes: &mut Vec<String>) -> Option<Kind> {
    let (mut stated, mut by_size) = (None, None);
    for comment in &table.comments {
        let words: Vec<String> = comment.split_whitespace().take(8).map(keyword).collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let kind = match words[..] {
            ["asym" | "directed", ..] => Some(Kind::Mutual),
            ["sym" | "undirected", ..] => Some(Kind::Undirected),
            ["bip" | "bipartite", ..] => Some(Kind::Bipartite),
            _ => None,
        };
        // `# directed: false` says the opposite of its first word.
        let denied = words.get(1).is_some_and(|word| ["false", "no", "0"].contains(word));
        stated = stated.or(kind.filter(|_| !denied).map(|kind| (kind, comment)));
        let sizes: Result<Vec<usize>, _> = comment.split_whitespace().take(4).map(str::parse).collect();
        let declared = match (&words[..], sizes.as_deref()) {
            (["nodes", _, "edges", edges], _) => edges.parse().ok(),
            (_, Ok(&[edges, rows, columns])) => {
                by_size = (edges == listed && rows != columns).then_some((Kind::Bipartite, comment));
                Some(edges)
            }
            _ => None,
        };
        if let Some(declared) = declared.filter(|&declared| declared != listed) {
            notes.push(format!("a comment declares {declared} edges, but the file lists {listed}"));
        }
    }
    let (kind, comment) = stated.or(by_size)?;
    let called = if kind == Kind::Mutual { Kind::Directed } else { kind };
    notes.push(format!("the comment {} is taken to mean that the network is {called}", shown(comment)));
    Some(kind)
}

/// Whether a row could be the numbers of nodes and edges, with which some programs start a list.
fn gives_sizes(row: &Row, network: &Network) -> bool {
    let size = |column| whole_number(row.get(column)).map(|size| size as usize);
    size(row.width() - 1) == Some(network.listed() - 1)
        && size(0).is_some_and(|nodes| nodes.saturating_add(2) >= network.names.len())
}
