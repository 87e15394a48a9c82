//! What the rows of an edge list have besides two nodes: worth a note, or too doubtful to read on.

use super::columns::Layout;
use crate::io::Separator;
use crate::io::fault::{Fault, counted, shown};
use crate::io::rows::{Row, is_missing, is_total, number};

/// Signs that the rows are not quite what they are read as.
#[derive(Default)]
pub(super) struct Oddities {
    pub(super) headers: usize,
    pub(super) totals: usize,
    /// A bit for each number of fields that a row has had.
    widths: u64,
    first_word: Option<(u64, String)>,
    /// The first row's number of fields.
    width: usize,
    /// The first line with another number of fields.
    uneven: Option<u64>,
    has_extra_columns: bool,
    /// Whether a third field is text, which may be the rest of a name.
    has_third_word: bool,
    zero_weights: usize,
    numbers: usize,
    words: usize,
    /// The first name, such as `NA` or `Total`, that may stand for no node.
    placeholder: Option<(u64, String)>,
}

impl Oddities {
    pub(super) fn see_name(&mut self, name: &str, line: u64) {
        if number(name).is_some() {
            self.numbers += 1;
        } else if name.len() <= 11 && (is_missing(name) || is_total(name)) {
            self.placeholder.get_or_insert_with(|| (line, name.into()));
        } else {
            self.words += 1;
            self.first_word.get_or_insert_with(|| (line, name.into()));
        }
    }

    pub(super) fn see_row(&mut self, row: &Row, layout: &Layout) {
        let width = row.iter().position(|field| field.starts_with(['#', '{'])).unwrap_or(row.width());
        self.widths |= 1 << width.min(63);
        if self.width == 0 {
            self.width = width;
        }
        if width.min(3) != self.width.min(3) {
            self.uneven.get_or_insert(row.line);
        }
        if row.width() > 2 + layout.shift {
            self.has_extra_columns = true;
            if layout.ends == [0, 1] && width > 2 {
                let third = number(row.get(2));
                self.zero_weights += usize::from(third == Some(0.0));
                self.has_third_word |= third.is_none() && row.get(2).contains(char::is_alphabetic);
            }
        }
    }

    pub(super) fn report(
        self,
        separator: Separator,
        as_it_stands: bool,
        notes: &mut Vec<String>,
    ) -> Result<(), Fault> {
        if let Some(line) = self.uneven
            && separator == Separator::Space
            && self.has_third_word
            && self.words > 0
            && !as_it_stands
        {
            return Err(Fault::at(
                line,
                "rows have different numbers of words, so names may have spaces in them; put such names \
                 in quotes, or give --header no to take the first two words of every line",
            ));
        }
        if self.widths.count_ones() > 2 && separator == Separator::Space && !as_it_stands {
            return Err(Fault::new(
                "rows have many different lengths, as in an adjacency list, which is not read; \
                 give --header no to take the first two fields of every line",
            ));
        }
        if let Some((line, name)) =
            self.first_word.filter(|_| self.words <= 2 && self.numbers > 2 * self.words)
        {
            notes.push(format!("nodes are numbers, but {} on line {line} is read as one too", shown(&name)));
        }
        if let Some((line, name)) = self.placeholder {
            if self.words == 0 && self.numbers > 0 && !as_it_stands {
                let advice = "remove the row, or give --header no to read every line as it stands";
                return Err(Fault::at(
                    line,
                    format!("expected a node's number, found {}; {advice}", shown(&name)),
                ));
            }
            notes.push(format!("{} on line {line} is read as the name of a node", shown(&name)));
        }
        if self.has_extra_columns {
            notes.push("weights and other further columns are ignored".into());
        }
        if self.zero_weights > 0 {
            notes.push(format!("{} with 0 in the third column kept", counted(self.zero_weights, "edge")));
        }
        if self.totals > 0 {
            notes.push(format!("skipped {} of totals", counted(self.totals, "row")));
        }
        if self.headers > 0 {
            notes.push(format!("skipped {} of the header", counted(self.headers, "repeat")));
        }
        Ok(())
    }
}
