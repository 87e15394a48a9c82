//! Graphicality pruning: how many edges a sender can give to a class and still leave a graph.

use super::layout::{Group, Left};

/// A sender part of the way through its edges.
pub(super) struct Turn<'a> {
    /// All other nodes, in ascending order.
    pub census: &'a [Group],
    /// The group to be served now; those before it have had their share.
    pub at: usize,
    /// The edges that the sender has left.
    pub need: u32,
    /// The sender's own stubs in.
    pub own: u32,
    pub undirected: bool,
}

/// Scratch space for the test, and the work that it has done.
#[derive(Default)]
pub(super) struct Pruner {
    nodes: Vec<(Left, u32)>,
    senders: Vec<(Left, u32)>,
    pub work: usize,
}

impl Pruner {
    /// The least and the greatest share of the group, for a turn that can be completed.
    ///
    /// Moving an edge to a greater node never spoils a completion (Erdős, Miklós and Toroczkai,
    /// 2010). So the least share works, and the shares that work are an interval.
    pub(super) fn shares(&mut self, turn: &Turn<'_>) -> (u32, u32) {
        let above: u32 = turn.census[turn.at + 1..].iter().map(|group| group.size).sum();
        let least = turn.need.saturating_sub(above);
        let (mut works, mut greatest) = (least, turn.need.min(turn.census[turn.at].size));
        // Most often nothing is pruned, so the first probe is at the top.
        let mut probe = greatest;
        while works < greatest {
            if self.can_complete(turn, probe) {
                works = probe;
            } else {
                greatest = probe - 1;
            }
            probe = (works + greatest).div_ceil(2);
        }
        (least, greatest)
    }

    /// Whether a graph remains after `share` edges go to the group and the rest to the greatest nodes.
    fn can_complete(&mut self, turn: &Turn<'_>, share: u32) -> bool {
        self.nodes.clear();
        self.nodes.push((Left { into: turn.own, out: 0 }, 1));
        let mut rest = turn.need - share;
        for (at, &Group { left, size, .. }) in turn.census.iter().enumerate().rev() {
            let served = if at == turn.at { share } else { rest.min(size) };
            rest = rest.saturating_sub(size);
            if served < size {
                self.nodes.push((left, size - served));
            }
            if served > 0 {
                let out = left.out - u32::from(turn.undirected);
                self.nodes.push((Left { into: left.into - 1, out }, served));
            }
        }
        self.is_graphical()
    }

    /// The Fulkerson–Chen–Anstee inequalities, which here include those of Gale and Ryser and of
    /// Erdős and Gallai. They need checking only where the out-degree drops (Berger, 2014).
    fn is_graphical(&mut self) -> bool {
        self.senders.clear();
        self.senders.extend(self.nodes.iter().filter(|(left, _)| left.out > 0));
        self.senders.sort_unstable_by_key(|(left, _)| std::cmp::Reverse(left.out));
        self.nodes.retain(|(left, _)| left.into > 0);
        self.work += self.nodes.len() + self.senders.len();
        let greatest = self.nodes.iter().map(|(left, _)| left.into).max().unwrap_or(0);
        let (mut k, mut needed, mut leaders) = (0, 0, 0);
        for run in self.senders.chunk_by(|a, b| a.0.out == b.0.out) {
            let size: u32 = run.iter().map(|&(_, size)| size).sum();
            (k, needed, leaders) = (k + size, needed + size * run[0].0.out, leaders + run.len());
            if k > greatest {
                break;
            }
            self.work += (self.nodes.len() + leaders) / 4;
            let room: u32 = self.nodes.iter().map(|&(left, size)| left.into.min(k) * size).sum();
            let loops = self.senders[..leaders].iter().filter(|(left, _)| left.into >= k);
            if needed + loops.map(|&(_, size)| size).sum::<u32>() > room {
                return false;
            }
        }
        true
    }
}
