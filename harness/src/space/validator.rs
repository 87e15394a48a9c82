//! Whether a list of edges is a graph of a space, and why not.

use crate::degrees::Stubs;
use crate::ensemble::QuickCheck;
use crate::graph::{Cell, Drawn, ValuedGraph, is_connected};
use crate::number_format::grouped;
use crate::random::numpy_stream::NumpyStream;
use crate::{Edge, Space};

pub(crate) const NOT_CONNECTED: &str = "it is not connected, and the space holds only connected graphs";

/// Checks graph after graph, and keeps its memory between them.
pub(crate) struct Validator<'a> {
    space: &'a Space,
    quick_check: Option<QuickCheck<'a>>,
    sorted: Vec<Edge>,
    completed: ValuedGraph,
}

impl<'a> Validator<'a> {
    pub(crate) fn new(space: &'a Space) -> Self {
        Self {
            space,
            quick_check: space.ensemble.quick_check(),
            sorted: Vec::new(),
            completed: ValuedGraph::default(),
        }
    }

    pub(crate) fn check(&mut self, edges: &[Edge]) -> Result<(), String> {
        let is_accepted = match &mut self.quick_check {
            Some(accepts) => accepts(edges),
            None => self.space.ensemble.holds_sorted(edges),
        };
        if !is_accepted {
            self.space.ensemble.explain(edges, &mut self.sorted)?;
        }
        if self.space.connected_only() && !is_connected(self.space.nodes(), edges) {
            return Err(NOT_CONNECTED.into());
        }
        Ok(())
    }

    /// Whether sorted cells are plainly a count table of the space. If not, their edges must be checked.
    fn accepts_cells(&self, cells: &[Cell]) -> bool {
        let (space, mut sums) = (self.space, vec![Stubs::default(); self.space.nodes()]);
        let mut add = |&(edge @ (u, v), copies): &Cell| {
            sums.get_mut(u as usize)?.out += copies;
            sums.get_mut(v as usize)?.into += copies;
            space.pairs().allows(edge).then_some(())
        };
        space.fixes_degrees()
            && space.options().multi
            && !space.connected_only()
            && cells.iter().all(|cell| add(cell).is_some())
            && sums.iter().enumerate().all(|(v, &sums)| sums == space.degrees().stubs_of(v))
    }

    /// Checks a weighted draw, and gives its graph with just the values that the space has. One of weight 0
    /// has no graph.
    ///
    /// Values that it lacks are dealt, by a seed and the draw's number.
    pub(crate) fn admit<'g>(
        &'g mut self,
        graph: Drawn<'g>,
        log_weight: f64,
        [seed, number]: [u64; 2],
    ) -> Result<Option<Drawn<'g>>, String> {
        let has_graph = matches!(graph, Drawn::Cells(cells) if self.accepts_cells(cells))
            || self.check_draw(&graph.edges(), log_weight)?;
        Ok(match (self.space.value_law(), graph) {
            _ if !has_graph => None,
            (None, Drawn::Valued(edges, _)) => Some(Drawn::Edges(edges)),
            (None, _) => Some(graph),
            (Some(law), _) => {
                self.completed = law.complete(graph, &mut NumpyStream::new(seed, number))?;
                Some(self.completed.drawn())
            }
        })
    }

    /// Says whether it holds a graph. One with far more edges than its law could give is refused too.
    fn check_draw(&mut self, edges: &[Edge], log_weight: f64) -> Result<bool, String> {
        if log_weight == f64::NEG_INFINITY {
            return Ok(false);
        }
        if !log_weight.is_finite() {
            return Err("its weight is negative, infinite or not a number".into());
        }
        self.check(edges)?;
        let (due, drawn) = (self.space.edges(), edges.len());
        match log_weight == 0.0 && drawn > self.space.most_edges() {
            true => Err(format!(
                "it has too many edges: at least {}, where about {} are due",
                grouped(drawn as u64),
                grouped(due as u64)
            )),
            false => Ok(true),
        }
    }
}
