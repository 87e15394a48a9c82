//! The C-score of Stone and Roberts (1990): the mean, over pairs of rows, of (rᵢ − S)(rⱼ − S), where
//! the rows have sums rᵢ and rⱼ and share S columns.

use super::for_audits::motif_counter;
use super::for_null_tests::{PreparedStatistic, Quantity};
use crate::graph::AdjacencyLists;
use crate::{Edge, Error, Space};

pub(crate) const DESCRIPTION: &str = "checkerboard units for each pair of rows";

pub(crate) fn prepare(space: &Space) -> Result<PreparedStatistic<'static>, Error> {
    let quantity = Quantity { convention: Some(convention(space)), ..Quantity::new("c-score", DESCRIPTION) };
    let space = space.clone();
    Ok(PreparedStatistic::new([quantity], move || motif_counter(&space)))
}

fn convention(space: &Space) -> String {
    let rows = space.degrees().rows();
    let filled = (0..rows).filter(|&row| space.degrees().stubs_of(row).out > 0).count();
    let pairs = |rows: usize| rows * rows.saturating_sub(1) / 2;
    let empty = match rows - filled {
        0 => "An empty row would count, with 0 for each of its pairs, but there is none".into(),
        empty if filled < 2 => {
            format!("Empty rows count, with 0 for each of their pairs, and there are {empty}")
        }
        empty => format!(
            "Empty rows count, with 0 for each of their pairs: leaving out the {empty} here would multiply the \
             score, its mean and its s.d. by {}/{}, and change neither Z nor p",
            pairs(rows),
            pairs(filled)
        ),
    };
    format!(
        "The C-score is the mean over all pairs of the {rows} rows, not of the {} columns; --transpose \
         exchanges them. {empty}",
        space.nodes() - rows
    )
}

/// Scores matrix after matrix of one space, in the time of the smaller of Σrᵢ² and Σcⱼ².
pub(crate) struct Checkerboard {
    rows: usize,
    neighbours: AdjacencyLists,
    shared: Vec<u32>,
}

impl Checkerboard {
    pub(crate) fn new(space: &Space) -> Self {
        let neighbours = AdjacencyLists::with_room(space.degrees().stubs().iter().map(|stubs| stubs.total()));
        Self { rows: space.degrees().rows(), neighbours, shared: vec![0; space.nodes()] }
    }

    pub(crate) fn score(&mut self, edges: &[Edge]) -> f64 {
        self.neighbours.fill(edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)]));
        let list = |v: usize| self.neighbours.of(v as u32);
        let degree = |v: usize| list(v).len() as i128;
        let (rows, columns) = (0..self.rows, self.rows..self.shared.len());
        let [row_pairs, column_pairs] =
            [&rows, &columns].map(|side| side.clone().map(|v| degree(v) * (degree(v) - 1) / 2).sum::<i128>());
        // ΣS² = ΣS + 2·(cycles of four), and those can be counted from either side.
        let mut cycles = 0u64;
        for u in if column_pairs < row_pairs { rows.clone() } else { columns } {
            let second_neighbours =
                || list(u).iter().flat_map(|&v| list(v as usize)).filter(|&&w| w as usize > u);
            for &w in second_neighbours() {
                cycles += u64::from(self.shared[w as usize]);
                self.shared[w as usize] += 1;
            }
            second_neighbours().for_each(|&w| self.shared[w as usize] = 0);
        }
        let products = ((edges.len() as i128).pow(2) - rows.map(|v| degree(v).pow(2)).sum::<i128>()) / 2;
        let cross: i128 = edges.iter().map(|&(u, v)| degree(u as usize) * (degree(v as usize) - 1)).sum();
        let units = products - cross + column_pairs + 2 * i128::from(cycles);
        units as f64 / (self.rows * self.rows.saturating_sub(1) / 2).max(1) as f64
    }
}
