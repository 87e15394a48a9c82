//! Whether a line that starts with `#` or `%` is a comment, or a row whose first name starts so.

use rustc_hash::FxHashSet;

use super::Separator;
use super::read_error::{Fault, refuse, shown};
use super::rows::{HEAD_ROWS, Row, Rows, is_comment, is_tag, number};

/// The first line such as `#tag,other` that is a row, if the rows in `head` show that there is one.
///
/// pandas and networkx do not quote such a name. Fails if a line may as well be a row as a comment.
pub(super) fn first_tagged_row(
    text: &str,
    first_line: u64,
    separator: Separator,
    head: &[Row],
) -> Result<Option<u64>, Fault> {
    let Some(last) = head.last() else { return Ok(None) };
    let is_like_rows = |(text, line)| {
        let (mut rows, mut row) = (Rows::new(text, line, separator), Row::default());
        rows.tags_from = 0;
        (rows.read(&mut row).is_ok() && row.cells > 1 && row.cells == last.cells).then_some(row)
    };
    let lines = text.lines().zip(first_line..).take(HEAD_ROWS);
    let tagged: Vec<Row> =
        lines.filter(|(line, _)| is_comment(line) && is_tag(line)).filter_map(is_like_rows).collect();
    if tagged.is_empty() {
        return Ok(None);
    }
    let names: FxHashSet<&str> = head.iter().flat_map(Row::iter).collect();
    // A row that someone has commented out starts with a node that is known without the mark.
    let is_switched_off = |row: &&Row| {
        let name = row.get(0).trim_start_matches(['#', '%']);
        let is_known =
            if number(name).is_some() { number(last.get(0)).is_some() } else { names.contains(name) };
        !names.contains(row.get(0)) && (name.is_empty() || is_known)
    };
    let is_known = |row: &Row, field: &str| {
        names.contains(field) && (row.line > head[0].line || number(field).is_none())
    };
    let joins_rows = |row: &&Row| row.iter().any(|field| is_known(row, field));
    let mut open = tagged.iter().filter(|row| !is_switched_off(row)).filter(joins_rows).peekable();
    let Some(&first) = open.peek() else { return Ok(None) };
    if open.any(|row| names.contains(row.get(0))) {
        return Ok(Some(first.line));
    }
    refuse!(
        first.line,
        "{} may be a comment or a row; give --comments yes or --comments no",
        shown(first.text)
    )
}
