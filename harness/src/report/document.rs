//! A report as blocks of plain text, tables and figures. No text here is markup.

use super::{Table, Tone};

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
    Outcome {
        tone: Tone,
        label: String,
        text: String,
    },
    List(Vec<String>),
    Table(Table),
    Figure {
        name: String,
        caption: String,
        svg: String,
    },
    Verbatim(String),
    /// Lines that something else wrote.
    Quote(String),
    /// Short texts, each with a label.
    Facts(Vec<(String, String)>),
    Fold(Fold, Vec<(Block, bool)>),
}

/// The lid of a section that a reader of the page can open and close.
#[derive(Clone, Debug, Default)]
pub(super) struct Fold {
    pub title: String,
    /// What a row of a table links to. Never a user's text.
    pub anchor: Option<String>,
    pub badge: Option<(Tone, String)>,
    pub is_open: bool,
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

    /// Adds a section that a page can fold. The terminal shows only an open one.
    pub(super) fn fold(&mut self, fold: Fold, add: impl FnOnce(&mut Self)) -> &mut Self {
        let mut inner = Self::new("");
        add(&mut inner);
        if !inner.blocks.is_empty() {
            let brief = self.brief && fold.is_open;
            self.blocks.push((Block::Fold(fold, inner.blocks), brief));
        }
        self
    }

    /// Adds blocks that a page shows folded away, and the terminal not at all.
    pub(crate) fn folded(&mut self, title: &str, add: impl FnOnce(&mut Self)) -> &mut Self {
        self.fold(Fold { title: title.into(), ..Fold::default() }, add)
    }

    /// A few short texts, each after its label; nothing if there are none.
    pub(super) fn facts(&mut self, facts: impl IntoIterator<Item = (&'static str, String)>) -> &mut Self {
        let facts: Vec<_> = facts.into_iter().map(|(label, text)| (label.to_string(), text)).collect();
        if facts.is_empty() { self } else { self.push(Block::Facts(facts)) }
    }

    /// Lines that a sampler wrote.
    pub(super) fn quote(&mut self, text: &str) -> &mut Self {
        if text.trim().is_empty() { self } else { self.push(Block::Quote(text.into())) }
    }

    /// How many blocks the opening has: the outcome, and the facts that go with it.
    pub(super) fn lead(&self) -> usize {
        let is_lead = |(at, (block, _)): &(usize, &(Block, bool))| match block {
            Block::Outcome { tone, .. } => *at == 0 || (*at == 1 && *tone == Tone::Bad),
            Block::Facts(_) | Block::Quote(_) => *at > 0,
            _ => false,
        };
        self.blocks.iter().enumerate().take_while(is_lead).count()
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
        table.drop_empty_columns();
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
