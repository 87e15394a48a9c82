//! The names of nodes, and the numbers that they get.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fault::Fault;
use super::rows::whole_number;
use crate::Edge;
use crate::space::MAX_NODES;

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

    /// Whether every node has a name, and no two the same.
    pub(super) fn are_distinct(&self) -> bool {
        let mut seen = FxHashSet::default();
        self.iter().all(|name| !name.is_empty() && seen.insert(name))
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

    /// If all names are whole numbers, puts the nodes in that order, so that a file whose nodes are
    /// 0 to n - 1 keeps its numbers. `7.0` is then the node `7`, but `007` stays a name of its own.
    pub(super) fn sort_if_numbers(&mut self, edges: &mut [Edge], notes: &mut Vec<String>) {
        let key = |(node, name): (u32, &str)| {
            let padding =
                if name.starts_with(['0', '+']) && name.parse::<u64>().is_ok() { name.len() } else { 1 };
            Some((whole_number(name)?, (padding, name.starts_with('+')), node))
        };
        let Some(mut order) = (0..).zip(self.iter()).map(key).collect::<Option<Vec<_>>>() else { return };
        order.sort_unstable();
        let (mut sorted, mut moved) = (Self::default(), vec![0; order.len()]);
        for spellings in order.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            for &(.., node) in spellings {
                moved[node as usize] = sorted.len() as u32;
            }
            sorted.push(self.get(spellings[0].2 as usize));
        }
        if sorted.len() < self.len() {
            notes.push("numbers written in two ways, such as 7 and 7.0, are taken as one node".into());
        }
        for (u, v) in edges {
            (*u, *v) = (moved[*u as usize], moved[*v as usize]);
        }
        *self = sorted;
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
        return Err(Fault::new(format!("a space may have at most {MAX_NODES} nodes")));
    }
    Ok(())
}
