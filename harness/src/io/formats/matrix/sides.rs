//! Whether the rows and the columns of a matrix are one set of nodes, or two.

use rustc_hash::FxHashMap;

use super::Cells;
use crate::Kind;
use crate::io::ReadOptions;
use crate::io::caveat::{FEWEST_ORDERED_EDGES, ROW_TO_COLUMN, looks_undirected};
use crate::io::names::{Names, Numbering};
use crate::io::network::Network;
use crate::io::read_error::{Fault, counted, refuse};
use crate::io::rows::keyword;

/// The network of the cells.
pub(super) fn arrange(
    cells: Cells,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Network, Fault> {
    let wanted = options.kind;
    let Cells { size: [rows, columns], labels: [row_names, column_names], mut filled } = cells;
    let same_nodes = match (&row_names, &column_names) {
        _ if wanted == Some(Kind::Bipartite) => None,
        (Some(row_names), Some(column_names)) => match_labels(row_names, column_names, wanted)?,
        (row_names, column_names) => (rows == columns).then(|| {
            notes.push(
                "the matrix is square, so rows and columns are taken as the same nodes (--kind)".into(),
            );
            let names = row_names.as_ref().or(column_names.as_ref()).cloned();
            (names.unwrap_or_else(|| Names::numbered(1..=rows)), (0..rows as u32).collect())
        }),
    };
    let mut network = Network::default();
    let known = |value: f64| Some(value).filter(|value| !value.is_nan());
    let Some((names, node_of_column)) = same_nodes else {
        let [first, second] = [(rows, row_names), (columns, column_names)]
            .map(|(count, names)| names.unwrap_or_else(|| Names::numbered(1..=count)));
        notes.push("read as an incidence matrix: rows and columns are separate sets of nodes".into());
        for ([row, column], value) in filled {
            network.add_counted((row, rows as u32 + column), true, known(value))?;
        }
        let names = first.iter().chain(second.iter()).collect();
        return Ok(Network { names, kind: Some(Kind::Bipartite), rows: Some(rows), ..network });
    };
    filled.iter_mut().for_each(|(place, _)| place[1] = node_of_column[place[1] as usize]);
    filled.sort_unstable_by_key(|&(place, _)| place);
    let at = |place: [u32; 2]| filled.binary_search_by_key(&place, |cell| cell.0).ok().map(|at| filled[at].1);
    let edges = || filled.iter().filter(|(_, value)| !value.is_nan()).map(|&(place, _)| place);
    // Where the values are read, the two of a pair must agree too, but for rounding.
    let agree = |a: f64, b: f64| !options.reads_values() || (a - b).abs() <= 1e-6 * a.abs();
    let is_symmetric =
        edges().all(|[u, v]| at([v, u]).and_then(known).zip(at([u, v])).is_some_and(|(a, b)| agree(a, b)));
    for &([u, v], value) in &filled {
        if !is_symmetric || u <= v || at([v, u]).is_none() {
            network.add_counted((u, v), !is_symmetric, known(value))?;
        }
    }
    if is_symmetric {
        notes.push("the adjacency matrix is symmetric, so its edges are taken as undirected (--kind)".into());
    } else {
        notes.push(format!("read as an adjacency matrix, {ROW_TO_COLUMN} (--kind, --transpose)"));
        let is_triangle = edges().all(|[u, v]| u <= v) || edges().all(|[u, v]| u >= v);
        if is_triangle && wanted.is_none() && edges().count() >= FEWEST_ORDERED_EDGES {
            notes.push(looks_undirected("only one triangle of the matrix is filled"));
        }
    }
    Ok(Network { names, ..network }.with_kind_of_edges())
}

/// The nodes, and the node of each column, if rows and columns are one set.
fn match_labels(
    rows: &Names,
    columns: &Names,
    wanted: Option<Kind>,
) -> Result<Option<(Names, Vec<u32>)>, Fault> {
    // R rewrites the headings `New York` and `7` as `New.York` and `X7`.
    let rewritten = |(row, column): (&str, &str)| {
        let (row, column) = (keyword(row), keyword(column));
        !row.is_empty()
            && (row == column
                || (row.starts_with(char::is_numeric) && column.strip_prefix(['x', 'v']) == Some(&row)))
    };
    let row_of: FxHashMap<&str, u32> = rows.iter().zip(0..).collect();
    let shared = columns.iter().filter(|label| row_of.contains_key(label)).count();
    let square = rows.len() == columns.len();
    if square && shared < rows.len() && rows.iter().zip(columns.iter()).all(rewritten) {
        return Ok(Some((rows.clone(), (0..rows.len() as u32).collect())));
    }
    if shared == 0 {
        return Ok(None);
    }
    if wanted.is_none() && !(square && shared == rows.len()) {
        refuse!(
            "only {shared} of the labels of {} and {} are on both; give --kind bipartite if rows and \
             columns are separate nodes, or --kind mutual, directed or undirected if a label is one node",
            counted(rows.len(), "row"),
            counted(columns.len(), "column")
        );
    }
    let mut nodes = Numbering::default();
    let all: Result<Vec<u32>, Fault> =
        rows.iter().chain(columns.iter()).map(|label| nodes.node(&label.into())).collect();
    Ok(Some((nodes.names, all?.split_off(rows.len()))))
}
