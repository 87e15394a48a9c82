//! Communicating classes and periods, which depend only on which moves are possible.

use num_integer::Integer;

use super::sparse_matrix::Matrix;
use crate::graph::{UNSEEN, breadth_first};

/// A communicating class that the chain cannot leave.
pub(super) struct Closed {
    pub members: Vec<usize>,
    pub period: usize,
}

pub(super) struct Structure {
    /// The number of communicating classes, closed or not.
    pub classes: usize,
    pub closed: Vec<Closed>,
    /// For each state of a closed class, the least number of steps from the class's first member.
    pub depths: Vec<usize>,
}

impl Structure {
    pub(super) fn new(matrix: &Matrix) -> Self {
        let (classes, class_of) = components(matrix);
        let mut is_closed = vec![true; classes];
        for (from, to, _) in matrix.moves() {
            is_closed[class_of[from]] &= class_of[from] == class_of[to];
        }
        let mut structure = Self { classes, closed: Vec::new(), depths: vec![UNSEEN; matrix.states()] };
        for first in 0..matrix.states() {
            if std::mem::take(&mut is_closed[class_of[first]]) {
                let members = search(matrix, first, &mut structure.depths);
                // The period divides the amount by which any move falls short of going one deeper.
                let depths = &structure.depths;
                let shortfalls =
                    |&from: &usize| matrix.row(from).map(move |(to, _)| depths[from] + 1 - depths[to]);
                let period = members.iter().flat_map(shortfalls).fold(0, |period: usize, n| period.gcd(&n));
                structure.closed.push(Closed { members, period });
            }
        }
        structure
    }
}

/// The states that can be reached from `start`, nearest first.
pub(super) fn reachable(matrix: &Matrix, start: usize) -> Vec<usize> {
    search(matrix, start, &mut vec![UNSEEN; matrix.states()])
}

fn search(matrix: &Matrix, start: usize, depths: &mut [usize]) -> Vec<usize> {
    breadth_first(start, depths, |from| matrix.row(from).map(|(to, _)| to))
}

/// The number of strong components and the component of each state (Tarjan, without recursion).
fn components(matrix: &Matrix) -> (usize, Vec<usize>) {
    let (mut count, mut component) = (0, vec![UNSEEN; matrix.states()]);
    // For a state on `open`: the lowest place on `open` that it is known to reach.
    let (mut open, mut lowest) = (Vec::new(), vec![UNSEEN; matrix.states()]);
    let mut path = Vec::new();
    for root in 0..matrix.states() {
        let mut entering = (lowest[root] == UNSEEN).then_some(root);
        loop {
            if let Some(state) = entering.take() {
                lowest[state] = open.len();
                path.push((state, open.len(), matrix.targets(state)));
                open.push(state);
            }
            let Some((state, place, targets)) = path.last_mut() else { break };
            match targets.first().map(|&to| to as usize) {
                Some(to) if lowest[to] == UNSEEN => entering = Some(to),
                Some(to) => {
                    if component[to] == UNSEEN {
                        lowest[*state] = lowest[*state].min(lowest[to]);
                    }
                    *targets = &targets[1..];
                }
                None => {
                    if lowest[*state] == *place {
                        open.drain(*place..).for_each(|member| component[member] = count);
                        count += 1;
                    }
                    path.pop();
                }
            }
        }
    }
    (count, component)
}
