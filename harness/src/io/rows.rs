//! Splits text into rows of fields.
//!
//! This is CSV quoting, but the `csv` crate cannot split at runs of blanks, nor see a quote after a
//! space, and it takes an unclosed quote without complaint.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::Separator;
use super::read_error::{Fault, line_ends, refuse, shown};

/// How many rows the readings of a table are weighed against.
pub(super) const HEAD_ROWS: usize = 10_000;
/// How many rows decide the separator and the title.
pub(super) const TOP_ROWS: usize = 200;
/// The most bytes that a line may have, in the formats that are read by lines.
pub(super) const MAX_LINE_BYTES: usize = 4 << 20;

/// A line that is neither blank nor a comment.
#[derive(Clone, Debug, Default)]
pub(super) struct Row<'a> {
    pub line: u64,
    /// The line as written.
    pub text: &'a str,
    /// Trimmed and unquoted, up to the last that is not empty.
    pub fields: Vec<Cow<'a, str>>,
    /// The number of fields, with the empty ones at the end.
    pub cells: usize,
    pub after_blank: bool,
}

impl Row<'_> {
    /// A field, which is empty if the row is too short.
    pub(super) fn get(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| field)
    }

    pub(super) fn width(&self) -> usize {
        self.fields.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.fields.iter().map(|field| &**field)
    }

    /// Whether it ends with attributes in braces, as networkx writes an edge.
    pub(super) fn has_attributes(&self) -> bool {
        self.width() > 1 && is_attributes(self.get(self.width() - 1))
    }

    /// The number of fields before any attributes or remark at the end.
    pub(super) fn plain_width(&self) -> usize {
        let remark = self.iter().skip(2).position(|field| field.starts_with(['#', '{']));
        remark.map_or(self.width() - usize::from(self.has_attributes()), |at| at + 2)
    }

    /// The field with this text; failing that, the one that differs only in case and punctuation.
    pub(super) fn find(&self, heading: &str) -> Option<usize> {
        let (heading, word) = (heading.trim(), keyword(heading));
        let is_alike = |field: &str| !word.is_empty() && keyword(field) == word;
        self.iter().position(|field| field == heading).or_else(|| self.iter().position(is_alike))
    }

    /// Takes out some columns, which must be in order. `shift` is the number that the row lacks at its start.
    pub(super) fn remove(&mut self, columns: &[usize], shift: usize) {
        for column in columns.iter().rev().filter_map(|column| column.checked_sub(shift)) {
            self.cells -= usize::from(column < self.cells);
            if column < self.width() {
                self.fields.remove(column);
            }
        }
        self.trim();
    }

    fn trim(&mut self) {
        self.fields.truncate(self.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |at| at + 1));
    }

    /// A field that must be a whole number.
    pub(super) fn whole(&self, column: usize, wanted: &str) -> Result<u64, Fault> {
        whole_number(self.get(column)).ok_or_else(|| self.field_is_not(column, wanted))
    }

    pub(super) fn is_not(&self, wanted: &str) -> Fault {
        Fault::expected(self.line, wanted, self.text)
    }

    pub(super) fn field_is_not(&self, column: usize, wanted: &str) -> Fault {
        Fault::expected(self.line, wanted, self.get(column))
    }
}

/// A place in the text, from which rows are read.
#[derive(Clone, Debug)]
pub(super) struct Rows<'a> {
    rest: &'a str,
    line: u64,
    separator: Separator,
    /// The comments passed that would have made a row, such as `#tag other`: their number and the first.
    pub doubtful: Option<(usize, u64)>,
    /// The line from which `#tag` starts a row, and only `# remark` is a comment.
    pub tags_from: u64,
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: &'a str, first_line: u64, separator: Separator) -> Self {
        Self { rest: text, line: first_line, separator, doubtful: None, tags_from: u64::MAX }
    }

    /// Reads the next row into `row`, and says whether there was one.
    pub(super) fn read(&mut self, row: &mut Row<'a>) -> Result<bool, Fault> {
        row.after_blank = false;
        while !self.rest.is_empty() {
            // Files joined end to end keep their byte-order marks.
            self.rest = self.rest.trim_start_matches('\u{FEFF}');
            let end = self.rest.bytes().position(|byte| byte == b'\n').unwrap_or(self.rest.len());
            (row.line, row.text) = (self.line, &self.rest[..end]);
            if end > MAX_LINE_BYTES {
                return Err(too_long(row.line));
            }
            row.fields.clear();
            if is_comment(row.text) && !(self.line >= self.tags_from && is_tag(row.text)) {
                self.pass_comment(row.text);
            } else {
                self.split(row)?;
                row.cells = row.width();
                row.trim();
                row.after_blank |= row.fields.is_empty();
            }
            self.rest = self.rest.get(1..).unwrap_or_default();
            self.line += 1;
            if !row.fields.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn pass_comment(&mut self, comment: &str) {
        let tag = comment.trim_start()[1..].starts_with(char::is_alphanumeric);
        if tag && comment.trim_end().bytes().any(|byte| self.divides(byte)) {
            self.doubtful.get_or_insert((0, self.line)).0 += 1;
        }
        self.rest = &self.rest[comment.len()..];
    }

    fn divides(&self, byte: u8) -> bool {
        match self.separator {
            Separator::Space => byte == b' ' || byte == b'\t',
            Separator::Byte(separator) => byte == separator,
        }
    }

    /// `text` without the blanks at its start that do not end a field.
    fn unpadded(&self, text: &'a str) -> &'a str {
        let pads = |byte| matches!(byte, b' ' | b'\t') && self.separator != Separator::Byte(byte);
        &text[text.bytes().take_while(|&byte| pads(byte)).count()..]
    }

    fn ends_field(&self, after: &'a str) -> bool {
        let next = if self.separator == Separator::Space { after } else { self.unpadded(after) };
        next.bytes().next().is_none_or(|byte| byte == b'\n' || self.divides(byte))
    }

    /// Takes fields up to the end of the line.
    fn split(&mut self, row: &mut Row<'a>) -> Result<(), Fault> {
        let length = self.rest.len();
        loop {
            self.rest = self.unpadded(self.rest);
            let field = match self.rest.as_bytes().first() {
                Some(b'"') => self.quoted()?,
                Some(b'{') if !row.fields.is_empty() => {
                    self.attributes().unwrap_or_else(|| self.bare()).into()
                }
                _ => self.bare().into(),
            };
            row.fields.push(field);
            if length - self.rest.len() > MAX_LINE_BYTES {
                return Err(too_long(row.line));
            }
            if self.rest.is_empty() || self.rest.starts_with('\n') {
                return Ok(());
            }
            self.rest = &self.rest[1..];
        }
    }

    /// The rest of the line as one field, if it is a Python dictionary.
    fn attributes(&mut self) -> Option<&'a str> {
        if !self.rest.starts_with("{}") && !self.rest.starts_with("{'") {
            return None;
        }
        let line = self.rest.lines().next().filter(|line| is_attributes(line.trim_end()))?;
        self.rest = &self.rest[line.len()..];
        Some(line.trim_end())
    }

    fn bare(&mut self) -> &'a str {
        // An apostrophe is a quote only if the next one closes the field, so `'t Hooft` is a name.
        if let Some(inside) = self.rest.strip_prefix('\'')
            && let Some(end) = inside.find(['\'', '\n'])
            && inside[end..].strip_prefix('\'').is_some_and(|after| self.ends_field(after))
        {
            self.rest = &inside[end + 1..];
            self.pass_padding();
            return inside[..end].trim();
        }
        let end = self.rest.bytes().position(|byte| byte == b'\n' || self.divides(byte));
        let (field, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        field.trim()
    }

    fn quoted(&mut self) -> Result<Cow<'a, str>, Fault> {
        let inside = &self.rest[1..];
        let mut from = 0;
        while let Some(end) = inside[from..].find('"').map(|at| from + at) {
            let after = &inside[end + 1..];
            if after.starts_with('"') {
                from = end + 2;
            } else if self.ends_field(after) {
                self.line += line_ends(&inside.as_bytes()[..end]);
                self.rest = after;
                self.pass_padding();
                let field = inside[..end].trim();
                return Ok(if from == 0 { field.into() } else { field.replace("\"\"", "\"").into() });
            } else {
                break;
            }
        }
        let start = shown(self.rest.lines().next().unwrap_or_default());
        let advice = "write a quote inside quotes twice, or name another --separator";
        refuse!(self.line, "the quote at {start} does not close at the end of a field; {advice}")
    }

    fn pass_padding(&mut self) {
        if self.separator != Separator::Space {
            self.rest = self.unpadded(self.rest);
        }
    }
}

fn too_long(line: u64) -> Fault {
    Fault::at(line, format!("a line may have at most {} MiB", MAX_LINE_BYTES >> 20))
}

/// A line that starts with `#` or `%`, or a Markdown code fence.
pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    (line.starts_with(['#', '%']) && !is_cell_error(line)) || line.starts_with("```")
}

/// Whether a comment could be a row whose first name starts with its mark.
pub(super) fn is_tag(comment: &str) -> bool {
    comment
        .trim_start()
        .strip_prefix(['#', '%'])
        .is_some_and(|rest| rest.starts_with(|c: char| !c.is_whitespace()))
}

fn is_attributes(text: &str) -> bool {
    text == "{}" || (text.starts_with("{'") && text.ends_with('}'))
}

/// Whether text starts with what a spreadsheet writes for a formula that failed.
pub(super) fn is_cell_error(text: &str) -> bool {
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"]
        .iter()
        .any(|error| text.starts_with(error))
}

/// A finite number, with a decimal point or a decimal comma.
pub(super) fn number(field: &str) -> Option<f64> {
    if let &[digit @ b'0'..=b'9'] = field.as_bytes() {
        return Some(f64::from(digit - b'0'));
    }
    let parsed = field.parse().or_else(|_| field.replacen(',', ".", 1).parse::<f64>());
    parsed.ok().filter(|value| value.is_finite())
}

/// A number, or 1 and 0 for `TRUE` and `FALSE`.
pub(super) fn number_or_truth(field: &str) -> Option<f64> {
    let truth = || ["false", "true"].iter().position(|word| word.eq_ignore_ascii_case(field));
    number(field).or_else(|| Some(truth()? as f64))
}

/// `12`, also as `12.0`, `12,0` or `1.2e1`. Not `12.000` or `12,000`, which may mean thousands.
pub(super) fn whole_number(field: &str) -> Option<u64> {
    field.parse().ok().or_else(|| {
        let value = number(field).filter(|_| !field.ends_with(".000") && !field.ends_with(",000"))?;
        (value.fract() == 0.0 && (0.0..9e15).contains(&value)).then_some(value as u64)
    })
}

/// A word as it is compared: `Out-Degree` and `out_degree` are both `outdegree`.
pub(super) fn keyword(field: &str) -> String {
    field.nfkc().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Fails if two labels of groups differ only in case, in a full stop or in their Unicode form.
pub(super) fn check_unlike<'a>(labels: impl IntoIterator<Item = &'a str>) -> Result<(), String> {
    let mut seen = std::collections::BTreeMap::new();
    crate::graph::distinct(labels).into_iter().try_for_each(|label| {
        let plain = label.trim_end_matches('.').nfkc().collect::<String>().to_lowercase();
        let Some(other) = seen.insert(plain, label) else { return Ok(()) };
        let [first, second] = [other, label].map(super::read_error::shown);
        Err(format!("{first} and {second} are nearly the same; spell them alike, or rename one"))
    })
}

/// Whether a label marks a spreadsheet's sums.
pub(super) fn is_total(label: &str) -> bool {
    ["total", "totals", "sum", "grandtotal"].contains(&keyword(label).as_str())
}

/// Whether a field is how a program writes that it has no value.
pub(super) fn is_missing(field: &str) -> bool {
    ["na", "n/a", "nan", "null", "none", "inf", "?", "-"].iter().any(|mark| mark.eq_ignore_ascii_case(field))
        || is_cell_error(field)
}
