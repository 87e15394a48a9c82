//! Go with the winners (Milo, Kashtan, Itzkovitz, Newman and Alon, 2003).

use super::stub_pairing::{Plan, expected_clashes};
use crate::{Batch, Error, Rng, Sampler, SamplerError, Space};

/// The memory that one colony may take.
const MAX_BYTES: usize = 1 << 30;
/// The work, in joins, that one draw may take when the size of the colony is not given.
const MAX_DEFAULT_WORK: f64 = 2e9;

/// Grows a colony of M partial pairings. A clash kills, and whenever half have died the survivors
/// are cloned. One survivor is returned with weight 2^-c · m/M, for c clonings and m survivors; a
/// colony that dies out is a draw of weight 0.
///
/// **Only weighted averages are uniform**, on every kind of space. The mean weight is the chance
/// that a random pairing is simple. A draw takes O(M·E) joins and as much memory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Winners {
    colony: Option<usize>,
}

impl Winners {
    /// The sampler, with a colony of 16 members and 8 more for each clash that a random pairing is
    /// expected to have. The variance of the log weight is about clashes / M, so this holds it steady.
    pub const fn new() -> Self {
        Self { colony: None }
    }

    /// Sets the size of the colony, which must be at least 1.
    pub fn colony(self, members: usize) -> Result<Self, Error> {
        match members {
            0 => Err(Error::Setting("a colony needs at least 1 member".into())),
            _ => Ok(Self { colony: Some(members) }),
        }
    }

    fn members(&self, space: &Space, width: usize) -> Result<usize, SamplerError> {
        let clashes = expected_clashes(space);
        let members = self.colony.unwrap_or(16 + (8.0 * clashes) as usize);
        // Each death is made good by a copy, and copying is some 16 times as fast as joining.
        let work = members as f64 * width as f64 * (1.0 + clashes / 16.0);
        let obstacle = if members.saturating_mul(4 * width) > MAX_BYTES {
            format!("would take more than {} MB", MAX_BYTES >> 20)
        } else if self.colony.is_none() && work > MAX_DEFAULT_WORK {
            "would take many seconds a draw".into()
        } else {
            return Ok(members);
        };
        Err(SamplerError::GaveUp(format!(
            "`winners` gave up: a pairing has about {clashes:.0} clashes here, and a colony of {members} {obstacle}; \
             try `switching-triangle`, or a smaller --colony"
        )))
    }
}

impl Sampler for Winners {
    fn name(&self) -> String {
        "winners".into()
    }

    fn ignores_start(&self) -> bool {
        true
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        let plan = Plan::new(space);
        let width = plan.empty().len();
        let members = self.members(space, width)?;
        let mut colony = plan.empty().repeat(members);
        // Where each member lies in `colony`: the living first, then the places of the dead.
        let mut places: Vec<usize> = (0..members).map(|member| member * width).collect();
        let mut edges = Vec::new();
        while batch.remaining() > 0 {
            colony.chunks_exact_mut(width).for_each(|pairing| plan.reset(pairing));
            let (mut living, mut clonings) = (members, 0.0);
            for join in 0..plan.joins() {
                if living == 0 {
                    break;
                }
                while 2 * living <= members {
                    for i in 0..living {
                        colony.copy_within(places[i]..places[i] + width, places[living + i]);
                    }
                    (living, clonings) = (2 * living, clonings + 1.0);
                }
                for i in (0..living).rev() {
                    if !plan.join(&mut colony[places[i]..][..width], join, rng) {
                        living -= 1;
                        places.swap(i, living);
                    }
                }
            }
            if living > 0 {
                plan.write_edges(&colony[places[rng.below(living)]..][..width], &mut edges);
            }
            batch.push_weighted(
                &edges,
                (living as f64 / members as f64).ln() - clonings * std::f64::consts::LN_2,
            );
        }
        Ok(())
    }
}
