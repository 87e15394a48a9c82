//! The law of a null model, as one sentence.

use super::{Constraint, NullModel, Space, WeightRule};
use crate::Kind;
use crate::graph::distinct;
use crate::number_format::counted;

impl Space {
    /// Its law in one sentence with no full stop, if it is connected or was made [under](Space::under) a null
    /// model.
    pub fn law_in_words(&self) -> Option<String> {
        let usual = NullModel::default();
        let model = self.null_model().or((self.connected && self.fixes_degrees()).then_some(&usual))?;
        let (is_table, Self { connected, .. }) = (self.kind() == Kind::Bipartite, self);
        let degrees = match self.kind() {
            Kind::Undirected => "each node's degree",
            Kind::Directed => "each node's out- and in-degree",
            Kind::Mutual => "each node's one-way and two-way degrees",
            Kind::Bipartite => "the row and column sums",
        };
        let mut kept = match model.keeps {
            Constraint::Degrees | Constraint::ExpectedDegrees => degrees.into(),
            Constraint::Rows => if is_table { "the row sums" } else { "each node's out-degree" }.into(),
            Constraint::Columns => if is_table { "the column sums" } else { "each node's in-degree" }.into(),
            Constraint::Edges => "the number of edges".into(),
            Constraint::JointDegrees => format!("{degrees} and the number of edges between each two degrees"),
        };
        let mut within = Vec::new();
        if let Some(law) = self.value_law().filter(|law| !law.types.is_empty()) {
            kept += &format!(" in each of {}", counted(law.types.len() as u64, "type"));
            within.push("type");
        }
        if !model.strata.is_empty() {
            let (rows, columns) = model.strata.split_at(self.rows());
            let count = |strata: &[u32]| distinct(strata).len();
            kept += &match (count(rows), count(columns)) {
                (strata, 1) | (1, strata) if is_table => format!(" within each of {strata} strata"),
                _ => format!(" within and between {} strata", count(&model.strata)),
            };
            within.push("pair of strata");
        }
        let within =
            if within.is_empty() { String::new() } else { format!(" within each {}", within.join(" and ")) };
        let graph = if *connected { "connected graph" } else { "graph" };
        let likely = if self.ensemble.is_uniform() {
            "equally likely"
        } else {
            "as likely as its number of stub pairings"
        };
        let together = self.value_law().is_some_and(|law| law.keeps_pairs);
        let together = if together { ", those of a two-way pair together" } else { "" };
        Some(match (model.keeps, model.weights) {
            (Constraint::ExpectedDegrees, _) => format!(
                "each pair is an edge on its own, with the chances of greatest entropy that keep {kept} on average{}",
                if *connected { ", given that the graph is connected" } else { "" }
            ),
            (_, WeightRule::Drop) => format!("every {graph} that keeps {kept} is {likely}"),
            (_, WeightRule::Shuffle) => {
                format!(
                    "every {graph} that keeps {kept} is {likely}, and the weights are shuffled{within}{together}"
                )
            }
            (_, WeightRule::Source) => {
                format!(
                    "every {graph} that keeps {kept} is {likely}, and each source's weights are shuffled{within}"
                )
            }
            (_, WeightRule::Strengths) => format!(
                "a {graph} keeps {kept} and the list of weights{within}{together}, and is likelier the nearer each node's \
                 strength is to its own, with a tolerance of {}",
                model.tolerance
            ),
        })
    }
}
