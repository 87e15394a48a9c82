//! Where the labels and the cells of a matrix are.

use rustc_hash::FxHashSet;

use crate::io::Separator;
use crate::io::formats::column_profile::counts_up;
use crate::io::formats::heading_words::Heading;
use crate::io::rows::{Row, is_missing, number, whole_number};
use crate::io::table_layout::{MAX_TITLE_ROWS, Table};

/// The layout of a matrix, as its first rows show it.
pub(super) struct MatrixLayout<'t> {
    pub titles: usize,
    /// The rows above the cells.
    pub skip: usize,
    pub header: Option<Vec<String>>,
    /// Whether the header leaves the corner above the row labels blank, or out.
    pub open_corner: bool,
    /// 1 if each row starts with its label.
    pub first: usize,
    pub columns: usize,
    pub body: &'t [Row<'t>],
}

pub(super) fn value(cell: &str) -> Option<f64> {
    let is = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    number(cell)
        .or_else(|| is(&["true", "x"]).then_some(1.0))
        .or_else(|| is(&["false", "", "-", "."]).then_some(0.0))
}

/// Whether a cell says that its value is not known.
pub(super) fn is_unknown(cell: &str) -> bool {
    ["na", "n/a", "#n/a", "<na>", "nan", "null", "none", "?"]
        .iter()
        .any(|mark| mark.eq_ignore_ascii_case(cell))
}

/// The values of some rows, from a column on.
fn values<'r>(rows: &'r [Row], from: usize) -> impl Iterator<Item = f64> + 'r {
    rows.iter().flat_map(move |row| row.iter().skip(from)).filter_map(value)
}

fn is_binary(rows: &[Row], from: usize) -> bool {
    values(rows, from).all(|value| value == 0.0 || value == 1.0)
}

fn largest(rows: &[Row], from: usize) -> f64 {
    values(rows, from).fold(0.0, f64::max)
}

/// Whether rows make a square with zeros on its diagonal.
pub(super) fn is_hollow(rows: &[Row], from: usize) -> bool {
    let is_zero = |cell| value(cell) == Some(0.0) || is_unknown(cell);
    rows.iter().enumerate().all(|(at, row)| row.cells >= from + rows.len() && is_zero(row.get(from + at)))
        && rows.iter().all(|row| row.width() <= from + rows.len())
}

/// Whether the text in the corner is a heading for the labels below it, and not one of them.
fn names_rows(corner: &str, below: &[Row]) -> bool {
    let heading = Heading::new(corner);
    let is_numbered = corner.ends_with(|c: char| c.is_ascii_digit()) && !corner.starts_with("Unnamed");
    !is_numbered
        && (heading.is_of_nodes() || heading.is_setting() || heading.is_serial())
        && !below.iter().take(20).any(|row| Heading::new(row.get(0)).shares_a_word(&heading))
}

/// Whether a first row of numbers labels the columns: they are all different, and unlike the cells below.
fn is_numbered_header(table: &Table, rows: &[Row]) -> bool {
    let [top, below @ ..] = rows else { return false };
    let from = usize::from(value(top.get(0)).is_none());
    let labels: Option<Vec<u64>> = top.iter().skip(from).map(whole_number).collect();
    let Some(labels) = labels.filter(|labels| labels.len() + from > 2 && below.len() > 1) else {
        return false;
    };
    if labels.iter().collect::<FxHashSet<_>>().len() < labels.len() || is_hollow(rows, from) {
        return false;
    }
    let by_pandas = table.separator == Separator::Byte(b',') && labels[0] == 0;
    let counts = counts_up(top.iter().skip(from));
    let highest = largest(below, from);
    let are_higher = labels.is_sorted() && labels[0] as f64 > highest;
    (is_binary(below, from) && !is_binary(&rows[..1], from) && (labels.len() > 2 || labels.is_sorted()))
        || (is_hollow(below, from) && labels.len() > 2)
        || (counts && (labels.len() > 4 || (by_pandas && labels.len() > 2)))
        || (from == 1 && below.iter().all(|row| number(row.get(0)).is_some()))
        || (!top.text.contains('.')
            && below.iter().all(|row| row.iter().skip(from).all(|cell| cell.contains('.'))))
        || (from == 1
            && !top.get(0).contains(' ')
            && names_rows(top.get(0), below)
            && !top.iter().skip(2).any(|label| label == "0"))
        || (labels.len() > 2 && labels.iter().all(|&label| label as f64 > 4.0 * highest))
        || (are_higher && labels.len() > 2 && labels[labels.len() - 1] - labels[0] < 2 * labels.len() as u64)
}

/// Whether a first column of numbers labels the rows.
fn are_numbered_labels(header: Option<&Row>, body: &[Row]) -> bool {
    let labels = || body.iter().map(|row| row.get(0));
    if body.len() < 2 || labels().collect::<FxHashSet<_>>().len() < body.len() {
        return false;
    }
    let numbers: Vec<f64> = labels().filter_map(number).collect();
    let highest = largest(body, 1);
    let (counts, tower) = (counts_up(labels()), numbers.iter().all(|&label| label > highest));
    let stand_out = body.len() > 2 && is_binary(body, 1);
    let Some(header) = header else {
        let is_wide = body[0].width() > 4 && !is_hollow(body, 0);
        return (stand_out && counts && body[0].width() > 3)
            || (is_wide && (is_hollow(body, 1) || (body.len() > 2 && tower) || (body.len() > 4 && counts)));
    };
    let is_named = number(header.get(0)).is_none() && names_rows(header.get(0), body);
    // With a heading for every column, a square table of numbers has no row labels.
    if body.len() == header.width() {
        return (is_named && counts)
            || (!is_hollow(body, 0) && (stand_out || is_named || (counts && body.len() > 3)));
    }
    stand_out
        || is_named
        || (number(header.get(0)).is_none() && body.len() > 2 && (numbers.is_sorted() || tower))
}

fn count_titles(table: &Table) -> Option<usize> {
    let head = table.top();
    let cells = head.get(head.len() / 2..)?.iter().map(|row| row.cells).max()?;
    let is_title = |&at: &usize| {
        let (row, next) = (&head[at], &head[at + 1]);
        let words = row.iter().filter(|field| !field.is_empty()).count();
        let too_few = row.cells + 1 < cells || (words == 1 && cells > 2 && !row.get(0).is_empty());
        let heads_next = next.after_blank
            && row.cells < cells
            && at == 0
            && next.iter().skip(1).any(|cell| value(cell).is_none());
        // The upper row of a header in two rows names groups of columns, and so has gaps or repeats.
        let is_header = next.width() > 2
            && next.iter().all(|cell| number(cell).is_none())
            && next.iter().skip(1).all(|cell| !cell.is_empty())
            && next.iter().skip(1).any(|cell| value(cell).is_none() && !is_unknown(cell));
        let groups: FxHashSet<&str> = row.iter().skip(1).filter(|field| !field.is_empty()).collect();
        let is_cell = |cell| value(cell).is_some() || is_unknown(cell);
        let groups_next = is_header
            && groups.len() + 1 < next.width()
            && !groups.iter().any(|name| is_cell(name))
            && head.get(at + 2).is_some_and(|below| below.iter().skip(1).all(is_cell));
        let has_gaps = is_header && words < next.width();
        groups_next
            || (value(row.get(0)).is_none() && (too_few || has_gaps || next.get(0).is_empty() || heads_next))
    };
    Some((0..MAX_TITLE_ROWS.min(head.len() - 1)).take_while(is_title).count())
}

impl<'t> MatrixLayout<'t> {
    pub(super) fn of(table: &'t Table<'t>, header: Option<bool>) -> Option<Self> {
        let titles = count_titles(table)?;
        let rows = &table.head[titles..];
        let (top, below) = rows.split_first()?;
        let widest = below.iter().map(Row::width).max().unwrap_or(0);
        let short =
            !below.is_empty() && widest == top.width() + 1 && below.iter().all(|row| row.cells > top.cells);
        let open_corner = short || (top.get(0).is_empty() && below.iter().all(|row| !row.get(0).is_empty()));
        let worded =
            top.iter().skip(1).any(|cell| value(cell).is_none() && !is_missing(cell) && !is_unknown(cell));
        let same_labels = top.width() > 2 && top.iter().skip(1).eq(below.iter().map(|row| row.get(0)));
        let has_header = header.unwrap_or_else(|| {
            open_corner
                || worded
                || (same_labels && value(top.get(0)).is_none())
                || is_numbered_header(table, rows)
        });
        let body = if has_header { below } else { rows };
        let is_name =
            |label: &str| (value(label).is_none() && !is_unknown(label)) || label.eq_ignore_ascii_case("x");
        let first = usize::from(
            (has_header && (open_corner || same_labels))
                || body.iter().any(|row| is_name(row.get(0)))
                || are_numbered_labels(has_header.then_some(top), body),
        );
        let labels = |row: &Row| row.iter().skip(if short { 0 } else { first }).map(String::from).collect();
        // BIOM tables, among others, write their header as a comment.
        let is_commented = header.is_none() && first == 1 && table.separator != Separator::Space;
        let header: Option<Vec<String>> = match has_header {
            true => Some(labels(top)),
            false => table.commented_header().filter(|_| is_commented).as_ref().map(labels),
        };
        let columns = header.as_ref().map_or(widest.max(top.width()).saturating_sub(first), Vec::len);
        Some(Self {
            titles,
            skip: titles + usize::from(has_header),
            header,
            open_corner,
            first,
            columns,
            body,
        })
    }
}
