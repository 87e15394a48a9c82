//! The user's own names for the nodes that a report shows.

use std::borrow::Cow;

use crate::network_statistics::for_audits::motifs_of;
use crate::number_format::Joined;
use crate::{Kind, SpaceReport};

/// Numbers and names, in order of number. A node that is not among them is shown by its number.
#[derive(Clone, Copy, Default)]
pub(super) struct Names<'a>(pub &'a [(u32, String)]);

impl<'a> Names<'a> {
    pub(super) fn of(self, node: u32) -> Cow<'a, str> {
        match self.0.binary_search_by_key(&node, |entry| entry.0) {
            Ok(place) => Cow::from(&self.0[place].1),
            Err(_) => node.to_string().into(),
        }
    }

    /// A text with names in place of the numbers in each `edge 3→5`.
    pub(super) fn within(self, text: &str) -> String {
        let named = |word: &str| match mention(word).filter(|_| !self.0.is_empty()) {
            Some((u, arrow, v, rest)) => format!("{} {arrow} {}{rest}", self.of(u), self.of(v)),
            None => word.into(),
        };
        text.split(' ').map(named).joined(" ")
    }
}

/// The nodes of a word such as `3→5`, the sign between them, and what follows.
fn mention(word: &str) -> Option<(u32, char, u32, &str)> {
    let arrow = ['→', '–'].into_iter().find(|&arrow| word.contains(arrow))?;
    let (first, rest) = word.split_once(arrow)?;
    let (second, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    Some((first.parse().ok()?, arrow, second.parse().ok()?, rest))
}

/// The name of a statistic, with the shape of a motif after its code.
pub(super) fn described(name: &str) -> String {
    let motif = motifs_of(Kind::Directed).iter().find(|motif| motif.0 == name);
    motif.map_or(name.into(), |motif| format!("{name} ({})", motif.1))
}

/// At most so many characters of a text.
pub(super) fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    match text.chars().count() > most {
        true => text.chars().take(most - 1).chain(['…']).collect::<String>().into(),
        false => text.into(),
    }
}

/// The names of some nodes, each once and in order.
pub(super) fn named(nodes: impl Iterator<Item = u32>, name: impl Fn(u32) -> String) -> Vec<(u32, String)> {
    nodes.collect::<std::collections::BTreeSet<u32>>().into_iter().map(|node| (node, name(node))).collect()
}

impl SpaceReport {
    /// Fills in `node_names`, so that the text and the drawings show these names instead of numbers.
    pub fn name_nodes(&mut self, name: impl Fn(u32) -> String) {
        let graphs = self.findings.iter().filter_map(|finding| finding.edges.as_ref()).chain(&self.example);
        let texts = (self.findings.iter().map(|finding| &finding.subject))
            .chain(self.probes.iter().map(|probe| &probe.name))
            .chain([&self.message]);
        let mentioned = texts.flat_map(|text| text.split(' ')).filter_map(mention).map(|(u, _, v, _)| (u, v));
        let nodes = graphs.flatten().copied().chain(mentioned).flat_map(|(u, v)| [u, v]);
        self.node_names = named(nodes.filter(|&node| (node as usize) < self.nodes), name);
    }

    pub(super) fn names(&self) -> Names<'_> {
        Names(&self.node_names)
    }
}
