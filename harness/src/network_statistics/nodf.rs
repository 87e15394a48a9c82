//! NODF (Almeida-Neto and others, 2008): the mean, over pairs of rows and pairs of columns, of the
//! percentage of the poorer one's cells that the richer one shares. A pair with equal sums scores 0.

use super::for_null_tests::{PreparedStatistic, Quantity};
use crate::graph::{AdjacencyLists, out_and_in_degrees};
use crate::{Edge, Error, Space};

pub(crate) fn prepare(space: &Space) -> Result<PreparedStatistic<'static>, Error> {
    let (rows, [row_sums, column_sums]) = (space.rows(), out_and_in_degrees(space.nodes(), space.start()));
    let sizes = [rows, space.nodes() - rows];
    let empty =
        [&row_sums[..rows], &column_sums[rows..]].map(|sums| sums.iter().filter(|&&sum| sum == 0).count());
    let convention = (empty != [0, 0]).then(|| {
        format!(
            "NODF counts the {} empty rows and {} empty columns, with 0 for each of their pairs",
            empty[0], empty[1]
        )
    });
    let quantities = [
        Quantity { convention, ..Quantity::new("nodf", "nestedness of rows and columns, from 0 to 100") },
        Quantity::new("nodf-rows", "nestedness of the rows"),
        Quantity::new("nodf-columns", "nestedness of the columns"),
    ];
    let pairs = sizes.map(|size| (size * size.saturating_sub(1) / 2) as f64);
    let mut sides = [Side::new(&row_sums), Side::new(&column_sums)];
    Ok(PreparedStatistic::cloning(quantities, move |edges: &[Edge]| {
        let rows = sides[0].overlap(edges.iter().copied());
        let columns = sides[1].overlap(edges.iter().map(|&(u, v)| (v, u)));
        let means = [(rows + columns, pairs[0] + pairs[1]), (rows, pairs[0]), (columns, pairs[1])];
        means.map(|(sum, pairs)| 100.0 * sum / pairs.max(1.0)).into()
    }))
}

/// The rows, or the columns, in classes of equal sum from the richest down.
#[derive(Clone)]
struct Side {
    class_of: Vec<u32>,
    sums: Vec<u32>,
    /// The other end of each cell of each class.
    across: AdjacencyLists,
}

impl Side {
    fn new(sum_of: &[u32]) -> Self {
        let mut sorted: Vec<u32> = sum_of.iter().copied().filter(|&sum| sum > 0).collect();
        sorted.sort_unstable_by(|a, b| b.cmp(a));
        let classes = || sorted.chunk_by(u32::eq);
        let sums: Vec<u32> = classes().map(|class| class[0]).collect();
        let class_of = sum_of.iter().map(|&sum| sums.partition_point(|&other| other > sum) as u32).collect();
        let across = AdjacencyLists::with_room(classes().map(|class| class.iter().sum()));
        Self { class_of, sums, across }
    }

    /// The sum over pairs of the share that overlaps, in O(n + E): a cell overlaps with each richer
    /// row that has its column. Whole numbers are added first, so the order of the cells does not matter.
    fn overlap(&mut self, cells: impl Iterator<Item = Edge>) -> f64 {
        self.across.fill(cells.map(|(own, other)| (self.class_of[own as usize], other)));
        let mut richer = vec![0u32; self.class_of.len()];
        let share = |(class, &sum): (u32, &u32)| {
            let class = self.across.of(class);
            let shared: u64 = class.iter().map(|&other| u64::from(richer[other as usize])).sum();
            class.iter().for_each(|&other| richer[other as usize] += 1);
            shared as f64 / f64::from(sum)
        };
        (0..).zip(&self.sums).map(share).sum()
    }
}
