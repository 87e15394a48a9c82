//! Cytoscape's simple interaction format: a node, a type of interaction, and any number of partners.

use rustc_hash::FxHashSet;

use super::header_rows::named_ends;
use super::{Content, Format, Source};
use crate::io::multi_edges::Mark;
use crate::io::names::Numbering;
use crate::io::network::Network;
use crate::io::read_error::Fault;
use crate::io::rows::number;
use crate::io::separator::SIF_TYPES;
use crate::io::table_layout::Table;
use crate::io::{ReadOptions, Separator};

pub(super) const FORMAT: Format = Format { name: "sif", recognises, read };

/// Without its extension, a file is known by a second column that joins nodes and never is one.
fn recognises(source: &Source) -> bool {
    if source.has_extension("sif") {
        return true;
    }
    let table = source.table();
    let edges = || table.head.iter().filter(|row| row.width() > 1);
    let column = |at: usize| edges().map(|row| row.get(at)).collect::<FxHashSet<_>>();
    let (left, types, right) = (column(0), column(1), column(2));
    let usual = types.iter().all(|name| SIF_TYPES.contains(name));
    let joins = 2 * types.len() <= right.len()
        && right.iter().any(|name| left.contains(name) && number(name).is_none())
        && types.iter().all(|name| !left.contains(name) && !right.contains(name));
    // A list with a header, a row number or a further column of weights has that shape too.
    let has_weights = edges().all(|row| row.width() > 3 && number(row.get(row.width() - 1)).is_some())
        && right.iter().any(|name| number(name).is_none());
    let has_header = || source.list().is_ok_and(|(layout, _)| layout.skip > layout.titles);
    !types.is_empty()
        && !right.contains("")
        && (usual || (joins && types.iter().any(|name| number(name).is_none())))
        && !has_weights
        && !has_header()
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    // The format's own rule: in a file with a tab, only tabs separate, so that names may have spaces.
    let separator = source.options.separator.unwrap_or_else(|| match source.table().separator {
        _ if source.text.lines().any(|line| line.trim().contains('\t')) => Separator::Byte(b'\t'),
        Separator::Byte(mark) if is_spaced(source.table(), mark) => Separator::Space,
        guessed => guessed,
    });
    let table = Table::new(
        source.text,
        source.first_line,
        &ReadOptions { separator: Some(separator), ..source.options.clone() },
    );
    let header = source.options.header.unwrap_or_else(|| named_ends(&table).is_some_and(|(at, _)| at == 0));
    if header {
        notes.push("the first row is taken as a header (--header)".into());
    }
    let (mut network, mut nodes) = (Network::default(), Numbering::default());
    table.each_row(usize::from(header), notes, |row| {
        if row.width() == 2 || row.get(0).is_empty() {
            let wanted = "a node, an interaction and its partners (--input-format edges reads pairs)";
            return Err(row.is_not(wanted));
        }
        let from = nodes.node(&row.fields[0])?;
        let mut partners = row.fields.iter().skip(2).filter(|name| !name.is_empty());
        let label = source.options.types.as_ref().map(|_| row.get(1));
        partners.try_for_each(|name| {
            network.add_marked(Mark::of_edge((from, nodes.node(name)?), true, None, label))
        })
    })?;
    let fate = if source.options.types.is_some() { "" } else { ", which is ignored" };
    notes.push(format!("the second column is the type of interaction{fate}"));
    network.name_nodes(nodes.names, notes);
    Ok(Content::Network(network))
}

/// Whether blanks set off the type of interaction in every line, so that `mark` stands only within names.
fn is_spaced(table: &Table, mark: u8) -> bool {
    let mark = char::from(mark);
    let has_type = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().take(3).collect();
        matches!(words[..], [from, kind, to] if !from.ends_with(mark) && !kind.contains(mark) && !to.starts_with(mark))
    };
    let mut lines =
        table.top().iter().map(|row| row.text.trim()).filter(|line| line.contains(' ')).peekable();
    lines.peek().is_some() && lines.all(has_type)
}
