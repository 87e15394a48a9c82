//! Adjacency and incidence matrices, with or without labels. Each cell that is not 0 is an edge.

use rustc_hash::{FxHashMap, FxHashSet};

use super::columns::named_ends;
use super::{Content, Format, Source};
use crate::Kind;
use crate::io::fault::{Fault, counted, shown};
use crate::io::names::{Names, Numbering, check_nodes};
use crate::io::network::Network;
use crate::io::rows::{Row, is_missing, is_total, keyword, number};
use crate::io::table::{MAX_TITLE_ROWS, Table};

pub(super) const FORMAT: Format = Format { name: "matrix", recognises, read };

/// Where the labels and the cells are, as the first rows show.
struct Shape<'t> {
    titles: usize,
    header: Option<Vec<&'t str>>,
    /// Whether the header leaves the corner above the row labels blank, or out.
    open_corner: bool,
    /// 1 if each row starts with its label.
    first: usize,
    columns: usize,
    body: &'t [Row<'t>],
}

fn value(cell: &str) -> Option<f64> {
    let is = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    number(cell)
        .or_else(|| is(&["true", "x"]).then_some(1.0))
        .or_else(|| is(&["false", "", "-", "."]).then_some(0.0))
}

impl<'t> Shape<'t> {
    fn of(table: &'t Table<'t>, header: Option<bool>) -> Option<Self> {
        let cells = table.head.get(table.head.len() / 2..)?.iter().map(|row| row.cells).max()?;
        let is_title = |&at: &usize| {
            let (row, next) = (&table.head[at], &table.head[at + 1]);
            let words = row.iter().filter(|field| !field.is_empty()).count();
            let too_few = row.cells + 1 < cells || (words == 1 && cells > 2 && !row.get(0).is_empty());
            value(row.get(0)).is_none()
                && (too_few
                    || next.get(0).is_empty()
                    || (next.after_blank
                        && row.cells < cells
                        && at == 0
                        && next.iter().skip(1).any(|cell| value(cell).is_none())))
        };
        let titles = (0..MAX_TITLE_ROWS.min(table.head.len() - 1)).take_while(is_title).count();
        let (top, below) = table.head[titles..].split_first()?;
        let widest = below.iter().map(Row::width).max().unwrap_or(0);
        let short =
            !below.is_empty() && widest == top.width() + 1 && below.iter().all(|row| row.cells > top.cells);
        let open_corner = short || (top.get(0).is_empty() && below.iter().all(|row| !row.get(0).is_empty()));
        let worded = |row: &Row| row.iter().skip(1).any(|cell| value(cell).is_none() && !is_missing(cell));
        let numbers_as_labels = top.width() > 2 && top.iter().skip(1).eq(below.iter().map(|row| row.get(0)));
        let has_header = header
            .unwrap_or(open_corner || worded(top) || (numbers_as_labels && value(top.get(0)).is_none()));
        let body = if has_header { below } else { &table.head[titles..] };
        let labels = || body.iter().map(|row| row.get(0));
        let all_differ = body.len() > 2 && labels().collect::<FxHashSet<_>>().len() == body.len();
        // With a heading for every column, a square table of numbers has no row labels.
        let numbered = has_header && (open_corner || (all_differ && body.len() != top.width()));
        let first = usize::from(
            numbered || labels().any(|label| value(label).is_none() || label.eq_ignore_ascii_case("x")),
        );
        let header = has_header.then(|| top.iter().skip(if short { 0 } else { first }).collect::<Vec<_>>());
        let columns = header.as_ref().map_or(widest.max(top.width()).saturating_sub(first), Vec::len);
        Some(Self { titles, header, open_corner, first, columns, body })
    }
}

/// An edge list with numeric columns has the shape of a matrix too, so the values must speak for one.
fn recognises(source: &Source) -> bool {
    let table = source.table();
    let Some(shape) = Shape::of(table, source.options.header).filter(|_| named_ends(table).is_none()) else {
        return false;
    };
    let body = || shape.body.iter().filter(|row| !is_total(row.get(0)));
    let cells = || {
        body().flat_map(|row| (shape.first..row.cells.min(shape.first + shape.columns)).map(|at| row.get(at)))
    };
    let share = |test: fn(Option<f64>) -> bool| {
        cells().filter(|cell| test(value(cell))).count() as f64 / cells().count().max(1) as f64
    };
    let (zeros, binary) =
        (share(|v| v == Some(0.0)), share(|v| v.is_none_or(|v| v == 0.0 || v == 1.0)) == 1.0);
    let labels: FxHashSet<&str> = body().map(|row| row.get(0)).collect();
    let (rows, columns) = (body().count(), shape.columns);
    if rows == 0 || columns < 2 || share(|v| v.is_none()) > 0.2 {
        return false;
    }
    match &shape.header {
        Some(header) if shape.first == 1 && header.iter().all(|label| labels.contains(label)) => true,
        // pandas starts an edge list with an unnamed index too, but then has few zeros and few columns.
        Some(_) if shape.open_corner => {
            binary || columns > 4 || zeros >= 0.25 || labels.iter().any(|l| number(l).is_none())
        }
        _ if shape.first == 1 => {
            labels.len() == rows
                && ((binary && zeros > 0.0)
                    || (columns > 2 && (binary || zeros >= 0.2))
                    || (columns > 8 && shape.header.is_some()))
        }
        _ => {
            let hollow =
                rows == columns && body().enumerate().all(|(at, row)| value(row.get(at)) == Some(0.0));
            columns > 2
                && ((binary && rows > 1)
                    || (columns > 3 && hollow)
                    || (columns > 5 && zeros >= 0.4)
                    || (columns > 3 && zeros >= 0.6))
        }
    }
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let table = source.table();
    let shape =
        Shape::of(table, source.options.header).filter(|shape| shape.columns > 0 && !shape.body.is_empty());
    let shape = shape.ok_or_else(|| Fault::new("expected a matrix, with a row of numbers for each node"))?;
    table.note_layout(shape.titles, notes);
    let mut column_names = shape.header.as_ref().map(|header| header.iter().collect::<Names>());
    let mut columns = shape.columns;
    if let Some([kept @ .., last]) = shape.header.as_deref()
        && is_total(last)
    {
        (column_names, columns) = (Some(kept.iter().collect()), kept.len());
        notes.push(format!("skipped the column {}", shown(last)));
    }

    let (mut network, mut row_names) = (Network::default(), Names::default());
    let (mut rows, mut weighted, mut blanks, mut totals) = (0, false, 0, 0);
    table.each_row(shape.titles + usize::from(shape.header.is_some()), notes, |row| {
        if shape.first == 1 && is_total(row.get(0)) {
            totals += 1;
            return Ok(());
        }
        if row.cells < shape.first + columns || row.width() > shape.first + shape.columns {
            let found = row.width().saturating_sub(shape.first);
            return Err(Fault::at(
                row.line,
                format!("expected a matrix row of {} cells, after any label, found {found}", shape.columns),
            ));
        }
        for column in 0..columns {
            let cell = row.get(shape.first + column);
            let wanted = "a number in each cell of a matrix (--input-format edges reads an edge list)";
            let entry = value(cell).ok_or_else(|| Fault::expected(row.line, wanted, cell))?;
            blanks += usize::from(cell.is_empty());
            if entry != 0.0 {
                weighted |= entry != 1.0;
                network.add((rows as u32, column as u32), true)?;
            }
        }
        if shape.first == 1 {
            row_names.push(row.get(0));
        }
        rows += 1;
        check_nodes((rows + columns) as u64)
    })?;
    let remarks = [
        (totals > 0, format!("skipped {} of totals", counted(totals, "row"))),
        (blanks > 0, format!("{} read as 0", counted(blanks, "empty cell"))),
        (weighted, "weights are ignored: each cell that is not 0 is an edge".into()),
        (shape.header.is_none(), "no header is assumed (--header)".into()),
    ];
    notes.extend(remarks.into_iter().filter_map(|(applies, remark)| applies.then_some(remark)));

    let row_names = (shape.first == 1).then_some(row_names);
    for (names, what) in [(&row_names, "row"), (&column_names, "column")] {
        if names.as_ref().is_some_and(|names| !names.are_distinct()) {
            let mut seen = FxHashSet::default();
            let label =
                names.iter().flat_map(Names::iter).find(|&name| name.is_empty() || !seen.insert(name));
            let label = shown(label.unwrap_or_default());
            return Err(Fault::new(format!(
                "each {what} of a matrix needs a label of its own, but one has {label}"
            )));
        }
    }
    arrange(network, (rows, row_names), (columns, column_names), source.options.kind, notes)
        .map(Content::Network)
}

/// Decides whether rows and columns are the same nodes. The arcs come as (row, column).
fn arrange(
    mut network: Network,
    (rows, row_names): (usize, Option<Names>),
    (columns, column_names): (usize, Option<Names>),
    wanted: Option<Kind>,
    notes: &mut Vec<String>,
) -> Result<Network, Fault> {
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
    let Some((names, node_of_column)) = same_nodes else {
        let [first, second] = [(rows, row_names), (columns, column_names)]
            .map(|(count, names)| names.unwrap_or_else(|| Names::numbered(1..=count)));
        notes.push("read as an incidence matrix: rows and columns are separate sets of nodes".into());
        network.arcs.iter_mut().for_each(|edge| edge.1 += rows as u32);
        let names = first.iter().chain(second.iter()).collect();
        return Ok(Network { names, kind: Some(Kind::Bipartite), rows: Some(rows), ..network });
    };
    network.arcs.iter_mut().for_each(|edge| edge.1 = node_of_column[edge.1 as usize]);
    network.arcs.sort_unstable();
    if network.arcs.iter().all(|&(u, v)| network.arcs.binary_search(&(v, u)).is_ok()) {
        notes.push("the adjacency matrix is symmetric, so its edges are taken as undirected (--kind)".into());
        network.arcs.retain(|(u, v)| u <= v);
        network.links = std::mem::take(&mut network.arcs);
    } else {
        notes.push(
            "read as an adjacency matrix, with edges from row to column (--kind, --reverse-edges)".into(),
        );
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
        return Err(Fault::new(format!(
            "only {shared} of the labels of {} and {} are on both; give --kind bipartite if rows and \
             columns are separate nodes, or --kind mutual, directed or undirected if a label is one node",
            counted(rows.len(), "row"),
            counted(columns.len(), "column")
        )));
    }
    let mut nodes = Numbering::default();
    let all: Result<Vec<u32>, Fault> =
        rows.iter().chain(columns.iter()).map(|label| nodes.node(&label.into())).collect();
    Ok(Some((nodes.names, all?.split_off(rows.len()))))
}
