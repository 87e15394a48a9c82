//! Edge lists: one edge a row, with or without a header, and in the forms of SNAP, KONECT and mfinder.

use super::columns::{Layout, is_missing};
use super::{Content, Format, Source};
use crate::Kind;
use crate::io::Separator;
use crate::io::fault::{Fault, counted, shown};
use crate::io::names::Numbering;
use crate::io::network::Network;
use crate::io::rows::{Row, is_total, keyword, number};
use crate::io::table::Table;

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
        let (Some(from), Some(to)) = (from, to) else { return Err(not_an_edge(row, table.separator)) };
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
    if network.links.is_empty() {
        network.names.sort_if_numbers(&mut network.arcs, notes);
    } else {
        let arcs = network.arcs.len();
        network.arcs.append(&mut network.links);
        network.names.sort_if_numbers(&mut network.arcs, notes);
        network.links = network.arcs.split_off(arcs);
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
    table.comments.first()?.strip_prefix("fairdraw edge list, kind:")?.parse().ok()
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

/// Signs that the rows are not quite what they are read as.
#[derive(Default)]
struct Oddities {
    headers: usize,
    /// The first row's number of fields.
    width: usize,
    /// The first line with another number of fields.
    uneven: Option<u64>,
    has_extra_columns: bool,
    /// Whether a third field is text, which may be the rest of a name.
    has_third_word: bool,
    zero_weights: usize,
    numbers: usize,
    words: usize,
    /// The first name, such as `NA` or `Total`, that may stand for no node.
    placeholder: Option<(u64, String)>,
}

impl Oddities {
    fn see_name(&mut self, name: &str, line: u64) {
        if number(name).is_some() {
            self.numbers += 1;
        } else if name.len() <= 11 && (is_missing(name) || is_total(name)) {
            self.placeholder.get_or_insert_with(|| (line, name.into()));
        } else {
            self.words += 1;
        }
    }

    fn see_row(&mut self, row: &Row, layout: &Layout) {
        if self.width == 0 {
            self.width = row.width();
        }
        let width = row.iter().position(|field| field.starts_with(['#', '{'])).unwrap_or(row.width());
        if width.min(3) != self.width.min(3) {
            self.uneven.get_or_insert(row.line);
        }
        if row.width() > 2 + layout.shift {
            self.has_extra_columns = true;
            if layout.ends == [0, 1] && width > 2 {
                let third = number(row.get(2));
                self.zero_weights += usize::from(third == Some(0.0));
                self.has_third_word |= third.is_none() && row.get(2).contains(char::is_alphabetic);
            }
        }
    }

    fn report(self, separator: Separator, as_it_stands: bool, notes: &mut Vec<String>) -> Result<(), Fault> {
        if let Some(line) = self.uneven
            && separator == Separator::Space
            && self.has_third_word
            && self.words > 0
            && !as_it_stands
        {
            return Err(Fault::at(
                line,
                "rows have different numbers of words, so names may have spaces in them; put such names \
                 in quotes, or give --header no to take the first two words of every line",
            ));
        }
        if let Some((line, name)) = self.placeholder {
            if self.words == 0 && self.numbers > 0 && !as_it_stands {
                let advice = "remove the row, or give --header no to read every line as it stands";
                return Err(Fault::at(
                    line,
                    format!("expected a node's number, found {}; {advice}", shown(&name)),
                ));
            }
            notes.push(format!("{} on line {line} is read as the name of a node", shown(&name)));
        }
        if self.has_extra_columns {
            notes.push("weights and other further columns are ignored".into());
        }
        if self.zero_weights > 0 {
            notes.push(format!("{} with 0 in the third column kept", counted(self.zero_weights, "edge")));
        }
        if self.headers > 0 {
            notes.push(format!("skipped {} of the header", counted(self.headers, "repeat")));
        }
        Ok(())
    }
}
