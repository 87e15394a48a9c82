//! What was read from a spec or a file.

use super::input_notes::add_notes;
use super::{Document, Report, Table, View};
use crate::io::InputSummary;

impl Report for InputSummary {
    const NAME: &'static str = "info";
}

impl View for InputSummary {
    fn document(&self) -> Document {
        let mut document = Document::new(&self.space);
        document.table(self.rows());
        document.text(match self.graphical {
            _ if !self.family.fixes_degrees() => {
                "Its graphs differ in their degrees; `edges` is the usual number.".into()
            }
            Some(true) => format!("The degrees are graphical: {}.", self.reason),
            Some(false) => format!("The degrees are not graphical: {}.", self.reason),
            None => format!("Whether the degrees are graphical is undecided: {}.", self.reason),
        });
        add_notes(&mut document, &self.notes);
        document
    }

    fn rows(&self) -> Table {
        let of_network = |count: usize| self.edges_listed.map(|_| count.to_string());
        let of_all = |figure: String| self.family.fixes_degrees().then_some(figure);
        let figures = [
            ("kind", Some(self.kind.to_string())),
            ("family", (!self.family.is_default()).then(|| self.family.to_string())),
            ("nodes", Some(self.nodes.to_string())),
            ("rows", self.sides.map(|[rows, _]| rows.to_string())),
            ("columns", self.sides.map(|[_, columns]| columns.to_string())),
            ("isolated nodes", of_all(self.isolated_nodes.to_string())),
            ("edges", Some(self.edges.to_string())),
            ("two-way pairs", self.mutual_pairs.map(|pairs| pairs.to_string())),
            ("largest degree", of_all(self.max_degree.to_string())),
            ("edges listed", self.edges_listed.and_then(of_network)),
            ("nodes on listed edges", self.nodes_on_listed_edges.and_then(of_network)),
            ("loops dropped", of_network(self.loops_dropped)),
            ("repeats dropped", of_network(self.repeats_dropped)),
        ];
        let mut table = Table::new(["format", &self.format]);
        for (name, value) in figures {
            if let Some(value) = value {
                table.row([name, &value]);
            }
        }
        table
    }
}
