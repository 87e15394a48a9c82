//! The names of nodes, and the numbers that they get.

use std::borrow::Cow;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::read_error::{Fault, refuse, shown};
use super::rows::whole_number;
use crate::Edge;
use crate::degrees::MAX_NODES;

/// Each node's name, end to end in one string.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    /// `1`, `2`, ... as the formats that number their nodes have them.
    pub(super) fn numbered(numbers: impl Iterator<Item = usize>) -> Self {
        numbers.map(|number| number.to_string()).collect()
    }

    pub(super) fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn get(&self, node: usize) -> &str {
        &self.text[node.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[node]]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|node| self.get(node))
    }

    /// The same names, with the first `count` moved to the end.
    pub(super) fn rotated(&self, count: usize) -> Self {
        self.iter().skip(count).chain(self.iter().take(count)).collect()
    }

    /// Whether every node has a name, and no two the same.
    pub(super) fn are_distinct(&self) -> bool {
        self.first_clash().is_none()
    }

    /// The first name that is empty, or has come before.
    pub(super) fn first_clash(&self) -> Option<&str> {
        let mut seen = FxHashSet::default();
        self.iter().find(|&name| name.is_empty() || !seen.insert(name))
    }

    /// The labels where they tell the nodes apart, and otherwise these identifiers.
    pub(super) fn or_labels(self, labels: Self, notes: &mut Vec<String>) -> Self {
        if labels.text.is_empty() {
            self
        } else if labels.are_distinct() {
            labels
        } else {
            notes.push("some labels are missing or repeated, so nodes are named by their identifiers".into());
            self
        }
    }

    /// Settles the nodes of a file that names them only on its edges.
    ///
    /// If all names are whole numbers they are put in that order, so that a file whose nodes are 0 to
    /// n - 1 keeps its numbers; `7.0` is then the node `7`, but `007` stays a name of its own. Other
    /// names keep their order, and are one node only where Unicode calls them the same text.
    pub(super) fn settle<'e>(&mut self, pairs: impl Iterator<Item = &'e mut Edge>, notes: &mut Vec<String>) {
        let Some(moved) = self.in_numeric_order().or_else(|| self.without_equivalents(notes)) else { return };
        let mut first_spelling = vec![0; moved.iter().max().map_or(0, |&last| last as usize + 1)];
        (0..self.len()).rev().for_each(|node| first_spelling[moved[node] as usize] = node);
        if first_spelling.len() < self.len() {
            notes.push("two spellings of a number or of an accent, such as 7 and 7.0, are one node".into());
        }
        for (u, v) in pairs {
            (*u, *v) = (moved[*u as usize], moved[*v as usize]);
        }
        *self = first_spelling.iter().map(|&node| self.get(node)).collect();
    }

    /// Each node's new number, if all names are whole numbers.
    fn in_numeric_order(&self) -> Option<Vec<u32>> {
        let key = |(name, node): (&str, u32)| {
            let padded = name.starts_with(['0', '+']) && name.parse::<u64>().is_ok();
            Some((whole_number(name)?, (if padded { name.len() } else { 1 }, name.starts_with('+')), node))
        };
        let mut order: Vec<_> = self.iter().zip(0..).map(key).collect::<Option<_>>()?;
        order.sort_unstable();
        let mut moved = vec![0; order.len()];
        for (spellings, place) in order.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).zip(0..) {
            spellings.iter().for_each(|&(.., node)| moved[node as usize] = place);
        }
        Some(moved)
    }

    /// Each node's new number, if some names look alike. Notes the first two that stay apart.
    fn without_equivalents(&self, notes: &mut Vec<String>) -> Option<Vec<u32>> {
        let look = |name: &str| {
            let name = name.trim_end_matches('.');
            FxBuildHasher.hash_one(if name.is_ascii() {
                name.to_lowercase()
            } else {
                name.nfkc().collect::<String>().to_lowercase()
            })
        };
        let mut looks: Vec<(u64, usize)> = self.iter().map(look).zip(0..).collect();
        looks.sort_unstable();
        let alike = looks.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| (pair[0].1, pair[1].1));
        alike.clone().next()?;
        if let Some((a, b)) = alike.filter(|&(a, b)| self.get(a).nfc().ne(self.get(b).nfc())).min() {
            let [a, b] = [a, b].map(|node| shown(self.get(node)));
            notes.push(format!("names that look alike, such as {a} and {b}, are different nodes"));
        }
        let mut places = FxHashMap::default();
        let place = |name: &str| {
            let next = places.len() as u32;
            *places.entry(name.nfc().collect::<String>()).or_insert(next)
        };
        Some(self.iter().map(place).collect())
    }
}

impl<S: AsRef<str>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut all = Self::default();
        names.into_iter().for_each(|name| all.push(name.as_ref()));
        all
    }
}

/// Numbers names in the order in which they first come.
#[derive(Default)]
pub(super) struct Numbering<'a> {
    pub names: Names,
    /// One more than the node of each name that is a small number. Large files mostly have such names,
    /// and this finds them with one cache miss instead of three.
    by_value: Vec<u32>,
    by_text: FxHashMap<Cow<'a, str>, u32>,
}

impl<'a> Numbering<'a> {
    /// The node with this name, which is new if need be.
    #[expect(clippy::ptr_arg, reason = "a borrowed name is kept without a copy")]
    pub(super) fn node(&mut self, name: &Cow<'a, str>) -> Result<u32, Fault> {
        let next = self.names.len() as u32;
        let node = if let Some(value) = small_number(name) {
            if value >= self.by_value.len() {
                self.by_value.resize(value + 1, 0);
            }
            if self.by_value[value] == 0 {
                self.by_value[value] = next + 1;
            }
            self.by_value[value] - 1
        } else if let Some(&node) = self.by_text.get(&**name) {
            node
        } else {
            self.by_text.insert(name.clone(), next);
            next
        };
        if node == next {
            check_nodes(u64::from(next) + 1)?;
            self.names.push(name);
        }
        Ok(node)
    }
}

/// The value of up to seven digits with no leading zero.
fn small_number(name: &str) -> Option<usize> {
    if !(1..=7).contains(&name.len()) || (name.starts_with('0') && name.len() > 1) {
        return None;
    }
    name.bytes()
        .try_fold(0, |value, byte| byte.is_ascii_digit().then(|| value * 10 + usize::from(byte - b'0')))
}

pub(super) fn check_nodes(nodes: u64) -> Result<(), Fault> {
    if nodes > MAX_NODES as u64 {
        refuse!("a space may have at most {MAX_NODES} nodes");
    }
    Ok(())
}
