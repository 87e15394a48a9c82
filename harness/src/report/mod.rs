//! Views of the results of an analysis: text, and with the feature `html` also JSON, CSV, Markdown and HTML.
//!
//! ```
//! # #[cfg(feature = "html")] {
//! use fairdraw::report::Report;
//! # let folder = tempfile::tempdir().unwrap();
//!
//! let report = fairdraw::Audit::new().space("hub-toy".parse()?).run(&fairdraw::samplers::Matching::new())?;
//! assert!(report.text().starts_with("BIASED"));
//! let page = report.save(folder.path())?;
//! assert_eq!(std::fs::read_to_string(page).unwrap(), report.html());
//! # }
//! # Ok::<(), fairdraw::Error>(())
//! ```

// A view computes nothing. A result describes itself as a `Document`, and one exporter a format writes that out.
mod audit;
mod compare;
mod diagnosis;
mod diff;
mod document;
mod labels;
mod node_names;
mod older_reports;
mod outcome_colour;
mod overview;
mod shrink;
mod table;
mod terminal;

#[cfg(feature = "html")]
mod axis_scale;
#[cfg(feature = "html")]
mod csv;
#[cfg(feature = "html")]
mod exact;
#[cfg(feature = "html")]
mod failure_pictures;
#[cfg(feature = "html")]
mod file_set;
#[cfg(feature = "html")]
mod frequencies;
#[cfg(feature = "html")]
mod graph_drawing;
#[cfg(feature = "html")]
mod graph_layout;
#[cfg(feature = "html")]
mod html;
#[cfg(feature = "html")]
mod markdown;
#[cfg(feature = "html")]
mod mixing;
#[cfg(feature = "html")]
mod motif_drawing;
#[cfg(feature = "html")]
mod null_result_row;
#[cfg(feature = "html")]
mod null_test;
#[cfg(feature = "html")]
mod occurrences;
#[cfg(feature = "html")]
mod paper;
#[cfg(feature = "html")]
mod plot;
#[cfg(feature = "html")]
mod report_folder;
#[cfg(feature = "html")]
mod rich_club;
#[cfg(all(test, feature = "html"))]
mod tests;

#[cfg(all(feature = "html", feature = "files"))]
mod info;
#[cfg(all(feature = "html", feature = "files"))]
mod input_notes;
#[cfg(all(feature = "html", feature = "files"))]
mod saved_json;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub(crate) use document::Document;
#[cfg(feature = "html")]
use failure_pictures::picture;
#[cfg(feature = "html")]
use graph_drawing::Drawing;
#[cfg(all(feature = "html", feature = "files"))]
pub use input_notes::Noted;
pub(crate) use outcome_colour::Tone;
#[cfg(feature = "html")]
use plot::{Axis, Plot};
#[cfg(feature = "html")]
pub use report_folder::ReportFolder;
#[cfg(all(feature = "html", feature = "files"))]
pub use saved_json::Saved;
pub(crate) use table::Table;
pub use terminal::wrapping::{Terminal, wrapped};

/// The version of the JSON format. Fields may be added without a new version.
pub const FORMAT_VERSION: u32 = 1;

/// How a result describes itself.
pub(crate) trait View {
    /// The result for a reader: the terminal, Markdown and HTML.
    fn document(&self) -> Document;

    /// Its main table, unrounded, for CSV.
    fn rows(&self) -> Table;
}

/// A result that can be shown in every format. Only this crate's results are reports.
///
/// Without the feature `html`, only those of an audit, a comparison, a diff and a search are, and only as text.
#[allow(private_bounds)]
pub trait Report: View + Serialize + DeserializeOwned {
    /// The `report` field of its JSON, and the stem of its files.
    const NAME: &'static str;

    /// The result as plain text, 80 columns wide.
    fn text(&self) -> String {
        self.text_for(Terminal::default())
    }

    /// The result as text for a given terminal.
    fn text_for(&self, terminal: Terminal) -> String {
        terminal.render(&self.document())
    }

    /// The result as JSON, with `format_version` and `report`. Every later release opens it.
    #[cfg(feature = "html")]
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

    /// The result as one page that needs no other file.
    #[cfg(feature = "html")]
    fn html(&self) -> String {
        html::render(&self.document())
    }

    /// Its main table, unrounded.
    #[cfg(feature = "html")]
    fn csv(&self) -> String {
        csv::render(&self.rows())
    }

    /// The name and content of each file: JSON, CSV, HTML, and Markdown with its SVG figures.
    #[cfg(feature = "html")]
    fn files(&self) -> Vec<(String, String)> {
        let (name, document) = (Self::NAME, self.document());
        let mut files = markdown::render(&document, name);
        files.push((format!("{name}.html"), html::render(&document)));
        files.push((format!("{name}.csv"), self.csv()));
        files.push((format!("{name}.json"), self.json()));
        files
    }

    /// Writes all files into a folder, and gives the path of the HTML page. Fails rather than replace a
    /// file that fairdraw did not write.
    #[cfg(feature = "html")]
    fn save(&self, folder: impl AsRef<std::path::Path>) -> Result<std::path::PathBuf, crate::Error> {
        ReportFolder::claim(folder.as_ref(), &[])?.write(self)
    }
}

/// Text has no pictures.
#[cfg(not(feature = "html"))]
fn picture(_: &mut Document, _: &crate::SpaceReport, _: &str) {}

/// Makes each result a [`Report`] of this name, which prints as its text.
macro_rules! reports {
    ($($report:ty => $name:literal),*) => {$(
        impl Report for $report {
            const NAME: &'static str = $name;
        }

        impl std::fmt::Display for $report {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(&self.text())
            }
        }
    )*};
}

reports!(crate::AuditReport => "audit", crate::ComparisonReport => "compare", crate::ShrinkReport => "shrink");
reports!(crate::DiffReport => "diff");
#[cfg(feature = "html")]
reports!(crate::ExactAnalysis => "exact", crate::MixingReport => "mixing");
#[cfg(feature = "html")]
reports!(crate::null::NullReport => "motifs", crate::paper::PaperReport => "paper");
