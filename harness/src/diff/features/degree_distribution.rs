//! How many nodes have each small degree, and how many lie in each tail.

use super::{DEGREES, Measured, Values};

/// Up to this degree each has a count of its own. Beyond it, a tail begins at each power of 2 and halfway to the next.
const SMALL: u32 = 32;
const IS_TAIL: u64 = 1 << 32;

pub(super) fn of(graph: &Measured<'_>) -> Values {
    let mut values = Values::new();
    for (side, degrees) in (0u64..).zip(&graph.degrees) {
        let Some(&largest) = degrees.iter().max() else { continue };
        let mut counts = vec![0u32; largest as usize + 1];
        degrees.iter().for_each(|&degree| counts[degree as usize] += 1);
        let small = (0..=SMALL.into()).zip(&counts).filter(|(_, count)| **count > 0);
        values.extend(small.map(|(degree, &count): (u64, _)| (side << 33 | degree, f64::from(count))));
        let mut tail = degrees.len() as u32;
        for (degree, count) in (0u32..).zip(counts) {
            if degree > 1 && (degree <= SMALL / 2 || degree >> degree.trailing_zeros() <= 3) {
                values.push((side << 33 | IS_TAIL | u64::from(degree), tail.into()));
            }
            tail -= count;
        }
    }
    values
}

pub(super) fn name(key: u64) -> String {
    let more = if key & IS_TAIL == 0 { "" } else { " or more" };
    format!("the number of nodes of {} {}{more}", DEGREES[(key >> 33) as usize], key as u32)
}
