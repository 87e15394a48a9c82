//! Which labelled nodes are in each class, as a graph is built along a path of the lattice.

use super::degree_classes::Layout;

/// The members of a class are in an order that depends only on the edges placed so far, so ranking
/// and unranking see the same one.
pub(super) struct ClassMembers<'a> {
    layout: &'a Layout,
    members: Vec<Vec<u32>>,
    /// The class of each node, and its place among the members.
    seats: Vec<(u32, u32)>,
    /// The classes that can send, by descending priority. Those that cannot refill are dropped.
    senders: &'a [u32],
    /// The present sender, which is in no class, and the edges that it has left.
    sender: u32,
    need: u32,
}

impl<'a> ClassMembers<'a> {
    pub(super) fn new(layout: &'a Layout, senders: &'a [u32]) -> Self {
        let (members, seats) = (vec![Vec::new(); layout.classes.len()], vec![(0, 0); layout.start.len()]);
        let mut members = Self { layout, members, seats, senders, sender: 0, need: 0 };
        for (node, &class) in (0..).zip(&layout.start) {
            members.seat(node, class);
        }
        members
    }

    fn seat(&mut self, node: u32, class: u32) {
        let members = &mut self.members[class as usize];
        self.seats[node as usize] = (class, members.len() as u32);
        members.push(node);
    }

    /// Chooses the next sender, if the last one is done. An edge must remain.
    pub(super) fn next_sender(&mut self) -> Option<u32> {
        if self.need > 0 {
            return None;
        }
        // Nodes only ever move to a class of lower priority.
        self.sender = loop {
            match self.members[self.senders[0] as usize].pop() {
                Some(node) => break node,
                None => self.senders = &self.senders[1..],
            }
        };
        self.need = self.layout.class(self.senders[0]).left.out;
        Some(self.sender)
    }

    /// The class of a node, and its place there.
    pub(super) fn seat_of(&self, node: u32) -> (u32, u32) {
        self.seats[node as usize]
    }

    /// Joins the sender to the members of `class` at the ascending `places`.
    pub(super) fn serve(&mut self, class: u32, places: &[u32], mut join: impl FnMut(u32, u32)) {
        for &place in places.iter().rev() {
            let members = &mut self.members[class as usize];
            let node = members.swap_remove(place as usize);
            if let Some(&moved) = members.get(place as usize) {
                self.seats[moved as usize].1 = place;
            }
            self.seat(node, self.layout.class(class).after_receiving);
            join(self.sender, node);
        }
        self.need -= places.len() as u32;
        if self.need == 0 {
            self.seat(self.sender, self.layout.class(self.senders[0]).after_sending);
        }
    }
}
