//! A network as a file lists it, and the simple graph that it gives.

use super::ReadOptions;
use super::caveat::{NO_DIRECTION, looks_undirected, sign_of_no_direction};
use super::fault::{Fault, counted};
use super::names::Names;
use crate::graph::{Partition, pack, sort_edges};
use crate::space::MAX_EDGES;
use crate::{Degrees, Edge, Kind};

/// A network with its loops and repeats.
#[derive(Debug, Default)]
pub(super) struct Network {
    pub names: Names,
    /// The edges that run from their first node to their second, or may do.
    pub arcs: Vec<Edge>,
    /// The edges that the file calls undirected.
    pub links: Vec<Edge>,
    /// The kind that the file states.
    pub kind: Option<Kind>,
    /// If the nodes are already in two sets, the size of the first; all arcs then leave it.
    pub rows: Option<usize>,
}

/// How the edges of a file became those of its graph.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub edges_listed: usize,
    /// The nodes on a listed edge, be it a loop.
    pub nodes_on_edges: usize,
    pub loops: usize,
    pub repeats: usize,
}

pub(super) struct SimpleGraph {
    pub degrees: Degrees,
    pub edges: Vec<Edge>,
    pub names: Names,
    pub tally: Tally,
}

impl Network {
    pub(super) fn add(&mut self, edge: Edge, directed: bool) -> Result<(), Fault> {
        if self.listed() == MAX_EDGES {
            return Err(Fault::new(format!("a network may list at most {MAX_EDGES} edges")));
        }
        if directed { &mut self.arcs } else { &mut self.links }.push(edge);
        Ok(())
    }

    pub(super) fn listed(&self) -> usize {
        self.arcs.len() + self.links.len()
    }

    /// Takes the kind from the edges, in a format where each has a direction or none.
    pub(super) fn with_kind_of_edges(self) -> Self {
        Self { kind: Some(if self.arcs.is_empty() { Kind::Undirected } else { Kind::Mutual }), ..self }
    }

    pub(super) fn simplify(
        mut self,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<SimpleGraph, Fault> {
        if self.names.len() == 0 {
            return Err(Fault::new("it has no nodes and no edges"));
        }
        let kind = options.kind.or(self.kind).unwrap_or(Kind::Mutual);
        if options.reverse {
            if self.rows.is_some() || self.kind == Some(Kind::Undirected) {
                return Err(Fault::new("--reverse-edges needs a network with directed edges"));
            }
            self.arcs.iter_mut().for_each(|edge| *edge = (edge.1, edge.0));
            notes.push("every edge is turned round".into());
        }
        if self.rows.is_none() && (kind == Kind::Bipartite || self.kind == Some(Kind::Bipartite)) {
            self.divide(notes)?;
        }
        self.note_kind(kind, options, notes);
        if self.rows.is_some() && kind != Kind::Bipartite {
            self.tell_sides_apart(notes);
        }
        let tally = self.make_simple(kind, notes);
        let degrees = self.degrees(kind);
        if let Degrees::Mutual { out, .. } = &degrees
            && options.kind.is_none()
            && !self.arcs.is_empty()
            && out.iter().all(|&degree| degree == 0)
        {
            notes.push(looks_undirected("every edge is listed both ways"));
        }
        Ok(SimpleGraph { degrees, edges: self.arcs, names: self.names, tally })
    }

    /// The arcs are sorted by now, so a merge finds the two-way pairs in half the memory of a hash set.
    fn degrees(&self, kind: Kind) -> Degrees {
        let plain = if kind == Kind::Mutual { Kind::Directed } else { kind };
        let (mut out, mut into) =
            match Degrees::of_graph(plain, self.names.len(), self.rows.unwrap_or(0), &self.arcs) {
                Degrees::Directed { out, into } if kind == Kind::Mutual => (out, into),
                degrees => return degrees,
            };
        let mut turned: Vec<u64> =
            self.arcs.iter().filter(|(u, v)| u > v).map(|&(u, v)| pack((v, u))).collect();
        turned.sort_unstable();
        let (mut turned, mut mutual) = (turned.into_iter().peekable(), vec![0; out.len()]);
        for &(u, v) in &self.arcs {
            while turned.next_if(|&other| other < pack((u, v))).is_some() {}
            if turned.peek() == Some(&pack((u, v))) {
                for end in [u as usize, v as usize] {
                    (out[end], into[end], mutual[end]) = (out[end] - 1, into[end] - 1, mutual[end] + 1);
                }
            }
        }
        Degrees::Mutual { out, into, mutual }
    }

    fn note_kind(&self, kind: Kind, options: &ReadOptions, notes: &mut Vec<String>) {
        let directed = matches!(kind, Kind::Directed | Kind::Mutual);
        if self.kind.is_none() && options.kind.is_none() {
            notes.push(format!(
                "{NO_DIRECTION}, so it is read as directed (kind mutual); \
                 --kind undirected, directed or bipartite chooses another"
            ));
            let sign = sign_of_no_direction(&self.arcs, self.names.len(), |v| self.names.get(v as usize));
            notes.extend(sign.filter(|_| !options.reverse).map(looks_undirected));
        } else if kind == Kind::Undirected && matches!(self.kind, Some(Kind::Directed | Kind::Mutual)) {
            notes.push("directions are ignored: both orders of a pair are one edge".into());
        }
        if directed && !self.links.is_empty() {
            notes.push(format!("{} read as two-way pairs", counted(self.links.len(), "undirected edge")));
        }
    }

    /// Leaves the edges of the simple graph in `arcs`, sorted.
    fn make_simple(&mut self, kind: Kind, notes: &mut Vec<String>) -> Tally {
        let edges_listed = self.listed();
        let ends = self.arcs.iter().chain(&self.links).flat_map(|&(u, v)| [u, v]);
        let nodes_on_edges = marked(self.names.len(), ends).iter().filter(|&&on_edge| on_edge).count();
        self.arcs.retain(|(u, v)| u != v);
        self.links.retain(|(u, v)| u != v);
        let loops = edges_listed - self.listed();
        sort_edges(Kind::Undirected, &mut self.links);
        self.links.dedup();
        let second_ways = if kind == Kind::Undirected { 0 } else { self.links.len() };
        self.arcs.extend(self.links[..second_ways].iter().map(|&(u, v)| (v, u)));
        self.arcs.append(&mut self.links);
        sort_edges(kind, &mut self.arcs);
        self.arcs.dedup();
        self.arcs.shrink_to_fit();
        let repeats = edges_listed + second_ways - loops - self.arcs.len();
        for (count, what) in [(loops, "loop"), (repeats, "repeated edge")] {
            if count > 0 {
                notes.push(format!("dropped {}", counted(count, what)));
            }
        }
        Tally { edges_listed, nodes_on_edges, loops, repeats }
    }

    /// Makes rows of the nodes that edges leave, and columns of those that they reach.
    fn divide(&mut self, notes: &mut Vec<String>) -> Result<(), Fault> {
        let nodes = self.names.len();
        let undirected = !self.links.is_empty();
        self.arcs.append(&mut self.links);
        let sides = |arcs: &[Edge]| {
            (marked(nodes, arcs.iter().map(|edge| edge.0)), marked(nodes, arcs.iter().map(|edge| edge.1)))
        };
        let (mut is_row, mut is_column) = sides(&self.arcs);
        if undirected && (0..nodes).any(|v| is_row[v] && is_column[v]) {
            orient(nodes, &mut self.arcs)?;
            (is_row, is_column) = sides(&self.arcs);
        }
        let mut names = Names::default();
        let [rows, columns] = [&is_row, &is_column].map(|on_side| {
            let renumber = |v: usize| {
                let node = names.len() as u32;
                if on_side[v] {
                    names.push(self.names.get(v));
                }
                node
            };
            (0..nodes).map(renumber).collect::<Vec<_>>()
        });
        self.arcs.iter_mut().for_each(|(u, v)| (*u, *v) = (rows[*u as usize], columns[*v as usize]));
        (self.names, self.rows) = (names, Some(is_row.iter().filter(|&&row| row).count()));

        let on_sides =
            |sides: u8| (0..nodes).filter(|&v| u8::from(is_row[v]) + u8::from(is_column[v]) == sides).count();
        if let both @ 1.. = on_sides(2) {
            notes.push(format!(
                "rows and columns are separate nodes, though they share {}",
                counted(both, "name")
            ));
        }
        if let neither @ 1.. = on_sides(0) {
            notes.push(format!("dropped {} on no edge, and so on neither side", counted(neither, "node")));
        }
        Ok(())
    }

    /// Once the two sides are one set of nodes, no name may stand on both.
    fn tell_sides_apart(&mut self, notes: &mut Vec<String>) {
        notes.push("edges run from rows to columns, but the space does not keep the two sides apart".into());
        if !self.names.are_distinct() {
            let side = |v| if Some(v) < self.rows { "row" } else { "column" };
            self.names =
                self.names.iter().enumerate().map(|(v, name)| format!("{}_{name}", side(v))).collect();
            notes.push("rows and columns share names, which are given the prefixes row_ and column_".into());
        }
    }
}

fn marked(nodes: usize, members: impl Iterator<Item = u32>) -> Vec<bool> {
    let mut marks = vec![false; nodes];
    members.for_each(|v| marks[v as usize] = true);
    marks
}

/// Turns undirected edges to run from the side of the first node to the other, if there is one way to do so.
fn orient(nodes: usize, edges: &mut [Edge]) -> Result<(), Fault> {
    // Member 2v stands for "v is a row" and 2v + 1 for "v is a column"; each set is true or false as a whole.
    let mut claims = Partition::new(2 * nodes);
    for &(u, v) in edges.iter() {
        claims.join(2 * u, 2 * v + 1);
        claims.join(2 * u + 1, 2 * v);
    }
    if edges.iter().any(|&(u, _)| claims.least(2 * u) == claims.least(2 * u + 1)) {
        return Err(Fault::new("the network has a cycle of odd length, so it cannot be --kind bipartite"));
    }
    let first = edges.iter().map(|&(u, v)| u.min(v)).min().unwrap_or(0);
    for (u, v) in edges {
        if claims.least(2 * *v) == 2 * first {
            std::mem::swap(u, v);
        } else if claims.least(2 * *u) != 2 * first {
            return Err(Fault::new(
                "the network is in several parts, so its two sides are ambiguous; \
                 for --kind bipartite, write every edge with its row first",
            ));
        }
    }
    Ok(())
}
