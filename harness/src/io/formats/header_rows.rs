//! Which rows of a list are its title and its header.

use rustc_hash::{FxHashMap, FxHashSet};

use super::column_profile::counts_up;
use super::heading_words::{Heading, Naming, heads_nodes};
use crate::io::Separator;
use crate::io::read_error::{Fault, refuse, shown};
use crate::io::rows::{Row, is_missing, keyword, number};
use crate::io::table_layout::{MAX_TITLE_ROWS, Table};

/// What stands above the data of a list.
pub(super) struct Layout<'a> {
    /// The rows above the header, or above the data if there is no header.
    pub titles: usize,
    /// The rows above the data. A header that is written as a comment is not among them.
    pub skip: usize,
    pub header: Option<Row<'a>>,
    /// 1 if each row starts with a label that has no heading, as R writes tables.
    pub shift: usize,
}

/// How much it looks as if a first row that is read as data were a header.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Doubt {
    Slight,
    Real,
    /// As likely as not.
    Even,
}

impl<'a> Layout<'a> {
    pub(super) fn of(table: &Table<'a>, header: Option<bool>) -> Result<Self, Fault> {
        let bare = |titles| Self { titles, skip: titles, header: None, shift: 0 };
        if header == Some(false) {
            return Ok(bare(0));
        }
        if let Some((at, _)) = named_ends(table) {
            return Ok(Self::with_header(table, at));
        }
        let titles = count_titles(table);
        if header == Some(true) || is_header(table, titles) {
            return Ok(Self::with_header(table, titles));
        }
        if let [first, second, third, ..] = &table.head[titles..]
            && second.after_blank
            && !third.after_blank
            && is_unique(table, titles, [0, 1])
            && number(first.get(0)).is_none()
        {
            if is_header(table, titles + 1) {
                return Ok(Self::with_header(table, titles + 1));
            }
            refuse!(
                first.line,
                "{} stands apart, and may be a title or an edge; give --skip-lines {} or --header no",
                shown(first.text),
                first.line
            );
        }
        // Any remark has words, so between blanks a comment is a header only if it names the two ends.
        let names_ends = |row: &Row| {
            let headings: Vec<_> = row.iter().take(100).map(Heading::new).collect();
            ends_named_by(&headings).is_some()
                || headings.windows(2).any(|two| two[0].twin_stem(&two[1]).is_some())
        };
        let is_header =
            |row: &Row| row.width() > 2 && (table.separator != Separator::Space || names_ends(row));
        Ok(Self { header: table.commented_header().filter(is_header), ..bare(titles) })
    }

    fn with_header(table: &Table<'a>, at: usize) -> Self {
        let header = table.head.get(at).cloned();
        let shift = header.as_ref().is_some_and(|header| has_row_labels(header, &table.head[at + 1..]));
        Self { titles: at, skip: at + usize::from(header.is_some()), header, shift: shift.into() }
    }

    /// The heading of a column of the data, which is empty if it has none.
    pub(super) fn heading(&self, column: usize) -> &str {
        self.header.as_ref().zip(column.checked_sub(self.shift)).map_or("", |(header, at)| header.get(at))
    }

    /// The first column after an index, which pandas and R write with no heading.
    pub(super) fn first_column(&self) -> usize {
        let first = self.header.iter().flat_map(Row::iter).position(|heading| !heading.is_empty());
        first.unwrap_or(0) + self.shift
    }

    /// A column as messages name it.
    pub(super) fn called(&self, column: usize, table: &Table) -> String {
        match self.heading(column) {
            "" => format!("column {}", table.number_of(column)),
            heading => shown(heading),
        }
    }

    /// Whether the first edge, with these ends, may be a header after all.
    pub(super) fn doubt(&self, table: &Table, ends: [usize; 2]) -> Option<Doubt> {
        let (first, body) = table.head[self.skip..].split_first().filter(|_| self.header.is_none())?;
        let mut uses = FxHashMap::<&str, usize>::default();
        for row in &table.head[self.skip..] {
            ends.iter().for_each(|&end| *uses.entry(row.get(end)).or_default() += 1);
        }
        let is_csv = matches!(table.separator, Separator::Byte(b',' | b';'));
        if is_csv && is_default_header(first) && !body.is_empty() {
            return Some(if uses.get("0") == Some(&1) { Doubt::Real } else { Doubt::Slight });
        }
        // A header would be an edge that touches no other. Where no other edge is so, that is a rare chance.
        let is_apart = |row: &Row| ends.iter().all(|&end| uses[row.get(end)] == 1);
        let is_worded = ends.iter().all(|&end| number(first.get(end)).is_none());
        (is_worded && body.len() >= 3 && is_apart(first) && !body.iter().any(is_apart))
            .then_some(if is_csv && body.len() >= 8 { Doubt::Even } else { Doubt::Real })
    }
}

/// R labels the rows with their numbers, in order or in quotes; an extra column at the end looks different.
fn has_row_labels(header: &Row, body: &[Row]) -> bool {
    let labels: Option<Vec<u64>> = body.iter().map(|row| row.get(0).parse().ok()).collect();
    let is_quoted = |row: &Row| row.text.starts_with('"');
    body.iter().all(|row| row.width() == header.width() + 1 && row.cells == header.cells + 1)
        && header.width() > 1
        && labels.is_some_and(|labels| labels.is_sorted_by(|a, b| a < b) || body.iter().all(is_quoted))
}

/// The header that names a source and a target, and their columns.
pub(super) fn named_ends(table: &Table) -> Option<(usize, [usize; 2])> {
    table.find_header(|at, row| {
        let ends = ends_named_by(&row.iter().take(100).map(Heading::new).collect::<Vec<_>>())?;
        // "Links from 1990 to 2000" is a title, not a header.
        let fits = table.separator != Separator::Space || row.width() <= table.width();
        // A node may be called `source`, but hardly a CSV file's first two nodes `source` and `target`.
        let is_csv = at == 0
            && matches!(table.separator, Separator::Byte(b',' | b';'))
            && row.iter().all(|field| number(field).is_none());
        (fits && (is_csv || is_unique(table, at, ends))).then_some(ends)
    })
}

/// The columns with the surest words for a source and a target.
pub(super) fn ends_named_by(headings: &[Heading]) -> Option<[usize; 2]> {
    let find = |end: usize| {
        let named =
            headings.iter().enumerate().filter_map(|(at, heading)| Some((heading.names_end(end)?, at)));
        named.filter(|&((naming, _), _)| naming > Naming::Mentioned).map(|((_, rank), at)| (rank, at)).min()
    };
    Some([find(0)?.1, find(1)?.1]).filter(|[source, target]| source != target)
}

/// Whether two fields of a row come in no row below it, as headings do not.
fn is_unique(table: &Table, at: usize, ends: [usize; 2]) -> bool {
    let names = ends.map(|column| table.head[at].get(column));
    let repeats =
        |row: &Row| row.text != table.head[at].text && ends.iter().any(|&end| names.contains(&row.get(end)));
    !table.head[at + 1..].iter().any(repeats)
}

fn has_numbered_ends(row: &Row) -> bool {
    number(row.get(0)).is_some() && number(row.get(1)).is_some()
}

/// The rows at the top that are neither edges nor a header.
fn count_titles(table: &Table) -> usize {
    let (head, width) = (table.top(), table.width());
    let above_numbers = head.iter().take_while(|row| !has_numbered_ends(row)).count();
    if (1..=MAX_TITLE_ROWS).contains(&above_numbers)
        && above_numbers < head.len()
        && head[above_numbers..].iter().all(has_numbered_ends)
        && (0..above_numbers).all(|at| is_unique(table, at, [0, 0]) && number(head[at].get(0)).is_none())
        && head[..above_numbers].iter().filter(|row| row.width() == width).count() <= 2
    {
        return above_numbers - usize::from(is_header(table, above_numbers - 1));
    }
    let is_title = |&at: &usize| {
        let apart = head[at + 1].after_blank || is_header(table, at + 1);
        head[at].width() < 2 || (head[at].width() != width && apart && is_unique(table, at, [0, 1]))
    };
    if width < 2 {
        0
    } else {
        (0..MAX_TITLE_ROWS.min(head.len().saturating_sub(1))).take_while(is_title).count()
    }
}

/// Whether a row is `0,1,2`, as pandas heads columns that have no names.
fn is_default_header(row: &Row) -> bool {
    row.get(0) == "0" && counts_up(row.iter())
}

/// Whether a row that names no source and target is a header all the same: it is unlike the rows below it.
fn is_header(table: &Table, at: usize) -> bool {
    let Some((row, body)) = table.head[at..].split_first().filter(|(_, body)| !body.is_empty()) else {
        return false;
    };
    if row.width() < 2 || row.width() > body.iter().map(|row| row.cells).max().unwrap_or(0) {
        return false;
    }
    if row.get(0).is_empty() && body.iter().all(|row| !row.get(0).is_empty()) {
        return true;
    }
    let below = |column: usize| body.iter().map(move |row| row.get(column));
    if is_default_header(row) {
        let comes_again = |name: &str| below(0).chain(below(1)).any(|other| other == name);
        let is_whole = |cell: &str| cell.parse::<i64>().is_ok();
        // Weights that are all written as `1.0` do not start with a plain `2`.
        return (0..row.width().min(100)).any(|column| !below(column).any(is_whole))
            || (table.separator == Separator::Byte(b',') && !["0", "1", "2"].into_iter().any(comes_again));
    }
    let fits = table.separator != Separator::Space || row.width() <= table.width();
    if !fits || has_numbered_ends(row) {
        return false;
    }
    let columns = 0..row.width().min(100);
    let heads_numbers = |column: usize| {
        let heading = row.get(column);
        let is_gap = |cell: &str| cell.is_empty() || is_missing(cell);
        heading.contains(char::is_alphabetic)
            && !heading.starts_with(['{', '#'])
            && number(heading).is_none()
            && !is_missing(heading)
            && below(column).all(|cell| number(cell).is_some() || is_gap(cell))
            && 2 * below(column).filter(|cell| is_gap(cell)).count() < body.len()
    };
    // `protein1 protein2` and `V1 V2` are headers, but not above `protein3` or `V7`.
    let is_like_names = |column: usize, stem: &str| {
        below(column).map(keyword).any(|name| match name.strip_prefix(stem) {
            Some(rest) if stem.len() < 3 => rest.len() == 1 || rest.parse::<u64>().is_ok(),
            rest => rest.is_some(),
        })
    };
    let is_usual = |column: usize| {
        let word = keyword(row.get(column));
        let stem = word.strip_suffix(['1', '2', 'a', 'b']).filter(|stem| heads_nodes(stem)).unwrap_or(&word);
        heads_nodes(stem) && (stem == word || !is_like_names(column, stem))
    };
    let starts_twins = |column: usize| {
        let stem = Heading::new(row.get(column)).twin_stem(&Heading::new(row.get(column + 1)));
        stem.is_some_and(|stem| !is_like_names(column, &stem) && !is_like_names(column + 1, &stem))
            && is_unique(table, at, [column, column + 1])
    };
    let usual =
        columns.clone().filter(|&column| is_usual(column) && is_unique(table, at, [column; 2])).count();
    let mentions =
        |end| columns.clone().find(|&column| Heading::new(row.get(column)).names_end(end).is_some());
    let names_ends = row.width() > 2
        && mentions(0).zip(mentions(1)).is_some_and(|(a, b)| a != b && is_unique(table, at, [a, b]));
    let is_apart = is_unique(table, at, [0, 1]);
    // One usual word is enough where the names below come again, as those in this row do not.
    let names_recur =
        || body.len() > 2 && 4 * below(0).chain(below(1)).collect::<FxHashSet<_>>().len() < 6 * body.len();
    (columns.clone().any(heads_numbers) && (is_apart || body.len() > 2))
        || (is_apart
            && (usual > 1
                || names_ends
                || (usual == 1 && names_recur())
                || columns.clone().any(starts_twins)))
}
