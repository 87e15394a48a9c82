//! The two sides of a bipartite network.

use super::names::Names;
use super::network::Network;
use super::read_error::{Fault, counted, refuse};
use crate::Edge;
use crate::graph::{Partition, marked};

impl Network {
    /// Takes the side that the file gives each node, if every edge joins the two.
    pub(super) fn declare_sides(&mut self, is_column: Vec<bool>) {
        let crosses = |&(u, v): &Edge| is_column[u as usize] != is_column[v as usize];
        if self.listed() > 0 && self.arcs.iter().chain(&self.links).all(crosses) {
            self.declared_columns = Some(is_column);
        }
    }

    /// Exchanges the two sides, or if there are none, the two ends of every edge.
    pub(super) fn transpose(&mut self, notes: &mut Vec<String>) {
        let (nodes, rows) = (self.names.len(), self.rows.unwrap_or(0));
        let moved = |node: u32| ((node as usize + nodes - rows) % nodes) as u32;
        self.pairs_mut().for_each(|(u, v)| (*u, *v) = (moved(*v), moved(*u)));
        (self.names, self.rows) = (self.names.rotated(rows), self.rows.map(|rows| nodes - rows));
        notes.push(match self.rows {
            Some(_) => "rows and columns are exchanged".into(),
            None => "rows and columns are exchanged, so every edge is turned round".into(),
        });
    }

    /// Makes rows of the nodes that edges leave, and columns of those that they reach, unless the file
    /// gives each node its side.
    pub(super) fn divide(&mut self, notes: &mut Vec<String>) -> Result<(), Fault> {
        let nodes = self.names.len();
        let undirected = !self.links.is_empty();
        self.arcs.append(&mut self.links);
        self.marks.iter_mut().for_each(|mark| mark.directed = true);
        let sides = |network: &Self| {
            let pairs = || network.arcs.iter().chain(network.marks.iter().map(|mark| &mark.pair));
            (marked(nodes, pairs().map(|pair| pair.0)), marked(nodes, pairs().map(|pair| pair.1)))
        };
        let (mut is_row, mut is_column) = sides(self);
        let declared = self.declared_columns.take();
        let has_sides = declared.is_some();
        if has_sides || (undirected && (0..nodes).any(|v| is_row[v] && is_column[v])) {
            is_column = declared.map_or_else(|| two_colours(nodes, &self.arcs), Ok)?;
            for pair in self.pairs_mut().filter(|pair| is_column[pair.0 as usize]) {
                *pair = (pair.1, pair.0);
            }
            if has_sides {
                is_row = is_column.iter().map(|column| !column).collect();
                notes.push(
                    "the rows are the nodes whose attribute `bipartite` or `type` is 0 or false".into(),
                );
            } else {
                (is_row, is_column) = sides(self);
            }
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
        self.pairs_mut().for_each(|(u, v)| (*u, *v) = (rows[*u as usize], columns[*v as usize]));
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
    pub(super) fn tell_sides_apart(&mut self, notes: &mut Vec<String>) {
        notes.push("edges run from rows to columns, but the space does not keep the two sides apart".into());
        if !self.names.are_distinct() {
            let side = |v| if Some(v) < self.rows { "row" } else { "column" };
            self.names =
                self.names.iter().enumerate().map(|(v, name)| format!("{}_{name}", side(v))).collect();
            notes.push("rows and columns share names, which are given the prefixes row_ and column_".into());
        }
    }
}

/// Which nodes are not on the side of the first, if undirected edges settle that.
fn two_colours(nodes: usize, edges: &[Edge]) -> Result<Vec<bool>, Fault> {
    // Member 2v stands for "v is a row" and 2v + 1 for "v is a column"; each set is true or false as a whole.
    let mut claims = Partition::new(2 * nodes);
    for &(u, v) in edges.iter() {
        claims.join(2 * u, 2 * v + 1);
        claims.join(2 * u + 1, 2 * v);
    }
    if edges.iter().any(|&(u, _)| claims.least(2 * u) == claims.least(2 * u + 1)) {
        refuse!("the network has a cycle of odd length, so it cannot be --kind bipartite");
    }
    let first = edges.iter().map(|&(u, v)| u.min(v)).min().unwrap_or(0);
    if edges.iter().any(|&(u, v)| claims.least(2 * u) != 2 * first && claims.least(2 * v) != 2 * first) {
        refuse!(
            "the network is in several parts, so its two sides are ambiguous; for --kind bipartite, \
             write every edge with its row first, or give each node the attribute `bipartite`"
        );
    }
    Ok((0..nodes as u32).map(|v| claims.least(2 * v) != 2 * first).collect())
}
