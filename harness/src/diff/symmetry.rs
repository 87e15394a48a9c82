//! Renumberings of the nodes that should leave a law as it is.

use crate::degrees::{MAX_NODES, shorten, too_many};
use crate::{Error, Generated, Rng};

/// A renumbering is the product of this many random ones for each that was given, if there are several.
const FACTORS: usize = 4;
/// One that moves no node says nothing, and is drawn again up to this often.
const ATTEMPTS: usize = 16;

/// Nodes that should fare alike, and permutations of the nodes that should change nothing.
///
/// ```
/// use fairdraw::{Diff, Edge, Rng, Symmetry, Verdict};
///
/// // Node 3 should join any of the first three, but never takes the last.
/// let join = |rng: &mut Rng| -> Vec<Edge> { vec![(rng.below(2) as u32, 3)] };
/// assert_eq!(Diff::new().run_symmetry(&join, &Symmetry::new().alike(0..3))?.verdict, Verdict::Differs);
/// assert_eq!(Diff::new().run_symmetry(&join, &Symmetry::new().permutation([1, 0]))?.verdict, Verdict::Pass);
/// # Ok::<(), fairdraw::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Symmetry {
    alike: Vec<Vec<u32>>,
    permutations: Vec<Vec<u32>>,
}

impl Symmetry {
    /// No symmetry yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a set of nodes that may be exchanged in any way.
    pub fn alike(mut self, nodes: impl IntoIterator<Item = u32>) -> Self {
        self.alike.push(nodes.into_iter().collect());
        self
    }

    /// Adds a permutation, such as a rotation or a reflection, as the new number of each node. Later nodes stay.
    pub fn permutation(mut self, new_numbers: impl IntoIterator<Item = u32>) -> Self {
        self.permutations.push(new_numbers.into_iter().collect());
        self
    }

    /// One more than the last node that it names.
    pub(super) fn nodes(&self) -> usize {
        self.alike.iter().chain(&self.permutations).flatten().max().map_or(0, |&last| last as usize + 1)
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let refuse = |why: String| Err(Error::Setting(why));
        if self.nodes() > MAX_NODES {
            return Err(too_many("nodes", MAX_NODES));
        }
        for list in self.alike.iter().chain(&self.permutations) {
            let mut sorted = list.clone();
            sorted.sort_unstable();
            if let Some(two) = sorted.windows(2).find(|two| two[0] == two[1]) {
                return refuse(format!("the node {} is named twice in {}", two[0], listed(list)));
            }
        }
        if let Some(list) =
            self.permutations.iter().find(|list| list.iter().any(|&node| node as usize >= list.len()))
        {
            return refuse(format!(
                "{} is no permutation: it needs each number from 0 to {}",
                listed(list),
                list.len() - 1
            ));
        }
        let moves = |list: &Vec<u32>| !list.is_sorted();
        if !self.alike.iter().any(|set| set.len() > 1) && !self.permutations.iter().any(moves) {
            return refuse(
                "a symmetry needs two nodes that are alike, or a permutation that moves a node".into(),
            );
        }
        Ok(())
    }

    /// A random product of shuffles and of powers of the permutations. It is as likely as its inverse, which is all
    /// that makes a graph and its copy exchangeable.
    fn draw(&self, rng: &mut Rng) -> Vec<u32> {
        let (mut numbers, given): (Vec<u32>, _) =
            ((0..self.nodes() as u32).collect(), self.alike.len() + self.permutations.len());
        for _ in 0..if given == 1 { 1 } else { FACTORS * given } {
            let chosen = rng.below(given);
            let mut permute = |nodes: &[u32], order: &mut dyn FnMut(&mut [u32])| {
                let mut images: Vec<u32> = nodes.iter().map(|&node| numbers[node as usize]).collect();
                order(&mut images);
                nodes.iter().zip(images).for_each(|(&node, image)| numbers[node as usize] = image);
            };
            if let Some(set) = self.alike.get(chosen) {
                permute(set, &mut |images| rng.shuffle(images));
                continue;
            }
            let (power, is_inverse) = (rng.below(1 << 31), rng.below(2) == 0);
            for cycle in cycles(&self.permutations[chosen - self.alike.len()]) {
                let steps = power % cycle.len();
                permute(&cycle, &mut |images| {
                    if is_inverse { images.rotate_left(steps) } else { images.rotate_right(steps) }
                });
            }
        }
        numbers
    }

    pub(super) fn renumbered(&self, graph: &Generated, rng: &mut Rng) -> Generated {
        let numbers =
            (0..ATTEMPTS).map(|_| self.draw(rng)).find(|numbers| !numbers.is_sorted()).unwrap_or_default();
        let new = |node: u32| numbers.get(node as usize).copied().unwrap_or(node);
        Generated { edges: graph.edges.iter().map(|&(u, v)| (new(u), new(v))).collect(), ..*graph }
    }

    /// What it claims, in words.
    pub(super) fn describe(&self) -> String {
        let alike = self.alike.iter().map(|set| format!("the nodes {} are alike", listed(set)));
        let permutations =
            self.permutations.iter().map(|list| format!("the numbers {} change nothing", listed(list)));
        alike.chain(permutations).collect::<Vec<_>>().join("; ")
    }
}

fn cycles(permutation: &[u32]) -> Vec<Vec<u32>> {
    let mut is_seen = vec![false; permutation.len()];
    let cycle = |first: u32| {
        let nodes = std::iter::successors(Some(first), |&node| Some(permutation[node as usize]));
        nodes.take_while(|&node| !std::mem::replace(&mut is_seen[node as usize], true)).collect::<Vec<_>>()
    };
    (0..permutation.len() as u32).map(cycle).filter(|cycle| cycle.len() > 1).collect()
}

/// A list with its runs as ranges, such as `1-19,0`.
fn listed(nodes: &[u32]) -> String {
    let run = |run: &[u32]| match run {
        [first, _, .., last] => format!("{first}-{last}"),
        _ => run.iter().map(u32::to_string).collect::<Vec<_>>().join(","),
    };
    shorten(&nodes.chunk_by(|a, b| a.abs_diff(*b) == 1).map(run).collect::<Vec<_>>().join(","))
}
