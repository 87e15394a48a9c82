//! Labelled trees, which correspond one to one to Prüfer's sequences of n − 2 nodes.

use num_bigint::BigUint;

use super::{Drawer, Entry, Family, Model, Pairs, Parameters, Rules, Written, afford};
use crate::exact::Meter;
use crate::graph::Partition;
use crate::{Edge, Error, Kind};

pub(super) const ENTRY: Entry = Entry { name: "tree", read: Some(read) };

struct Trees(Pairs);

fn read(written: Written<'_>) -> Result<Rules, Error> {
    Ok(Rules::new(Trees(written.plain(Family::Tree, Kind::Undirected, written.body)?)))
}

impl Model for Trees {
    fn family(&self) -> Family {
        Family::Tree
    }

    fn head(&self) -> String {
        format!("tree:{}", self.0.nodes)
    }

    fn pairs(&self) -> &Pairs {
        &self.0
    }

    fn parameters(&self) -> Parameters<'_> {
        Parameters { edges: Some(self.0.nodes.saturating_sub(1).into()), ..Parameters::default() }
    }

    fn start(&self) -> Result<Vec<Edge>, Error> {
        match self.0.nodes {
            0 => Err(Error::NotGraphical("a tree has at least one node".into())),
            nodes => Ok((1..nodes).map(|v| (v - 1, v)).collect()),
        }
    }

    fn check(&self, edges: &[Edge]) -> Result<(), String> {
        let mut parts = Partition::new(self.0.nodes as usize);
        let closing = edges.iter().find(|&&(u, v)| !parts.join(u, v));
        closing.map_or(Ok(()), |(u, v)| Err(format!("the edge [{u},{v}] closes a cycle")))
    }

    /// Cayley's formula.
    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        let nodes = self.0.nodes;
        afford(f64::from(nodes) * f64::from(nodes).log2(), meter)?;
        Ok(BigUint::from(nodes).pow(nodes.saturating_sub(2)))
    }

    fn list(&self, _: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error> {
        let nodes = self.0.nodes;
        let mut sequence = vec![0; nodes.saturating_sub(2) as usize];
        loop {
            visit(&decode(nodes, &sequence));
            let Some(at) = sequence.iter().rposition(|&v| v + 1 < nodes) else { return Ok(()) };
            sequence[at] += 1;
            sequence[at + 1..].fill(0);
        }
    }

    fn drawer(&self, _: &mut Meter) -> Result<Drawer, Error> {
        let nodes = self.0.nodes;
        Ok(Box::new(move |choices| {
            let sequence: Vec<u32> = (2..nodes).map(|_| choices.below(nodes as usize) as u32).collect();
            decode(nodes, &sequence)
        }))
    }
}

/// The tree in which the least leaf, again and again, hangs from the next node of the sequence. O(n).
fn decode(nodes: u32, sequence: &[u32]) -> Vec<Edge> {
    let mut children = vec![0u32; nodes as usize];
    sequence.iter().for_each(|&v| children[v as usize] += 1);
    // Leaves below `scanned` are gone, but for one that has just lost its last child.
    let (mut scanned, mut freed) = (0, None);
    let parents = sequence.iter().copied().chain((nodes > 1).then(|| nodes - 1));
    let hang = |parent: u32| {
        let leaf = freed.take().unwrap_or_else(|| {
            let leaf = (scanned..nodes).find(|&v| children[v as usize] == 0).expect("a tree has a leaf");
            scanned = leaf + 1;
            leaf
        });
        children[parent as usize] = children[parent as usize].saturating_sub(1);
        freed = (children[parent as usize] == 0 && parent < scanned).then_some(parent);
        (leaf, parent)
    };
    parents.map(hang).collect()
}
