//! All degree sequences of a size, up to the order of the nodes.

use crate::degrees::Stubs;
use crate::{Degrees, Kind, Space};

/// The spaces of `kind` on `nodes` nodes, none of them isolated, with falling degrees.
pub(super) fn spaces(kind: Kind, nodes: u32) -> Vec<Space> {
    let mut found = Vec::new();
    sequences(kind, nodes, nodes, |_| true, |degrees| found.extend(Space::new(degrees)));
    found
}

/// Visits the falling sequences of those degrees below `bound` that are `wanted`, graphical or not.
pub(super) fn sequences(
    kind: Kind,
    nodes: u32,
    bound: u32,
    wanted: impl Fn(&Stubs) -> bool,
    mut visit: impl FnMut(Degrees),
) {
    let all = (0..bound.pow(3)).rev().map(|code| Stubs {
        out: code / bound / bound,
        into: code / bound % bound,
        both: code % bound,
    });
    let suits = |s: &Stubs| match kind {
        Kind::Undirected => s.out + s.into == 0,
        Kind::Directed => s.both == 0,
        Kind::Mutual => s.total() < nodes,
        Kind::Bipartite => s.both == 0 && s.out.min(s.into) == 0,
    };
    let sorts: Vec<Stubs> = all.filter(|s| s.total() > 0 && suits(s) && wanted(s)).collect();
    extend(&sorts, nodes as usize, &mut Vec::new(), &mut |stubs| {
        if stubs.iter().map(|s| i64::from(s.out) - i64::from(s.into)).sum::<i64>() == 0 {
            visit(Degrees::of_stubs(kind, stubs));
        }
    });
}

/// Visits each way to fill `chosen` up to `size` from `sorts`, in their order, with repeats.
fn extend(sorts: &[Stubs], size: usize, chosen: &mut Vec<Stubs>, visit: &mut impl FnMut(&[Stubs])) {
    if chosen.len() == size {
        return visit(chosen);
    }
    for first in 0..sorts.len() {
        chosen.push(sorts[first]);
        extend(&sorts[first..], size, chosen, visit);
        chosen.pop();
    }
}

#[test]
fn there_are_as_many_undirected_sequences_as_published() {
    // OEIS A095268: graphical sequences of n positive terms.
    assert_eq!([2, 3, 4, 5, 6, 7].map(|nodes| spaces(Kind::Undirected, nodes).len()), [1, 2, 7, 20, 71, 240]);
}
