//! Samplers of count tables, whose cost follows the number of cells and not their total.

mod heat_bath;
mod patefield;

pub use heat_bath::HeatBath;
pub use patefield::Patefield;

use crate::graph::Cell;
use crate::{Degrees, Space};

/// With more cells for each edge, a table is better seen as a list of edges.
const MOST_CELLS_PER_EDGE: usize = 16;

/// The rows and the columns of a table that are not empty.
pub(crate) struct Margins {
    /// The node and the sum of each row, and of each column.
    sides: [Vec<(u32, u32)>; 2],
}

impl Margins {
    /// `None` unless the space holds the tables with given margins, and they are not mostly empty.
    pub(crate) fn of(space: &Space) -> Option<Self> {
        let filled = |sums: &[u32], first: usize| {
            (first as u32..).zip(sums.iter().copied()).filter(|&(_, sum)| sum > 0).collect()
        };
        let is_table = space.fixes_degrees() && space.options().multi && !space.connected_only();
        let sides = match space.degrees() {
            Degrees::Bipartite { rows, columns } if is_table => {
                [filled(rows, 0), filled(columns, rows.len())]
            }
            Degrees::Directed { out, into } if is_table => [filled(out, 0), filled(into, 0)],
            _ => return None,
        };
        Some(Self { sides }).filter(|margins| margins.cells() <= MOST_CELLS_PER_EDGE * space.edges())
    }

    pub(crate) fn cells(&self) -> usize {
        self.sides[0].len() * self.sides[1].len()
    }

    /// The pair of nodes of each cell, row by row.
    fn pairs(&self) -> impl Iterator<Item = crate::Edge> {
        self.sides[0].iter().flat_map(|row| self.sides[1].iter().map(|column| (row.0, column.0)))
    }

    /// Lists the cells that are not empty, from the counts of all.
    fn write_cells(&self, counts: &[u32], cells: &mut Vec<Cell>) {
        cells.clear();
        for (row, counts) in self.sides[0].iter().zip(counts.chunks(self.sides[1].len().max(1))) {
            let all = self.sides[1].iter().zip(counts).map(|(column, &count)| ((row.0, column.0), count));
            cells.extend(all.filter(|cell| cell.1 > 0));
        }
    }
}
