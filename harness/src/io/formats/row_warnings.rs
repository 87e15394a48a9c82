//! What the rows of an edge list have besides two nodes: worth a note, or too doubtful to read on.

use rustc_hash::FxHashSet;

use super::endpoint_columns::Columns;
use super::header_rows::Layout;
use crate::io::Separator;
use crate::io::read_error::{Fault, counted, refuse, shown};
use crate::io::rows::{Row, is_missing, is_total, number};
use crate::io::table_layout::Table;

/// Signs that the rows are not quite what they are read as.
#[derive(Default)]
pub(super) struct RowWarnings {
    pub(super) headers: usize,
    pub(super) totals: usize,
    /// A bit for each number of fields that a row has had.
    widths: u64,
    first_word: Option<(u64, String)>,
    /// The first row's number of fields.
    width: usize,
    /// The first line with another number of fields.
    uneven: Option<u64>,
    /// The most columns that a row has had besides its two nodes.
    extra_columns: usize,
    /// How many of those are read, as counts, weights or types.
    pub(super) used_columns: usize,
    /// Whether a third field is text, which may be the rest of a name.
    has_third_word: bool,
    numbers: usize,
    words: usize,
    /// The first name, such as `NA` or `Total`, that may stand for no node.
    placeholder: Option<(u64, String)>,
}

impl RowWarnings {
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

    pub(super) fn see_row(&mut self, row: &Row, layout: &Layout, ends: [usize; 2]) {
        let width = row.plain_width();
        self.widths |= 1 << width.min(63);
        if self.width == 0 {
            self.width = width;
        }
        if width.min(3) != self.width.min(3) {
            self.uneven.get_or_insert(row.line);
        }
        if row.width() > 2 + layout.first_column() {
            self.extra_columns = self.extra_columns.max(row.width() - 2 - layout.first_column());
            if ends == [0, 1] && width > 2 {
                self.has_third_word |= is_word(row.get(2));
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
            return Err(cut_names(line, "rows have different numbers of words"));
        }
        if self.widths.count_ones() > 2 && separator == Separator::Space && !as_it_stands {
            refuse!(
                "rows have many different lengths, as in an adjacency list; give --input-format adjlist \
                 if it is one, or --columns 1,2 to take the first two fields of every line"
            );
        }
        if let Some((line, name)) =
            self.first_word.filter(|_| self.words <= 2 && self.numbers > 2 * self.words)
        {
            notes.push(format!("nodes are numbers, but {} on line {line} is read as one too", shown(&name)));
        }
        if let Some((line, name)) = self.placeholder {
            if self.words == 0 && self.numbers > 0 && !as_it_stands {
                let advice = "remove the row, or give --header no to read every line as it stands";
                refuse!(line, "expected a node's number, found {}; {advice}", shown(&name));
            }
            notes.push(format!("{} on line {line} is read as the name of a node", shown(&name)));
        }
        if self.extra_columns > self.used_columns {
            let which = if self.used_columns > 0 {
                "the other further columns"
            } else {
                "weights and other further columns"
            };
            notes.push(format!("{which} are ignored"));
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

fn is_word(field: &str) -> bool {
    field.contains(char::is_alphabetic) && number(field).is_none()
}

fn cut_names(line: u64, sign: &str) -> Fault {
    let advice = "put such names in quotes, or separate the fields by tabs or commas (in networkx, with \
                  delimiter=\"\\t\"); --columns 1,2 takes the first two words of every line";
    Fault::at(line, format!("{sign}, so names may have spaces in them; {advice}"))
}

/// Fails if blanks separate the fields, and the first rows show that they also stand within names.
pub(super) fn check_names_are_whole(table: &Table, layout: &Layout, columns: &Columns) -> Result<(), Fault> {
    let body = &table.head[layout.skip..];
    let opens_tuple = |row: &Row| row.get(0).starts_with('(') && !row.get(0).contains(')');
    if let Some(first) = body.first().filter(|_| body.iter().all(opens_tuple)) {
        return Err(cut_names(first.line, "each row starts with part of a tuple"));
    }
    if table.separator != Separator::Space || layout.skip > layout.titles {
        return Ok(());
    }
    // networkx writes the two names, and then the attributes in braces.
    if let Some(row) = body.iter().find(|row| row.has_attributes() && row.width() > 3) {
        return Err(cut_names(row.line, &format!("{} words stand before the attributes", row.width() - 1)));
    }
    if columns.repeat_as_cut_names() {
        return Err(cut_names(body[0].line, "the first words of the rows come again in a later column"));
    }
    let Some(uneven) = body.iter().find(|row| row.plain_width() != body[0].plain_width()) else {
        return Ok(());
    };
    let names: FxHashSet<&str> = body.iter().flat_map(|row| row.iter().take(2)).collect();
    let further = || body.iter().flat_map(|row| row.iter().take(row.plain_width()).skip(2));
    let ends_in_weight = |row: &Row| row.width() > 2 && number(row.get(row.width() - 1)).is_some();
    if further().any(|word| is_word(word) && names.contains(word))
        || (body.iter().all(ends_in_weight) && body.iter().any(|row| is_word(row.get(2))))
    {
        return Err(cut_names(uneven.line, "rows have different numbers of words"));
    }
    Ok(())
}
