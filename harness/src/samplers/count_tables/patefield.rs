//! Exact draws of hypergeometric tables (Patefield, 1981).

use super::Margins;
use crate::graph::Drawn;
use crate::random::hypergeometric::hypergeometric;
use crate::{Batch, Rng, Sampler, SamplerError, Space};

/// Fills a table cell by cell, each with a hypergeometric share of what its row and its column still lack.
///
/// That is the law of the configuration model, `+multi+stubs`, on a bipartite space or a directed one with loops. It
/// takes no forbidden cells, and no table with more than 16 cells for each edge.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Patefield;

impl Patefield {
    /// The sampler.
    pub const fn new() -> Self {
        Self
    }
}

fn margins(space: &Space) -> Option<Margins> {
    Margins::of(space).filter(|_| space.options().stubs && space.pairs().allows_all())
}

impl Sampler for Patefield {
    fn name(&self) -> String {
        "patefield".into()
    }

    fn accepts(&self, space: &Space) -> bool {
        margins(space).is_some()
    }

    fn ignores_start(&self) -> bool {
        true
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let unsupported = || SamplerError::Unsupported("it draws only count tables under `stubs`".into());
        let margins = margins(space).ok_or_else(unsupported)?;
        let ([rows, columns], mut counts, mut cells) = (&margins.sides, vec![0; margins.cells()], Vec::new());
        while batch.remaining() > 0 {
            let (mut lacking, mut total): (Vec<u32>, _) =
                (columns.iter().map(|column| column.1).collect(), space.edges() as u32);
            for (&(_, sum), counts) in rows.iter().zip(counts.chunks_mut(columns.len().max(1))) {
                let (mut wanted, mut among) = (sum, total);
                for (count, lacking) in counts.iter_mut().zip(&mut lacking) {
                    *count = hypergeometric(among, *lacking, wanted, rng);
                    (among, wanted, *lacking) = (among - *lacking, wanted - *count, *lacking - *count);
                }
                total -= sum;
            }
            margins.write_cells(&counts, &mut cells);
            batch.push_drawn(Drawn::Cells(&cells), 0.0);
        }
        Ok(())
    }

    /// Any midpoint will do.
    fn run_back(&self, space: &Space, _: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        (0..batch.remaining()).for_each(|_| batch.push(space.start()));
        Ok(())
    }
}
