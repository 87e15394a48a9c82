//! Matrix Market, in its coordinate and array forms. Each entry that is not 0 is an edge from row to column.

use super::{Content, Format, Source, numbered_node, starts_like};
use crate::Kind;
use crate::io::names::Names;
use crate::io::network::Network;
use crate::io::read_error::{Fault, counted, refuse};
use crate::io::rows::{Row, number};

pub(super) const FORMAT: Format = Format {
    name: "mtx",
    recognises: |source| banner(source).is_some() || source.has_extension("mtx"),
    read,
};

fn banner<'a>(source: &Source<'a>) -> Option<&'a str> {
    source.table().comments.iter().copied().find(|comment| starts_like(comment, "MatrixMarket"))
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let banner = banner(source).unwrap_or_default().to_lowercase();
    let words: Vec<&str> = banner.split_whitespace().take(6).collect();
    let [
        _,
        "matrix",
        form @ ("coordinate" | "array"),
        _,
        symmetry @ ("general" | "symmetric" | "skew-symmetric" | "hermitian"),
    ] = words[..]
    else {
        let wanted =
            "a banner such as `%%MatrixMarket matrix coordinate pattern general` (or another --input-format)";
        return Err(Fault::expected(
            source.first_line,
            wanted,
            source.text.lines().next().unwrap_or_default(),
        ));
    };
    let (mut lines, mut row) = (source.words(), Row::default());
    lines.read(&mut row)?;
    let (rows, columns) = (row.whole(0, "the number of rows")?, row.whole(1, "the number of columns")?);
    let general = symmetry == "general";
    if !general && rows != columns {
        refuse!(row.line, "a {symmetry} matrix must be square, not {rows} by {columns}");
    }
    let two_sets = rows != columns || source.options.kind == Some(Kind::Bipartite);
    source.declared_nodes(row.line, if two_sets { rows.saturating_add(columns) } else { rows })?;
    // An array goes down each column in turn; a symmetric one starts at the diagonal, or just below.
    let below = u64::from(symmetry == "skew-symmetric");
    let top = |column: u64| if general { 0 } else { column + below };
    let mut places =
        (0..columns).flat_map(|column| (top(column)..rows).map(move |row| (row as u32, column as u32)));
    let declared = match form {
        "array" => (0..columns).map(|column| rows - top(column)).sum(),
        _ => row.whole(2, "the number of entries")?,
    };

    let (rows, columns) = (rows as usize, columns as usize);
    let mut network = Network::default();
    let (mut entries, mut zeros, mut weighted) = (0, 0, false);
    while lines.read(&mut row)? {
        entries += 1;
        if entries > declared {
            refuse!(row.line, "there are more than the {declared} entries declared");
        }
        let ((u, v), values) = match form {
            "array" => (places.next().unwrap_or_default(), 0),
            _ => ((numbered_node(&row, 0, rows)?, numbered_node(&row, 1, columns)?), 2),
        };
        let mut is_edge = row.width() == values;
        for field in row.iter().skip(values) {
            let value = number(field).ok_or_else(|| Fault::expected(row.line, "a number", field))?;
            is_edge |= value != 0.0;
            weighted |= value != 0.0 && value != 1.0;
        }
        let weight = number(row.get(values));
        if !is_edge {
            zeros += 1;
        } else if two_sets {
            network.add_weighted((u, rows as u32 + v), true, weight)?;
            if !general && u != v {
                network.add_weighted((v, rows as u32 + u), true, weight)?;
            }
        } else {
            network.add_weighted((u, v), general, weight)?;
        }
    }
    if entries < declared {
        refuse!("it declares {declared} entries but has {entries}; is it cut short?");
    }
    if weighted && !source.options.keep.counts {
        notes.push("weights are ignored: each entry that is not 0 is an edge".into());
    }
    if zeros > 0 && form != "array" {
        notes.push(format!("dropped {} of 0", counted(zeros, "stored value")));
    }
    if two_sets {
        notes.push("rows and columns are separate sets of nodes".into());
        (network.kind, network.rows) = (Some(Kind::Bipartite), Some(rows));
    } else if general {
        notes.push("the matrix is square and general, so edges run from row to column (--kind)".into());
        network.kind = Some(Kind::Mutual);
    } else {
        network.kind = Some(Kind::Undirected);
    }
    network.names = Names::numbered((1..=rows).chain(1..=if two_sets { columns } else { 0 }));
    Ok(Content::Network(network))
}
