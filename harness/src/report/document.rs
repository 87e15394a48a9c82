//! A report as blocks of plain text, tables and figures. No text here is markup.

/// A titled list of blocks.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) title: String,
    /// Each block, and whether the terminal shows it too.
    pub(super) blocks: Vec<(Block, bool)>,
    brief: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Block {
    Heading(String),
    Text(String),
    Outcome { tone: Tone, label: String, text: String },
    List(Vec<String>),
    Table(Table),
    Figure { name: String, caption: String, svg: String },
    Verbatim(String),
}

/// Whether an outcome is good news.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    /// Nothing is wrong.
    Good,
    /// Something is wrong.
    Bad,
    /// It cannot be said.
    Unsure,
}

impl Document {
    /// An empty document.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), blocks: Vec::new(), brief: true }
    }

    fn push(&mut self, block: Block) -> &mut Self {
        self.blocks.push((block, self.brief));
        self
    }

    /// Adds blocks that the pages show and the terminal does not.
    pub fn detail(&mut self, add: impl FnOnce(&mut Self)) -> &mut Self {
        let brief = std::mem::replace(&mut self.brief, false);
        add(self);
        self.brief = brief;
        self
    }

    /// Starts a section.
    pub fn heading(&mut self, text: impl Into<String>) -> &mut Self {
        self.push(Block::Heading(text.into()))
    }

    /// A paragraph.
    pub fn text(&mut self, text: impl Into<String>) -> &mut Self {
        self.push(Block::Text(text.into()))
    }

    /// A conclusion: a word that stands out, and a sentence.
    pub fn outcome(&mut self, tone: Tone, label: impl Into<String>, text: impl Into<String>) -> &mut Self {
        self.push(Block::Outcome { tone, label: label.into(), text: text.into() })
    }

    /// Bullet points; nothing if there are none.
    pub fn list(&mut self, items: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        let items: Vec<String> = items.into_iter().map(Into::into).collect();
        if items.is_empty() { self } else { self.push(Block::List(items)) }
    }

    /// A table without its empty columns; nothing if it has no rows.
    pub fn table(&mut self, mut table: Table) -> &mut Self {
        for column in (0..table.header.len()).rev() {
            if table.rows.iter().all(|row| row[column].is_empty()) {
                table.rows.iter_mut().chain([&mut table.header]).for_each(|row| _ = row.remove(column));
            }
        }
        if table.rows.is_empty() { self } else { self.push(Block::Table(table)) }
    }

    /// A figure, which the terminal leaves out. `name` becomes part of a file name: it must be
    /// unique in the document, and never a user's text.
    pub fn figure(&mut self, name: impl Into<String>, caption: impl Into<String>, svg: String) -> &mut Self {
        self.push(Block::Figure { name: name.into(), caption: caption.into(), svg })
    }

    /// Lines to be shown as they are, such as a command.
    pub fn verbatim(&mut self, text: impl Into<String>) -> &mut Self {
        self.push(Block::Verbatim(text.into()))
    }
}

/// Rows of text under a header.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) header: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
}

impl Table {
    /// A table with no rows.
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// Adds a row; missing cells are empty.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        let mut row: Vec<String> = cells.into_iter().map(Into::into).collect();
        row.resize(self.header.len(), String::new());
        self.rows.push(row);
        self
    }

    /// For each column, whether it holds numbers, which are set flush right.
    pub(super) fn numeric(&self) -> Vec<bool> {
        let is_number = |cell: &str| {
            cell.trim_start_matches(['-', '+', '<', '>', ' '])
                .chars()
                .next()
                .is_none_or(|c| c.is_ascii_digit())
        };
        (0..self.header.len()).map(|column| self.rows.iter().all(|row| is_number(&row[column]))).collect()
    }
}

/// Text without the control characters that a terminal would obey or XML forbids.
pub(super) fn printable(text: &str, keep_lines: bool) -> String {
    let replace = |c: char| match c {
        '\n' if keep_lines => c,
        '\n' | '\t' => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(replace).collect()
}
