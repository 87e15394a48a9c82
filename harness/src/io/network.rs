//! A network as a file lists it, and the simple graph that it gives.

use super::caveat::{NO_DIRECTION, looks_undirected, sign_of_no_direction};
use super::multi_edges::{Mark, MultiEdges};
use super::names::Names;
use super::read_error::{Fault, counted, refuse};
use super::{Keep, ReadOptions};
use crate::degrees::MAX_EDGES;
use crate::graph::{Partition, distinct, marked, occurrences, sort_edges};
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
    /// For each node whether it is a column, if the file says so without making the network bipartite.
    pub declared_columns: Option<Vec<bool>>,
    /// The pairs that are listed with another count than 1.
    pub marks: Vec<Mark>,
}

/// How the edges of a file became those of its graph.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ListedCounts {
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
    pub listed_counts: ListedCounts,
    pub multi_edges: MultiEdges,
}

impl Network {
    pub(super) fn add(&mut self, edge: Edge, directed: bool) -> Result<(), Fault> {
        check_edges(self.listed())?;
        if directed { &mut self.arcs } else { &mut self.links }.push(edge);
        Ok(())
    }

    /// Adds a pair with its count. It is no edge if that is 0, or is not known.
    pub(super) fn add_counted(
        &mut self,
        pair: Edge,
        directed: bool,
        count: Option<f64>,
    ) -> Result<(), Fault> {
        self.add_marked(Mark { pair, directed, count, weight: count.unwrap_or(1.0), label: None })
    }

    /// Adds an edge that the file declares, whatever its weight.
    pub(super) fn add_weighted(
        &mut self,
        edge: Edge,
        directed: bool,
        weight: Option<f64>,
    ) -> Result<(), Fault> {
        self.add_marked(Mark::of_edge(edge, directed, weight, None))
    }

    pub(super) fn add_marked(&mut self, mark: Mark) -> Result<(), Fault> {
        if mark.count.is_some_and(|count| count != 0.0) {
            self.add(mark.pair, mark.directed)?;
        }
        if mark.count != Some(1.0) || mark.weight != 1.0 || mark.label.is_some() {
            check_edges(self.marks.len())?;
            self.marks.push(mark);
        }
        Ok(())
    }

    /// Every pair of nodes that is listed, for renumbering.
    pub(super) fn pairs_mut(&mut self) -> impl Iterator<Item = &mut Edge> {
        self.arcs.iter_mut().chain(&mut self.links).chain(self.marks.iter_mut().map(|mark| &mut mark.pair))
    }

    /// Takes the names of a file that has them only on its edges.
    pub(super) fn name_nodes(&mut self, mut names: Names, notes: &mut Vec<String>) {
        names.settle(self.pairs_mut(), notes);
        self.names = names;
    }

    pub(super) fn forget_directions(&mut self) {
        self.links.append(&mut self.arcs);
        self.marks.iter_mut().for_each(|mark| mark.directed = false);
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
            refuse!("it has no nodes and no edges");
        }
        let kind = match options.kind.or(self.kind).unwrap_or(Kind::Mutual) {
            Kind::Mutual if options.kind.is_none() && options.keep.any() => Kind::Directed,
            kind => kind,
        };
        if options.reverse {
            if self.rows.is_some() || self.kind == Some(Kind::Undirected) {
                refuse!("--reverse-edges needs a network with directed edges");
            }
            let marked = self.marks.iter_mut().filter(|mark| mark.directed).map(|mark| &mut mark.pair);
            self.arcs.iter_mut().chain(marked).for_each(|edge| *edge = (edge.1, edge.0));
            notes.push("every edge is turned round".into());
        }
        if self.rows.is_none() && (kind == Kind::Bipartite || self.kind == Some(Kind::Bipartite)) {
            self.divide(notes)?;
        }
        self.note_kind(kind, options, notes);
        if options.transpose {
            self.transpose(notes);
        }
        if self.rows.is_some() && kind != Kind::Bipartite {
            self.tell_sides_apart(notes);
        }
        if options.largest_part {
            self.keep_largest_part(notes);
        }
        let mut multi_edges = MultiEdges::of(std::mem::take(&mut self.marks), kind, options.reads_values());
        multi_edges.note_missing(&self.names, options.missing_is_zero, notes);
        let listed_counts = self.make_simple(kind, options.keep, &mut multi_edges, notes);
        let degrees = Degrees::of_graph(kind, self.names.len(), self.rows.unwrap_or(0), &self.arcs);
        if let Degrees::Mutual { out, .. } = &degrees
            && options.kind.is_none()
            && !self.arcs.is_empty()
            && out.iter().all(|&degree| degree == 0)
        {
            notes.push(looks_undirected("every edge is listed both ways"));
        }
        Ok(SimpleGraph { degrees, edges: self.arcs, names: self.names, listed_counts, multi_edges })
    }

    /// Of two parts that are as large, it keeps the one with the first node.
    fn keep_largest_part(&mut self, notes: &mut Vec<String>) {
        let (nodes, mut parts) = (self.names.len(), Partition::new(self.names.len()));
        self.arcs.iter().chain(&self.links).for_each(|&(u, v)| _ = parts.join(u, v));
        let sizes = occurrences(nodes, (0..nodes as u32).map(|v| parts.least(v)));
        let largest = (0..nodes as u32).rev().max_by_key(|&part| sizes[part as usize]);
        let kept: Vec<u32> = (0..nodes as u32).filter(|&v| Some(parts.least(v)) == largest).collect();
        let place = |node: u32| kept.partition_point(|&other| other < node);
        let is_inside = |&(u, v): &Edge| [u, v].iter().all(|node| kept.binary_search(node).is_ok());
        self.arcs.retain(is_inside);
        self.links.retain(is_inside);
        self.marks.retain(|mark| is_inside(&mark.pair));
        self.pairs_mut().for_each(|(u, v)| (*u, *v) = (place(*u) as u32, place(*v) as u32));
        self.rows = self.rows.map(|rows| place(rows as u32));
        self.names = kept.iter().map(|&node| self.names.get(node as usize)).collect();
        notes.push(format!("kept the largest connected part, with {} of the {nodes} nodes", kept.len()));
    }

    fn note_kind(&self, kind: Kind, options: &ReadOptions, notes: &mut Vec<String>) {
        let directed = matches!(kind, Kind::Directed | Kind::Mutual);
        if self.kind.is_none() && options.kind.is_none() {
            notes.push(format!(
                "{NO_DIRECTION}, so it is read as directed (kind {kind}); \
                 --kind undirected, directed or bipartite chooses another"
            ));
            let sign = sign_of_no_direction(&self.arcs, self.names.len(), |v| self.names.get(v as usize));
            let is_source = marked(self.names.len(), self.arcs.iter().map(|edge| edge.0));
            let has_sides = self.arcs.len() > 3 && self.arcs.iter().all(|edge| !is_source[edge.1 as usize]);
            let or_sides =
                if has_sides { ", or --kind bipartite if its two columns are two sets of nodes" } else { "" };
            notes.extend(sign.filter(|_| !options.reverse).map(|sign| looks_undirected(sign) + or_sides));
            if has_sides {
                notes.push(
                    "no node is both a source and a target; --kind bipartite keeps the two sets apart".into(),
                );
            }
        } else if kind == Kind::Undirected && matches!(self.kind, Some(Kind::Directed | Kind::Mutual)) {
            notes.push("directions are ignored: both orders of a pair are one edge".into());
        }
        if self.declared_columns.is_some() && options.kind.is_none() {
            notes.push(
                "the file puts each node on one of two sides; --kind bipartite keeps them apart".into(),
            );
        }
        if directed && !self.links.is_empty() {
            notes.push(format!("{} read as two-way pairs", counted(self.links.len(), "undirected edge")));
        }
    }

    /// Leaves the edges of the simple graph in `arcs`, sorted.
    fn make_simple(
        &mut self,
        kind: Kind,
        keep: Keep,
        multi_edges: &mut MultiEdges,
        notes: &mut Vec<String>,
    ) -> ListedCounts {
        let edges_listed = self.listed();
        let ends = self.arcs.iter().chain(&self.links).flat_map(|&(u, v)| [u, v]);
        let nodes_on_edges = marked(self.names.len(), ends).iter().filter(|&&on_edge| on_edge).count();
        multi_edges.take_loops(&mut self.arcs);
        multi_edges.take_loops(&mut self.links);
        let loops = edges_listed - self.listed();
        sort_edges(Kind::Undirected, &mut self.links);
        multi_edges.take_repeats(&mut self.links, kind != Kind::Undirected);
        let second_ways = if kind == Kind::Undirected { 0 } else { self.links.len() };
        self.arcs.extend(self.links[..second_ways].iter().map(|&(u, v)| (v, u)));
        self.arcs.append(&mut self.links);
        sort_edges(kind, &mut self.arcs);
        multi_edges.take_repeats(&mut self.arcs, false);
        self.arcs.shrink_to_fit();
        let repeats = edges_listed + second_ways - loops - self.arcs.len();
        let (loops, repeats) = match (keep.loops, keep.multi()) {
            (true, true) => (0, 0),
            (true, false) => (0, repeats + loops - distinct(&multi_edges.loops).len()),
            (false, multi) => (loops, if multi { 0 } else { repeats }),
        };
        for (count, what) in [(loops, "loop"), (repeats, "repeated edge")] {
            if count > 0 {
                notes.push(format!("dropped {}", counted(count, what)));
            }
        }
        ListedCounts { edges_listed, nodes_on_edges, loops, repeats }
    }
}

/// Fails if a network that lists this many edges may not list another.
pub(super) fn check_edges(listed: usize) -> Result<(), Fault> {
    if listed >= MAX_EDGES {
        refuse!("a network may list at most {MAX_EDGES} edges");
    }
    Ok(())
}
