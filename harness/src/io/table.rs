//! The layout of a table, worked out from its first rows: separator, comments, title and header.

use super::Separator;
use super::fault::{Fault, counted, shown};
use super::rows::{MAX_LINE_BYTES, Row, Rows, is_comment, number};

/// How many rows decide the layout.
const HEAD_ROWS: usize = 200;
/// The most rows that may stand above a header.
pub(super) const MAX_TITLE_ROWS: usize = 10;

/// Text in rows and columns, of which only the start has been looked at.
pub(super) struct Table<'a> {
    pub separator: Separator,
    /// The first rows.
    pub head: Vec<Row<'a>>,
    /// The comments above the first row, without their marks.
    pub comments: Vec<&'a str>,
    start: Rows<'a>,
    guessed: bool,
}

impl<'a> Table<'a> {
    pub(super) fn new(mut text: &'a str, mut first_line: u64, mut separator: Option<Separator>) -> Self {
        // Excel reads, and some programs write, a first line such as `sep=;`.
        if let Some((first, rest)) = text.split_once('\n')
            && let Some(Ok(stated)) = first.trim_matches('"').strip_prefix("sep=").map(str::parse)
        {
            (text, first_line, separator) = (rest, first_line + 1, separator.or(Some(stated)));
        }
        let guessed = separator.is_none();
        let separator = separator.unwrap_or_else(|| guess_separator(text));
        let start = Rows::new(text, first_line, separator);
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        let comments = lines.take_while(|line| is_comment(line)).take(HEAD_ROWS);
        let comments = comments.map(|line| line.trim_start_matches(['#', '%']).trim()).collect();
        Self { separator, head: head(start.clone()), comments, start, guessed }
    }

    /// The commonest number of fields in the first rows; of two as common, the later.
    pub(super) fn width(&self) -> usize {
        let widths = || self.head.iter().map(Row::width);
        widths().max_by_key(|&width| widths().filter(|&other| other == width).count()).unwrap_or(0)
    }

    /// Finds the first row that `is_header` accepts, if all above it can be a title.
    pub(super) fn find_header<T>(&self, is_header: impl Fn(usize, &Row) -> Option<T>) -> Option<(usize, T)> {
        let mut rows = self.head.iter().enumerate().take(MAX_TITLE_ROWS + 1);
        let (at, found) = rows.find_map(|(at, row)| Some((at, is_header(at, row)?)))?;
        let width = self.head[at].width();
        let like_data = self.head[..at].iter().filter(|row| row.width() == width).count();
        (like_data < 2 || self.head[at].after_blank).then_some((at, found))
    }

    /// Notes the separator, and that the first `titles` rows are left out.
    pub(super) fn note_layout(&self, titles: usize, notes: &mut Vec<String>) {
        if self.guessed && self.width() > 1 {
            notes.push(format!("fields are taken to be separated by {} (--separator)", self.separator));
        }
        if titles > 0 {
            let first = shown(self.head[0].text.trim());
            notes.push(format!(
                "skipped {} above the table, starting with {first}",
                counted(titles, "title line")
            ));
        }
    }

    /// Visits every row of the text but the first `skip`.
    pub(super) fn each_row(
        &self,
        skip: usize,
        notes: &mut Vec<String>,
        mut visit: impl FnMut(&Row<'a>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (mut rows, mut row) = (self.start.clone(), Row::default());
        for _ in 0..skip {
            rows.read(&mut row)?;
        }
        while rows.read(&mut row)? {
            visit(&row)?;
        }
        if let Some((count, line)) = rows.doubtful {
            notes.push(format!(
                "skipped {} starting with # or %, first on line {line}; put a name that starts so in quotes",
                counted(count, "comment")
            ));
        }
        Ok(())
    }
}

/// The first rows, up to any error: reading the whole table meets that again.
fn head(mut rows: Rows<'_>) -> Vec<Row<'_>> {
    let (mut head, mut row, mut bytes) = (Vec::new(), Row::default(), 0);
    while head.len() < HEAD_ROWS && bytes < MAX_LINE_BYTES && matches!(rows.read(&mut row), Ok(true)) {
        bytes += row.text.len() + row.cells;
        head.push(std::mem::take(&mut row));
    }
    head
}

/// The mark that divides most of the first lines, if it divides half of them; otherwise blanks.
fn guess_separator(text: &str) -> Separator {
    let lines = text.lines().filter(|line| !line.trim().is_empty() && !is_comment(line));
    let lines: Vec<&str> = lines.take(HEAD_ROWS).collect();
    let count = |test: &dyn Fn(&str) -> bool| lines.iter().filter(|line| test(line)).count();
    // Of two marks on as many lines the later wins: `a;b;0,5` has a decimal comma.
    let marks = [b'|', b',', b';', b'\t'].map(|mark| (count(&|line| has_mark(line, mark)), mark));
    let (divided, mark) = marks.into_iter().max_by_key(|&(divided, _)| divided).unwrap_or_default();
    let mark =
        if mark == b'\t' && count(&|line| outside_quotes(line).any(|part| part.contains(",\t"))) >= divided {
            b','
        } else {
            mark
        };
    let blanks_suffice = count(&|line| has_mark(line, mark) && is_blank_separated(line, mark));
    // A bar is more often part of a name, as in `sp|P69905 sp|P68871`.
    let in_names =
        mark == b'|' && count(&|line| line.split_whitespace().count() > 1 && !line.contains(" | ")) > 0;
    if divided == 0 || 2 * divided < lines.len() || blanks_suffice == divided || in_names {
        Separator::Space
    } else {
        Separator::Byte(mark)
    }
}

fn has_mark(line: &str, mark: u8) -> bool {
    outside_quotes(line).any(|part| part.as_bytes().contains(&mark))
}

fn outside_quotes(line: &str) -> impl Iterator<Item = &str> {
    line.trim().split('"').step_by(2)
}

/// Whether a line has its mark only by the way: `1 2<tab>5`, `a b 0,5` or `a b {'x': 1, 'y': 2}`.
fn is_blank_separated(line: &str, mark: u8) -> bool {
    if mark == b'\t' {
        let has_empty_field = line.trim_end().split('\t').any(|field| field.trim().is_empty());
        return !has_empty_field && line.split_whitespace().all(|word| number(word).is_some());
    }
    let mut words = line.split_whitespace();
    let ends_are_clean = words.by_ref().take(2).all(|word| !word.as_bytes().contains(&mark));
    ends_are_clean && words.next().is_some_and(|word| word.starts_with(['{', '#']) || number(word).is_some())
}
