//! The files of a report: their names, and how those that release 0.1.0 wrote, with no record, are known.

use std::collections::HashSet;
use std::path::Path;

use crate::output_folder::{FileSet, plain_file};

/// How the names of figures start, unless with a number. A figure that is missing here is still never
/// written over another's file, but the clash is found only when the work is done.
const FIGURES: [&str; 16] = [
    "audit",
    "bias",
    "c-score",
    "closed",
    "curve",
    "degree",
    "edge",
    "mixing",
    "null",
    "open",
    "plot",
    "rich-club",
    "shapes",
    "start",
    "triangle",
    "uniformity",
];

/// How the CSV files of release 0.1.0 start.
const CSV_HEADERS: [&str; 8] = [
    "sampler,space,verdict,samples,effective_samples,",
    "sampler,space,graphs,least_probability,",
    "sampler,verdict,space,passed,skipped,",
    "steps,total_variation\n",
    "statistic,swaps_per_edge,mean,mean_se,",
    "motif,observed,mean,mean_se,sd,sd_se,",
    "network,sampler,observed,effective_samples,",
    "format,",
];

/// The files of the report with this name.
pub struct ReportFiles(pub &'static str);

impl ReportFiles {
    fn figure<'a>(&self, name: &'a str) -> Option<&'a str> {
        name.strip_prefix(self.0)?.strip_prefix('-')?.strip_suffix(".svg")
    }

    fn is_main_file(&self, name: &str) -> bool {
        name.strip_prefix(self.0).is_some_and(|ending| [".json", ".csv", ".md", ".html"].contains(&ending))
    }

    /// Our HTML page of this report, if the folder has one.
    fn page(&self, folder: &Path) -> Option<String> {
        let page = String::from_utf8(plain_file(&folder.join(format!("{}.html", self.0)))?).ok();
        page.filter(|page| is_page(page))
    }

    fn is_json(&self, content: &str) -> bool {
        content.starts_with(&format!("{{\n  \"format_version\": 1,\n  \"report\": \"{}\",\n", self.0))
    }
}

impl FileSet for ReportFiles {
    fn stem(&self) -> &str {
        self.0
    }

    fn includes(&self, name: &str) -> bool {
        self.is_main_file(name) || self.figure(name).is_some()
    }

    fn needs(&self, name: &str) -> bool {
        let is_drawn = |figure: &str| {
            figure.starts_with(|c: char| c.is_ascii_digit())
                || FIGURES.iter().any(|start| figure.starts_with(start))
        };
        self.is_main_file(name) || self.figure(name).is_some_and(is_drawn)
    }

    fn recognises(&self, folder: &Path, name: &str, content: &str) -> bool {
        match name.rsplit('.').next() {
            Some("json") => self.is_json(content),
            Some("html") => is_page(content),
            // A copy that someone kept under a name of their own is theirs.
            Some("svg") => self.needs(name) && is_figure(content),
            Some("csv") => {
                CSV_HEADERS.iter().any(|header| content.starts_with(header))
                    && (!content.starts_with("format,") || content.contains("\nisolated nodes,"))
            }
            _ => self.page(folder).is_some_and(|page| has_the_words_of(content, &page)),
        }
    }
}

fn is_page(content: &str) -> bool {
    content.starts_with("<!DOCTYPE html><html lang=\"en\"><head><meta charset=\"utf-8\">")
        && content.contains("<style>body{font:16px/1.5 system-ui,sans-serif;color:#1c2430;")
}

fn is_figure(content: &str) -> bool {
    content.starts_with("<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=")
        && content.contains("font-family=\"sans-serif\" font-size=\"12\" fill=\"#1c2430\">")
}

/// Markdown has no mark of its own, but it says nothing that the page beside it does not.
fn has_the_words_of(markdown: &str, page: &str) -> bool {
    let words = |text| str::split(text, |c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let known: HashSet<&str> = words(page).collect();
    let text = markdown.lines().filter(|line| !line.starts_with("!["));
    markdown.starts_with("# ")
        && markdown.lines().count() > 4
        && text.flat_map(words).all(|word| known.contains(word))
}
