//! Rows of text under a header.

use super::Tone;

/// Rows of text under a header.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) header: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
    /// What a page adds to each row.
    pub(super) trims: Vec<Trim>,
    /// The headings of the columns that a narrow screen shows first.
    leading: &'static [&'static str],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Trim {
    /// The anchor that the first cell links to.
    pub link: Option<String>,
    /// An SVG image beside the first cell.
    pub icon: Option<String>,
    /// The tone of the cell under the heading `verdict`.
    pub tone: Option<Tone>,
}

impl Table {
    /// A table with no rows.
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            header: header.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
            trims: Vec::new(),
            leading: &[],
        }
    }

    /// Keeps the columns with these headings beside the first, however narrow the screen.
    pub(super) fn leading(self, leading: &'static [&'static str]) -> Self {
        Self { leading, ..self }
    }

    /// Adds a row; missing cells are empty.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.trimmed_row(cells, Trim::default())
    }

    pub(super) fn trimmed_row(
        &mut self,
        cells: impl IntoIterator<Item = impl Into<String>>,
        trim: Trim,
    ) -> &mut Self {
        let mut row: Vec<String> = cells.into_iter().map(Into::into).collect();
        row.resize(self.header.len(), String::new());
        self.rows.push(row);
        self.trims.push(trim);
        self
    }

    pub(super) fn drop_empty_columns(&mut self) {
        for column in (0..self.header.len()).rev() {
            if self.rows.iter().all(|row| row[column].is_empty()) {
                self.rows.iter_mut().chain([&mut self.header]).for_each(|row| _ = row.remove(column));
            }
        }
    }

    pub(super) fn is_leading(&self, column: usize) -> bool {
        column == 0 || self.leading.contains(&&self.header[column][..])
    }

    pub(super) fn tone(&self, row: usize, column: usize) -> Option<Tone> {
        self.trims[row].tone.filter(|_| self.header[column] == "verdict")
    }

    /// For each column, whether it holds numbers, which are set flush right and never split.
    pub(super) fn numeric(&self) -> Vec<bool> {
        // The first column may hold names such as 021D.
        let has_names =
            self.rows.iter().any(|row| row.first().is_some_and(|cell| cell.contains(char::is_alphabetic)));
        let is_number = |cell: &str| {
            let rest = cell.trim_start_matches(['-', '+', '<', '>', ' ']);
            let words =
                rest.split(' ').filter(|word| word.len() > 4 && word.chars().all(char::is_alphabetic));
            rest.len() < 32 && rest.chars().next().is_none_or(|c| c.is_ascii_digit()) && words.count() == 0
        };
        (0..self.header.len())
            .map(|column| !(column == 0 && has_names) && self.rows.iter().all(|row| is_number(&row[column])))
            .collect()
    }
}
