//! Which rows of an edge list are its title and header, and which columns hold the two nodes.

use crate::io::Separator;
use crate::io::fault::{Fault, shown};
use crate::io::rows::{Row, is_missing, keyword, number};
use crate::io::table::{MAX_TITLE_ROWS, Table};

/// Headings that say which end of an edge a column holds, the surest first.
const SOURCES: [&str; 15] = [
    "source",
    "from",
    "src",
    "sender",
    "origin",
    "regulator",
    "tf",
    "presynaptic",
    "pre",
    "citing",
    "resource",
    "prey",
    "parent",
    "ego",
    "row",
];
const TARGETS: [&str; 18] = [
    "target",
    "to",
    "dst",
    "dest",
    "destination",
    "tgt",
    "receiver",
    "recipient",
    "regulated",
    "postsynaptic",
    "post",
    "cited",
    "consumer",
    "predator",
    "child",
    "alter",
    "column",
    "col",
];
/// Words for a column of nodes, whichever end it holds.
const NODES: [&str; 30] = [
    "node",
    "vertex",
    "id",
    "name",
    "gene",
    "protein",
    "interactor",
    "neuron",
    "operon",
    "species",
    "site",
    "island",
    "plant",
    "pollinator",
    "host",
    "parasite",
    "user",
    "item",
    "person",
    "actor",
    "movie",
    "author",
    "paper",
    "event",
    "group",
    "head",
    "tail",
    "start",
    "end",
    "bait",
];

/// Where the edges of a table are.
pub(super) struct Layout {
    /// The rows above the header, or above the first edge if there is no header.
    pub titles: usize,
    pub has_header: bool,
    /// The columns of the two nodes.
    pub ends: [usize; 2],
    /// 1 if each row starts with a label that has no heading, as R writes tables.
    pub shift: usize,
}

impl Layout {
    pub(super) const BARE: Self = Self { titles: 0, has_header: false, ends: [0, 1], shift: 0 };

    pub(super) fn of(table: &Table, header: Option<bool>) -> Result<Self, Fault> {
        if header == Some(false) {
            return Ok(Self::BARE);
        }
        if let Some((at, ends)) = named_ends(table) {
            return Ok(Self::with_header(table, at, Some(ends)));
        }
        let titles = count_titles(table);
        if header == Some(true) || is_header(table, titles) {
            return Ok(Self::with_header(table, titles, None));
        }
        if let [first, second, third, ..] = &table.head[titles..]
            && second.after_blank
            && !third.after_blank
            && is_unique(table, titles, [0, 1])
            && number(first.get(0)).is_none()
        {
            if is_header(table, titles + 1) {
                return Ok(Self::with_header(table, titles + 1, None));
            }
            return Err(Fault::at(
                first.line,
                format!(
                    "{} stands apart, and may be a title or an edge; give --skip-lines {} or --header no",
                    shown(first.text),
                    first.line
                ),
            ));
        }
        Ok(Self { titles, ..Self::BARE })
    }

    fn with_header(table: &Table, at: usize, ends: Option<[usize; 2]>) -> Self {
        let Some((header, body)) = table.head[at..].split_first() else { return Self::BARE };
        // R labels the rows with their numbers, in order; an extra column at the end looks different.
        let labels: Option<Vec<u64>> = body.iter().map(|row| row.get(0).parse().ok()).collect();
        let shift = usize::from(
            body.iter().all(|row| row.width() == header.width() + 1 && row.cells == header.cells + 1)
                && labels.is_some_and(|labels| labels.is_sorted_by(|a, b| a < b))
                && header.width() > 1,
        );
        let first = header.iter().position(|heading| !heading.is_empty()).unwrap_or(0);
        let ends = ends.unwrap_or([first, first + 1]).map(|column| column + shift);
        Self { titles: at, has_header: true, ends, shift }
    }
}

/// The header that names a source and a target, and their columns.
pub(super) fn named_ends(table: &Table) -> Option<(usize, [usize; 2])> {
    table.find_header(|at, row| {
        let headings: Vec<String> = row.iter().take(100).map(keyword).collect();
        let find = |roles: &[&str]| {
            let plays = |heading: &str, role: &str| {
                let rest = heading.strip_prefix(role).or_else(|| heading.strip_suffix(role));
                rest.is_some_and(|rest| rest.is_empty() || is_node_word(rest))
            };
            roles.iter().find_map(|role| headings.iter().position(|heading| plays(heading, role)))
        };
        let ends = [find(&SOURCES)?, find(&TARGETS)?];
        // "Links from 1990 to 2000" is a title, not a header.
        let fits = table.separator != Separator::Space || row.width() <= table.width();
        (fits && is_unique(table, at, ends)).then_some(ends)
    })
}

fn is_node_word(word: &str) -> bool {
    NODES.contains(&word) || word.strip_suffix("id").is_some_and(|stem| NODES.contains(&stem))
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
    let (head, width) = (&table.head, table.width());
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
    if width < 2 { 0 } else { (0..MAX_TITLE_ROWS.min(head.len() - 1)).take_while(is_title).count() }
}

/// Whether a row with no known headings is a header all the same.
fn is_header(table: &Table, at: usize) -> bool {
    let Some((row, body)) = table.head[at..].split_first().filter(|(_, body)| !body.is_empty()) else {
        return false;
    };
    if row.width() < 2
        || row.width() > table.width()
        || has_numbered_ends(row)
        || !is_unique(table, at, [0, 1])
    {
        return false;
    }
    let heads_numbers = |column: usize| {
        let heading = row.get(column);
        heading.contains(char::is_alphabetic)
            && number(heading).is_none()
            && !is_missing(heading)
            && body.iter().all(|row| number(row.get(column)).is_some())
    };
    // `protein1 protein2` is a header, but not above `protein3 protein4`.
    let is_heading = |column: usize| {
        let word = keyword(row.get(column));
        let stem = word.strip_suffix(['1', '2', 'a', 'b']).filter(|stem| is_node_word(stem)).unwrap_or(&word);
        (is_node_word(stem) || SOURCES.contains(&stem) || TARGETS.contains(&stem))
            && (stem == word || !body.iter().any(|row| keyword(row.get(column)).starts_with(stem)))
    };
    (0..row.width()).any(heads_numbers) || (is_heading(0) && is_heading(1))
}
