//! Moves that redraw a whole cycle of cells of a count table.

use crate::ensemble::Links;
use crate::graph::distinct;
use crate::{Choices, Edge};

/// Again and again, takes the nodes a, b, c, d and moves a uniform number of edges from the cells a–b
/// and c–d to a–d and c–b (Diaconis and Gangolli, 1995). Where some cells are barred, such moves can be
/// stuck, so longer cycles of cells are taken too. The nodes are chosen evenly or by their degrees, and
/// so whatever the graph. Each move is thus reversible for the uniform law.
pub(super) fn redraw_cells(
    graph: &mut Links<'_>,
    ends: &[Vec<u32>; 2],
    choices: &mut (impl Choices + ?Sized),
) {
    let (links, is_full) = (graph.links.len(), graph.pairs.allows_all());
    let longest = if is_full { 2 } else { ends[0].len().max(2) };
    let (mut cycle, mut slopes): (Vec<[u32; 2]>, Vec<(Edge, i64)>) = (Vec::new(), Vec::new());
    let mut filled: Vec<Edge> = graph.links.iter().map(|&link| graph.cell(link)).collect();
    // In a tiny table with barred cells, few of the cycles are of any use.
    let fewest = if is_full { 0 } else { 200 };
    for _ in 0..links.min(4 * ends[0].len() * ends[1].len()).max(fewest) {
        let length = (2..longest).find(|_| choices.below(4) > 0).unwrap_or(longest);
        let evenly = choices.below(2) == 0;
        let mut end = |side: usize| match evenly {
            true => ends[side][choices.below(ends[side].len())],
            false => <[u32; 2]>::from(graph.links[choices.below(links)])
                [if graph.arcs == 0 { choices.below(2) } else { side }],
        };
        cycle.clear();
        cycle.extend((0..length).map(|_| [end(0), end(1)]));
        // A cell may come twice, and then changes twice as fast, or not at all.
        slopes.clear();
        for (at, &[from, to]) in cycle.iter().enumerate() {
            for (cell, slope) in
                [(graph.cell((from, to)), -1), (graph.cell((from, cycle[(at + 1) % length][1])), 1)]
            {
                match slopes.iter_mut().find(|other| other.0 == cell) {
                    Some(same) => same.1 += slope,
                    None => slopes.push((cell, slope)),
                }
            }
        }
        slopes.retain(|&(_, slope)| slope != 0);
        if !slopes.iter().all(|&(cell, _)| graph.pairs.allows(cell)) {
            continue;
        }
        let [forward, back] = [-1, 1].map(|sign| {
            let falling = slopes.iter().filter(|(_, slope)| slope.signum() == sign);
            falling.map(|&(cell, slope)| i64::from(graph.counts.of(cell)) / slope.abs()).min().unwrap_or(0)
        });
        let moved = choices.below((forward + back + 1) as usize) as i64 - back;
        for &(cell, slope) in slopes.iter().filter(|_| moved != 0) {
            let change = (slope * moved) as i32;
            if graph.counts.change(cell, change) == change as u32 {
                filled.push(cell);
            }
        }
    }
    let copies = |cell: Edge| std::iter::repeat_n(cell, graph.counts.of(cell) as usize);
    graph.links = distinct(filled).into_iter().flat_map(copies).collect();
}
