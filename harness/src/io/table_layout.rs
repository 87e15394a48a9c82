//! The layout of a table, worked out from its first rows: separator, comments, title and header.

use super::read_error::{Fault, counted, shown};
use super::rows::{HEAD_ROWS, MAX_LINE_BYTES, Row, Rows, TOP_ROWS, is_comment, number};
use super::{ReadOptions, Separator, comments, separator};
use crate::graph::distinct;
use crate::number_format::Joined;

/// The most rows that may stand above a header.
pub(super) const MAX_TITLE_ROWS: usize = 10;

/// Text in rows and columns, of which only the start has been looked at.
pub(super) struct Table<'a> {
    pub separator: Separator,
    /// The first rows.
    pub head: Vec<Row<'a>>,
    /// The comments above the first row, without their marks.
    pub comments: Vec<&'a str>,
    /// Whether the first rows are all that there are.
    pub is_whole: bool,
    start: Rows<'a>,
    guessed: bool,
    width: usize,
    /// The last comment above the first row, if it has a word for each column.
    commented: Option<Row<'a>>,
    /// The columns that are left out, in order, and the line of a header that lacks the first column.
    skipped: (Vec<usize>, Option<u64>),
    /// Why the table cannot be read as the options say.
    fault: Option<Fault>,
    /// Why it cannot be told whether a line is a comment.
    unclear: Option<Fault>,
}

impl<'a> Table<'a> {
    pub(super) fn new(mut text: &'a str, mut first_line: u64, options: &ReadOptions) -> Self {
        let mut separator = options.separator;
        // Excel reads, and some programs write, a first line such as `sep=;`.
        if let Some((first, rest)) = text.split_once('\n')
            && let Some(Ok(stated)) = first.trim_matches('"').strip_prefix("sep=").map(str::parse)
        {
            (text, first_line, separator) = (rest, first_line + 1, separator.or(Some(stated)));
        }
        let guessed = separator.is_none();
        let separator = separator.unwrap_or_else(|| separator::guess(text));
        let mut start = Rows::new(text, first_line, separator);
        let (mut head, mut is_whole) = first_rows(start.clone());
        let tags_from = match options.comments {
            Some(are_comments) => Ok((!are_comments).then_some(first_line)),
            None => comments::first_tagged_row(text, first_line, separator, &head),
        };
        if let Ok(Some(line)) = tags_from {
            start.tags_from = line;
            (head, is_whole) = first_rows(start.clone());
        }
        let lines = text.lines().zip(first_line..).filter(|(line, _)| !line.trim().is_empty());
        let above =
            lines.take_while(|&(text, line)| is_comment(text) && line < start.tags_from).take(TOP_ROWS);
        let above: Vec<_> = above
            .map(|(text, line)| (text.trim().trim_start_matches(['#', '%']).trim_matches(' '), line))
            .collect();
        let commented =
            above.last().and_then(|&(text, line)| as_header(text, line, separator, head.first()?));
        let mut table = Self {
            separator,
            head,
            comments: above.iter().map(|(text, _)| text.trim()).collect(),
            is_whole,
            start,
            guessed,
            width: 0,
            commented,
            skipped: (Vec::new(), None),
            fault: None,
            unclear: tags_from.err(),
        };
        table.fault = table.skip_columns(&options.skip_columns).err();
        let widths = || table.top().iter().map(Row::width);
        table.width =
            widths().max_by_key(|&width| widths().filter(|&other| other == width).count()).unwrap_or(0);
        table
    }

    /// Fails if the options name a column that is not there.
    pub(super) fn check(&self) -> Result<(), Fault> {
        self.fault.clone().map_or(Ok(()), Err)
    }

    fn skip_columns(&mut self, names: &[String]) -> Result<(), Fault> {
        let Some(last) = self.top().last().filter(|_| !names.is_empty()) else { return Ok(()) };
        let rows = || self.head.iter().take(MAX_TITLE_ROWS + 1);
        let is_named =
            |row: &&Row| names.iter().any(|name| number(name).is_none() && row.find(name).is_some());
        let is_wide = |row: &&Row| row.width() > 1 && row.cells + 1 >= last.cells;
        let header = rows().chain(&self.commented).find(is_named).or_else(|| rows().find(is_wide));
        let short = header.filter(|header| header.cells + 1 == last.cells && last.width() > header.width());
        let find = |name: &String| self.find_column("--skip-columns", name, header, short.is_some().into());
        let columns = distinct(names.iter().map(find).collect::<Result<Vec<_>, _>>()?);
        self.skipped = (columns, short.map(|header| header.line));
        for row in self.head.iter_mut().chain(&mut self.commented) {
            row.remove(&self.skipped.0, usize::from(self.skipped.1 == Some(row.line)));
        }
        self.head.retain(|row| row.width() > 0);
        Ok(())
    }

    /// The column that the user names by its number from 1, or else by its heading.
    ///
    /// `shift` is the number of columns at the start for which the header has no field.
    pub(super) fn find_column(
        &self,
        flag: &str,
        name: &str,
        header: Option<&Row>,
        shift: usize,
    ) -> Result<usize, Fault> {
        let columns = self.head.iter().map(|row| row.cells).max().unwrap_or(0);
        let by_number = name
            .trim()
            .parse::<usize>()
            .ok()
            .and_then(|number| (0..columns).find(|&at| self.number_of(at) == number));
        by_number.or_else(|| Some(header?.find(name)? + shift)).ok_or_else(|| {
            let headings = header.iter().flat_map(|row| row.iter()).filter(|heading| !heading.is_empty());
            let headings: String = headings.take(40).map(|heading| format!(", {}", shown(heading))).collect();
            let numbers = format!("a number from 1 to {}", columns + self.skipped.0.len());
            let expected =
                if headings.is_empty() { numbers } else { format!("{numbers}, or one of{}", &headings[1..]) };
            Fault::new(format!("{flag} names {}, which is no column; expected {expected}", shown(name)))
        })
    }

    /// The number that a column has in the file, from 1.
    pub(super) fn number_of(&self, column: usize) -> usize {
        self.skipped.0.iter().fold(column, |at, &skipped| at + usize::from(skipped <= at)) + 1
    }

    /// The rows that decide the title.
    pub(super) fn top(&self) -> &[Row<'a>] {
        &self.head[..self.head.len().min(TOP_ROWS)]
    }

    /// The commonest number of fields in the first rows; of two as common, the later.
    pub(super) fn width(&self) -> usize {
        self.width
    }

    /// The comment that may be a header, as NumPy and BioGRID write one.
    pub(super) fn commented_header(&self) -> Option<Row<'a>> {
        self.commented.clone()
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
        if !self.skipped.0.is_empty() {
            let numbers = self.skipped.0.iter().map(|column| column + 1).joined(", ");
            notes.push(format!("skipped {}, as asked: {numbers}", counted(self.skipped.0.len(), "column")));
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
        self.unclear.clone().map_or(Ok(()), Err)?;
        let (mut rows, mut row, mut to_skip) = (self.start.clone(), Row::default(), skip);
        while rows.read(&mut row)? {
            if !self.skipped.0.is_empty() {
                row.remove(&self.skipped.0, usize::from(self.skipped.1 == Some(row.line)));
            }
            match (row.width(), to_skip) {
                (0, _) => {}
                (_, 0) => visit(&row)?,
                _ => to_skip -= 1,
            }
        }
        let is_header = |&(count, line): &(usize, u64)| {
            count == 1 && self.commented.as_ref().is_some_and(|row| row.line == line) && self.width > 2
        };
        if let Some((count, line)) = rows.doubtful.filter(|found| !is_header(found)) {
            notes.push(format!(
                "skipped {} starting with # or %, first on line {line}; if they are rows, give --comments no",
                counted(count, "comment")
            ));
        }
        Ok(())
    }
}

/// The first rows, up to any error, which reading the whole table meets again; and whether they are all.
fn first_rows(mut rows: Rows<'_>) -> (Vec<Row<'_>>, bool) {
    let (mut head, mut row, mut bytes) = (Vec::new(), Row::default(), 0);
    while head.len() < HEAD_ROWS && bytes < MAX_LINE_BYTES {
        if !matches!(rows.read(&mut row), Ok(true)) {
            return (head, true);
        }
        bytes += row.text.len() + row.cells;
        head.push(std::mem::take(&mut row));
    }
    (head, false)
}

/// A comment as a row, if it has as many fields as `first`, and all are words.
fn as_header<'a>(comment: &'a str, line: u64, separator: Separator, first: &Row) -> Option<Row<'a>> {
    let mut row = Row::default();
    Rows::new(comment, line, separator).read(&mut row).ok()?;
    let fits = row.width() > 1 && (first.width()..=first.cells).contains(&row.width());
    let is_worded = row.iter().all(|field| number(field).is_none());
    (fits && is_worded).then_some(row)
}
