//! Views of the results of an analysis. A view computes nothing.
//!
//! A result describes itself as a [`Document`], and one exporter a format writes that out.

mod audit;
mod columns;
mod compare;
mod csv;
mod diagnosis;
mod document;
mod drawing;
mod exact;
mod file_set;
mod files;
mod folder;
mod frequencies;
mod html;
mod info;
mod layout;
mod markdown;
mod mixing;
mod motif_drawing;
mod motifs;
mod names;
mod noted;
pub mod number;
mod occurrences;
mod overview;
mod paper;
mod pictures;
mod plot;
mod rich_club;
mod saved;
mod scale;
mod shrink;
mod table;
mod terminal;
#[cfg(test)]
mod tests;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub(crate) use self::csv::inert;
pub use document::{Document, Tone};
pub use drawing::Drawing;
pub use file_set::ReportFiles;
pub use files::{finish_writing, write_files};
pub use folder::{FileSet, Folder};
pub use noted::Noted;
pub use plot::{Axis, Plot};
pub use saved::Saved;
pub use table::Table;
pub use terminal::{Terminal, wrapped};

use crate::Error;

/// The version of the JSON format. Fields may be added without a new version.
pub const FORMAT_VERSION: u32 = 1;

/// A result that can be shown in every format.
pub trait Report: Serialize + DeserializeOwned {
    /// The `report` field of its JSON, and the stem of its files.
    const NAME: &'static str;

    /// The result for a reader: the terminal, Markdown and HTML.
    fn document(&self) -> Document;

    /// Its main table, unrounded, for CSV.
    fn rows(&self) -> Table;

    /// The result as JSON, with `format_version` and `report`.
    fn json(&self) -> String {
        #[derive(Serialize)]
        struct Versioned<'a, T> {
            format_version: u32,
            report: &'static str,
            #[serde(flatten)]
            body: &'a T,
        }
        let versioned = Versioned { format_version: FORMAT_VERSION, report: Self::NAME, body: self };
        serde_json::to_string_pretty(&versioned).expect("a report is a plain structure") + "\n"
    }

    /// The result as plain text, 80 columns wide.
    fn text(&self) -> String {
        self.text_for(Terminal::default())
    }

    /// The result as text for a given terminal.
    fn text_for(&self, terminal: Terminal) -> String {
        terminal.render(&self.document())
    }

    /// The name and content of each file: JSON, CSV, HTML, and Markdown with its SVG figures.
    fn files(&self) -> Vec<(String, String)> {
        let (name, document) = (Self::NAME, self.document());
        let mut files = markdown::render(&document, name);
        files.push((format!("{name}.html"), html::render(&document)));
        files.push((format!("{name}.csv"), csv::render(&self.rows())));
        files.push((format!("{name}.json"), self.json()));
        files
    }

    /// Writes all files into `folder`, over whatever is there. A [`Folder`] guards what a user may have.
    fn write(&self, folder: &std::path::Path) -> Result<(), Error> {
        write_files(folder, &self.files())
    }
}
