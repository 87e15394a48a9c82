//! Graphicality pruning: how many edges a sender can give to a class and still leave a graph.

use super::degree_classes::{Group, Left};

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
    /// In-degrees, and how many nodes have each.
    receivers: Vec<(u32, u32)>,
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
        self.receivers.clear();
        self.senders.clear();
        let mut add = |left: Left, size: u32| {
            if left.into > 0 && size > 0 {
                self.receivers.push((left.into, size));
            }
            if left.out > 0 && size > 0 {
                self.senders.push((left, size));
            }
        };
        add(Left { into: turn.own, out: 0 }, 1);
        let (done, open) = turn.census.split_at(turn.at);
        let mut rest = turn.need - share;
        for (at, &Group { left, size, .. }) in open.iter().enumerate().rev() {
            let served = if at == 0 { share } else { rest.min(size) };
            rest = rest.saturating_sub(size);
            add(left, size - served);
            add(Left { into: left.into - 1, out: left.out - u32::from(turn.undirected) }, served);
        }
        done.iter().rev().for_each(|group| add(group.left, group.size));
        self.is_graphical(turn.own.max(open[open.len() - 1].left.into))
    }

    /// The Fulkerson–Chen–Anstee inequalities, which here include those of Gale and Ryser and of
    /// Erdős and Gallai. They need checking only where the out-degree drops (Berger, 2014).
    /// They hold trivially for more senders than the `greatest` in-degree.
    fn is_graphical(&mut self, greatest: u32) -> bool {
        self.senders.sort_unstable_by_key(|(left, _)| std::cmp::Reverse(left.out));
        self.work += self.receivers.len() + self.senders.len();
        let (mut k, mut needed, mut looped) = (0, 0, false);
        for (at, &(left, size)) in self.senders.iter().enumerate() {
            (k, needed, looped) = (k + size, needed + size * left.out, looped || left.into > 0);
            if k > greatest {
                break;
            }
            if self.senders.get(at + 1).is_some_and(|(next, _)| next.out == left.out) {
                continue;
            }
            let leaders = if looped { &self.senders[..=at] } else { &[] };
            self.work += (self.receivers.len() + leaders.len()) / 4;
            let room: u32 = self.receivers.iter().map(|&(into, size)| into.min(k) * size).sum();
            let loops: u32 = leaders.iter().map(|&(left, size)| u32::from(left.into >= k) * size).sum();
            if needed + loops > room {
                return false;
            }
        }
        true
    }
}
