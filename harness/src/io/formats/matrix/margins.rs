//! Rows and columns of a matrix that are no nodes: sums, and measures of sampling effort.

use rustc_hash::FxHashSet;

use super::Cells;
use crate::io::ReadOptions;
use crate::io::caveat::MAY_BE_NO_NODE;
use crate::io::formats::heading_words::{is_effort, may_be_margin};
use crate::io::read_error::{Fault, shown};
use crate::io::rows::is_total;

const SIDES: [&str; 2] = ["row", "column"];
/// Each label that may be a margin costs a pass over the cells, so only this many are tried on a side.
const MAX_MARGINS: usize = 8;

/// For each row, and each column, whether it is left out.
pub(super) type Skipped = [Vec<bool>; 2];

/// A cell of the row or column under test, beside the other cells of the line that crosses it there.
#[derive(Clone, Copy, Default)]
struct Crossing {
    own: f64,
    sum: f64,
    filled: usize,
    largest: f64,
}

/// The row (`side` 0) or column under test.
struct Line {
    crossings: Vec<Crossing>,
    /// The number of lines beside it.
    others: usize,
}

impl Line {
    fn of(cells: &Cells, side: usize, at: usize, skipped: &Skipped) -> Self {
        let mut crossings = vec![Crossing::default(); skipped[1 - side].len()];
        for &(place, value) in cells.filled.iter().filter(|(_, value)| !value.is_nan()) {
            let (line, crossing) = (place[side] as usize, &mut crossings[place[1 - side] as usize]);
            if line == at {
                crossing.own = value;
            } else if !skipped[side][line] {
                crossing.sum += value;
                crossing.filled += 1;
                crossing.largest = crossing.largest.max(value);
            }
        }
        let kept = crossings.into_iter().zip(&skipped[1 - side]).filter(|(_, skip)| !**skip);
        let others = skipped[side].iter().enumerate().filter(|&(line, &skip)| !skip && line != at).count();
        Self { crossings: kept.map(|(crossing, _)| crossing).collect(), others }
    }

    fn all(&self, test: impl Fn(&Crossing) -> bool) -> bool {
        self.crossings.iter().all(test)
    }

    /// Whether it holds the others' sums or means, to the rounding of printed figures, or their numbers of edges.
    fn is_sum(&self) -> bool {
        let adds_up = |c: &Crossing| (c.own - c.sum).abs() <= 0.005 * c.sum.abs();
        let is_mean = |c: &Crossing| (c.own * self.others as f64 - c.sum).abs() <= 0.005 * c.sum.abs();
        !self.all(|c| c.own == 0.0)
            && (self.all(adds_up)
                || (self.others > 2 && self.all(is_mean))
                || self.all(|c| c.own == c.filled as f64))
    }

    /// Whether it holds sums that are too many to be so by chance.
    fn is_plain_sum(&self) -> bool {
        self.is_sum()
            && self.crossings.len() > 2
            && self.crossings.iter().filter(|c| c.filled > 1).count() > 1
    }

    /// How it is unlike the others in the way that a measure of effort is, if it is.
    fn oddity(&self) -> Option<&'static str> {
        let filled: usize = self.crossings.iter().map(|c| c.filled).sum();
        let is_sparse = 10 * filled <= 7 * self.others * self.crossings.len();
        if self.crossings.len() < 3 || self.others < 2 || !self.all(|c| c.own != 0.0) {
            None
        } else if self.all(|c| c.largest <= 1.0) && !self.all(|c| c.own <= 1.0) {
            Some("it has counts, where all others have only 0 and 1")
        } else if self.all(|c| (c.sum - 100.0).abs() < 1.0) {
            Some("the others are percentages that add up without it")
        } else {
            let towers = self.crossings.iter().filter(|c| c.own > c.largest).count();
            (is_sparse && 10 * towers >= 9 * self.crossings.len())
                .then_some("it has no zeros, and is larger than the others nearly everywhere")
        }
    }
}

/// Whether a label alone keeps its cells from being checked: they may be text, or absent.
pub(super) fn may_be_skipped(label: &str, options: &ReadOptions) -> bool {
    !options.keep_all && (is_total(label) || is_effort(label))
}

/// Finds the rows and columns to leave out, and points out those that are suspect.
pub(super) fn find(cells: &Cells, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Skipped, Fault> {
    let mut skipped = cells.size.map(|size| vec![false; size]);
    let labels = |side: usize| cells.labels[side].iter().flat_map(|names| names.iter().enumerate());
    let called = |side: usize, at: usize| match &cells.labels[side] {
        Some(names) => format!("the {} {}", SIDES[side], shown(names.get(at))),
        None => format!("{} {}", SIDES[side], at + 1),
    };
    for wanted in &options.skip_rows {
        let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < cells.size[0]);
        let at = labels(0).find(|(_, label)| label == wanted).map(|(at, _)| at).or_else(by_number);
        let at =
            at.ok_or_else(|| Fault::new(format!("--skip-rows names {}, which is no row", shown(wanted))))?;
        skipped[0][at] = true;
        notes.push(format!("skipped {}, as asked", called(0, at)));
    }
    if options.keep_all {
        return Ok(skipped);
    }
    let sets = [0, 1].map(|side| labels(side).map(|(_, label)| label).collect::<FxHashSet<_>>());
    let on_both = |label: &str| sets.iter().all(|set| set.contains(label));
    let mut skip = |skipped: &mut Skipped, side: usize, at: usize, why: &str| {
        skipped[side][at] = true;
        notes.push(format!("skipped {}, which {why} (--keep-all)", called(side, at)));
    };
    let mut margins = Vec::new();
    for side in [1, 0] {
        let open = labels(side).filter(|&(at, _)| !skipped[side][at]);
        let (efforts, others): (Vec<_>, Vec<_>) =
            open.partition(|(_, label)| is_effort(label) && !on_both(label));
        // Where many labels have such a word, it is part of how the nodes are named.
        if efforts.len() <= 1.max(others.len() / 2) {
            efforts.iter().for_each(|&(at, _)| skip(&mut skipped, side, at, "measures sampling effort"));
        }
        let found = others.into_iter().filter(|(_, label)| may_be_margin(label) || is_total(label));
        margins.extend(found.take(MAX_MARGINS).map(|(at, label)| (side, at, label)));
    }
    // A margin is no part of another's sum.
    let mut without_margins = skipped.clone();
    margins.iter().for_each(|&(side, at, _)| without_margins[side][at] = true);
    // One that is 0 beside cells that are not, and elsewhere no sum, is a node with an unlucky name.
    margins.retain(|&(side, at, _)| {
        let line = Line::of(cells, side, at, &without_margins);
        let has_gaps_only = line.all(|c| c.own == 0.0 || c.own == c.sum);
        let is_node = !has_gaps_only && !line.all(|c| c.own != 0.0 || c.sum == 0.0);
        without_margins[side][at] = !is_node;
        !is_node
    });
    let mut suspects = Vec::new();
    for (side, at, label) in margins {
        let line = Line::of(cells, side, at, &without_margins);
        let could_be = line.all(|c| c.own >= c.largest);
        let is_node = on_both(label) && !could_be && !line.all(|c| c.own == 0.0);
        if (line.is_sum() && !line.all(|c| c.own <= 1.0 && on_both(label))) || (is_total(label) && !is_node) {
            skip(&mut skipped, side, at, "holds totals");
        } else if could_be && !line.all(|c| c.own <= 1.0) {
            suspects.push((side, at, "its label and its values are like totals"));
        }
    }
    let outer = |skipped: &Skipped, side: usize| {
        let kept = || (0..cells.size[side]).filter(|&at| !skipped[side][at]);
        Some([kept().next()?, kept().next_back()?])
    };
    if let [Some([_, row]), Some([_, column])] = [0, 1].map(|side| outer(&skipped, side))
        && Line::of(cells, 0, row, &skipped).is_plain_sum()
        && Line::of(cells, 1, column, &skipped).is_plain_sum()
    {
        skip(&mut skipped, 0, row, "holds the sums of the others");
        skip(&mut skipped, 1, column, "holds the sums of the others");
    }
    for side in [1, 0] {
        for at in outer(&skipped, side).into_iter().flatten() {
            let line = Line::of(cells, side, at, &skipped);
            let is_node = cells.labels[side].as_ref().is_some_and(|names| on_both(names.get(at)));
            let sign =
                if line.is_plain_sum() { Some("it holds the sums of the others") } else { line.oddity() };
            let is_new = suspects.iter().all(|known| (known.0, known.1) != (side, at));
            suspects.extend(sign.filter(|_| is_new && !is_node).map(|sign| (side, at, sign)));
        }
    }
    for (side, at, sign) in suspects.into_iter().filter(|&(side, at, _)| !skipped[side][at]) {
        let flag = SIDES[side];
        notes.push(format!("{} {MAY_BE_NO_NODE}: {sign}; --skip-{flag}s leaves it out", called(side, at)));
    }
    Ok(skipped)
}
