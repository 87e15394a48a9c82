//! Adjacency lists: a node and its neighbours on each line, or networkx's form with a line for each neighbour.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::table_interpretation::{Fit, Reading};
use super::{Content, Format, Source};
use crate::io::names::Numbering;
use crate::io::network::Network;
use crate::io::read_error::{Fault, refuse, shown};
use crate::io::rows::{Row, number};
use crate::io::table_layout::Table;
use crate::io::{ReadOptions, Separator};

pub(super) const FORMAT: Format = Format {
    name: "adjlist",
    recognises: |source| source.has_extension("adjlist") || below_networkx_header(source).is_some(),
    read,
};

/// networkx starts with three comments: the command, the time and the graph's name.
fn below_networkx_header<'a>(source: &Source<'a>) -> Option<&'a str> {
    let lines: Vec<&str> = source.text.splitn(4, '\n').collect();
    let &[command, time, name, rest] = &lines[..] else { return None };
    (command.starts_with('#') && time.starts_with("# GMT ") && name.starts_with('#')).then_some(rest)
}

/// The node of a line, which may be written `a:`.
fn owner<'a>(row: &Row<'a>) -> Cow<'a, str> {
    match &row.fields[0] {
        Cow::Borrowed(name) => name.strip_suffix(':').unwrap_or(name).into(),
        name => name.clone(),
    }
}

/// The table as an adjacency list, if each line has a node of its own and the further fields are nodes too.
pub(super) fn readings(source: &Source) -> Option<Reading> {
    let rows = &source.table().head;
    let widths: FxHashSet<usize> = rows.iter().map(Row::plain_width).collect();
    let has_colons = rows.iter().all(|row| row.get(0).ends_with(':'));
    if rows.len() < 3 || (!has_colons && widths.iter().all(|&width| width < 3)) {
        return None;
    }
    let owners: FxHashSet<Cow<str>> = rows.iter().map(owner).collect();
    let lists_once = |row: &Row| row.iter().collect::<FxHashSet<_>>().len() == row.width();
    if owners.len() < rows.len() || 10 * rows.iter().filter(|row| !lists_once(row)).count() > rows.len() {
        return None;
    }
    let further: FxHashSet<&str> = rows.iter().flat_map(|row| row.iter().skip(2)).collect();
    let known = further.iter().filter(|&&name| owners.contains(name)).count();
    let all_known = rows.iter().flat_map(|row| row.iter().skip(1)).all(|name| owners.contains(name));
    let is_text = further.iter().any(|name| number(name).is_none());
    let is_ragged = widths.len() > 2 || widths.contains(&1);
    // Names that were cut at their spaces make ragged rows too, but their second words start no line.
    let fit = match () {
        () if has_colons || (is_ragged && (all_known || (!is_text && 2 * known >= further.len()))) => {
            Fit::Strong
        }
        () if !all_known || (widths.len() == 1 && (rows.len() < 4 || 2 * further.len() < rows.len())) => {
            return is_ragged.then(|| reading(Fit::Poor));
        }
        () if is_text => Fit::Good,
        () => Fit::Fair,
    };
    Some(reading(fit))
}

fn reading(fit: Fit) -> Reading {
    let meaning = "an adjacency list: each node, and then its neighbours".into();
    Reading { format: &FORMAT, fit, flags: "--input-format adjlist".into(), meaning }
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let by_networkx = below_networkx_header(source);
    let own_table = by_networkx.map(|text| {
        // Its names may hold commas, and may start like comments.
        let has_spaces = text.lines().any(|line| line.contains(' '));
        let is_spaced = has_spaces && source.table().separator != Separator::Byte(b'\t');
        let separator = source.options.separator.or(is_spaced.then_some(Separator::Space));
        let comments = source.options.comments.or(Some(text.contains("\n# ")));
        Table::new(
            text,
            source.first_line + 3,
            &ReadOptions { separator, comments, ..ReadOptions::default() },
        )
    });
    let table = own_table.as_ref().unwrap_or_else(|| source.table());
    table.note_layout(0, notes);
    let is_multiline = table.head.iter().any(Row::has_attributes);
    let (mut network, mut nodes) = (Network::default(), Numbering::default());
    let (mut owners, mut from, mut awaited) = (FxHashSet::default(), 0, 0);
    let cut = |sign: String| {
        format!(
            "{sign}, so names may have spaces in them; write the file with delimiter=\"\\t\", or as GraphML"
        )
    };
    table.each_row(usize::from(source.options.header == Some(true)), notes, |row| {
        if is_multiline && row.plain_width() != if awaited > 0 { 1 } else { 2 } {
            return Err(Fault::at(
                row.line,
                cut(format!("{} has too many words or too few", shown(row.text))),
            ));
        }
        if awaited > 0 {
            awaited -= 1;
            return network.add((from, nodes.node(&row.fields[0])?), true);
        }
        if row.get(0).is_empty() {
            return Err(row.is_not("a node and its neighbours"));
        }
        from = nodes.node(&if by_networkx.is_some() { row.fields[0].clone() } else { owner(row) })?;
        if !owners.insert(from) && by_networkx.is_some() {
            return Err(Fault::at(row.line, cut(format!("{} starts a second line", shown(row.get(0))))));
        }
        if is_multiline {
            awaited = row.whole(1, "the number of neighbours")?;
            return Ok(());
        }
        let listed = &row.fields[1..if by_networkx.is_some() { row.width() } else { row.plain_width() }];
        let mut neighbours = listed.iter().filter(|name| !name.is_empty());
        neighbours.try_for_each(|name| network.add((from, nodes.node(name)?), true))
    })?;
    if awaited > 0 {
        refuse!("the last node has fewer neighbours than it declares; is the file cut short?");
    }
    // networkx gives every node a line.
    let stray = (0..nodes.names.len()).find(|&node| !owners.contains(&(node as u32)));
    if let Some(node) = stray.filter(|_| by_networkx.is_some() && source.options.format.is_none()) {
        let sign = format!("{} has no line of its own", shown(nodes.names.get(node)));
        return Err(Fault::new(cut(sign) + "; --input-format adjlist takes each word as a node"));
    }
    notes.push("read as an adjacency list, with edges from the node of each line to its neighbours".into());
    network.name_nodes(nodes.names, notes);
    Ok(Content::Network(network))
}
