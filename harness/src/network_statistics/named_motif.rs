//! A motif as a small graph with a name.

use super::for_null_tests::Quantity;
use crate::number_format::Joined;
use crate::{Edge, Kind};

/// What the nodes of a motif are called, in its description, its drawing and its list of occurrences.
pub(crate) const ROLES: [&str; 4] = ["a", "b", "c", "d"];

#[derive(Clone, Debug)]
pub(crate) struct NamedMotif {
    pub name: String,
    pub description: String,
    /// A second name that it answers to.
    pub alias: Option<String>,
    /// On nodes numbered from 0; an undirected edge stands once.
    pub edges: Vec<Edge>,
}

impl NamedMotif {
    /// One that also goes by a number, and is described by its edges.
    pub(super) fn numbered(kind: Kind, name: String, id: u32, edges: Vec<Edge>) -> Self {
        let pairs = edges.iter().filter_map(|&(u, v)| {
            let mark = match edges.contains(&(v, u)) {
                _ if kind == Kind::Undirected => "–",
                false => "→",
                true if u < v => "↔",
                true => return None,
            };
            Some([ROLES[u as usize], mark, ROLES[v as usize]].concat())
        });
        Self { name, description: pairs.joined(" "), alias: Some(format!("id{id}")), edges }
    }

    pub(crate) fn nodes(&self) -> usize {
        self.edges.iter().map(|&(u, v)| u.max(v) as usize + 1).max().unwrap_or(0)
    }

    pub(super) fn quantity(&self) -> Quantity {
        Quantity { profiled: true, ..Quantity::new(&self.name, &self.description) }
    }
}

/// The motifs of three and of four nodes that a graph of this kind can hold.
pub(crate) fn shapes(kind: Kind) -> Vec<NamedMotif> {
    [super::triads::shapes(kind), super::four_node_census::shapes(kind)].concat()
}
