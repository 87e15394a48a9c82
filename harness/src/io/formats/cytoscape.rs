//! Cytoscape's table of edges, which names each edge `source (interaction) target` in one column.

use super::header_rows::named_ends;
use super::{Content, Format, Source};
use crate::io::names::Numbering;
use crate::io::network::Network;
use crate::io::read_error::{Fault, shown};

pub(super) const FORMAT: Format = Format { name: "cytoscape", recognises, read };

fn recognises(source: &Source) -> bool {
    column(source).is_some() && named_ends(source.table()).is_none()
}

/// The two ends, unless a name has brackets too and leaves them open to doubt.
fn ends(name: &str) -> Option<[&str; 2]> {
    let ((from, _), (_, to)) = (name.split_once(" (")?, name.rsplit_once(") ")?);
    (name.matches(" (").count() == 1 && from.len() + to.len() < name.len()).then_some([from, to])
}

/// The column `name` or `shared name`, if it names edges.
fn column(source: &Source) -> Option<usize> {
    let (header, body) = source.table().top().split_first().filter(|(_, body)| !body.is_empty())?;
    let names_edges =
        |&at: &usize| body.iter().all(|row| row.get(at).contains(" (") && row.get(at).contains(") "));
    ["shared name", "name"].into_iter().filter_map(|heading| header.find(heading)).find(names_edges)
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let wanted = "`source (interaction) target`, with no other brackets";
    let column =
        column(source).ok_or_else(|| Fault::new(format!("expected a column `name` with {wanted}")))?;
    let (table, mut network, mut nodes) = (source.table(), Network::default(), Numbering::default());
    table.note_layout(0, notes);
    table.each_row(1, notes, |row| {
        let [from, to] = ends(row.get(column)).ok_or_else(|| row.field_is_not(column, wanted))?;
        network.add((nodes.node(&from.to_owned().into())?, nodes.node(&to.to_owned().into())?), true)
    })?;
    notes.push(format!("the edges are taken from the column {} alone", shown(table.head[0].get(column))));
    network.name_nodes(nodes.names, notes);
    Ok(Content::Network(network))
}
