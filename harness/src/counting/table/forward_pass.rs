//! The forward pass: every census that can occur, and the moves between them.
//!
//! One sender at a time gives away all its edges, to one class at a time, from the least class up.
//! Memoising after each class, and not only after each sender, makes the number of moves from a
//! state the size of one class instead of a product over all classes.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::degree_classes::{FINISHED, Group, Layout};
use super::pruning::{Pruner, Turn};
use crate::work_budget::Meter;
use crate::{Error, Kind};

/// The question put at a state: how many of a class's members does the sender join?
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Question {
    pub class: u32,
    pub size: u32,
    pub least: u32,
    pub most: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct State {
    pub question: u32,
    /// Where the states that follow the answers `least..=most` are listed.
    pub first_move: u32,
}

/// The states in topological order, from the empty graph on. The finished graph is the state one
/// past the last.
#[derive(Debug, Default)]
pub(super) struct Lattice {
    pub questions: Vec<Question>,
    pub states: Vec<State>,
    pub moves: Vec<u32>,
}

impl Lattice {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.questions) + size_of_val(&*self.states) + size_of_val(&*self.moves)
    }

    /// The states that follow `state`, from the least answer up.
    #[inline]
    pub(super) fn successors(&self, state: State) -> &[u32] {
        let Question { least, most, .. } = self.questions[state.question as usize];
        &self.moves[state.first_move as usize..][..=(most - least) as usize]
    }
}

/// Builds the lattice. The first sender comes from the class `first`, if one is given.
pub(super) fn explore(layout: &Layout, first: Option<u32>, meter: &mut Meter) -> Result<Lattice, Error> {
    match layout.words() {
        ..=2 => Explorer::new(layout).run([0; 2], first, meter),
        3..=4 => Explorer::new(layout).run([0; 4], first, meter),
        words => Explorer::new(layout).run(vec![0; words], first, meter),
    }
}

/// The edges that will remain when the present sender is done, and the class that it serves next.
/// Every move leads to a later stage, so a stage's keys are dropped once it has been expanded.
type Stage = (Reverse<u32>, u32);
/// In place of a class: the sender is done, and the next is not yet chosen.
const BETWEEN_SENDERS: u32 = u32::MAX;

/// Smaller stages say too little about what is to come.
const LEAST_TO_FORESEE: usize = 4_096;

/// The states found for one stage, with the numbers under which they were found.
struct Waiting<K> {
    numbers: FxHashMap<K, u32>,
    keys: Vec<(K, u32)>,
}

struct Explorer<'a, K> {
    layout: &'a Layout,
    lattice: Lattice,
    stages: BTreeMap<Stage, Waiting<K>>,
    waiting: usize,
    /// The place in the lattice of each state, in the order in which they were found.
    places: Vec<u32>,
    questions: FxHashMap<Question, u32>,
    census: Vec<Group>,
    pruner: Pruner,
}

impl<'a, K: AsMut<[u64]> + Clone + Eq + Hash> Explorer<'a, K> {
    fn new(layout: &'a Layout) -> Self {
        Self {
            layout,
            lattice: Lattice::default(),
            stages: BTreeMap::new(),
            waiting: 0,
            places: Vec::new(),
            questions: FxHashMap::default(),
            census: Vec::new(),
            pruner: Pruner::default(),
        }
    }

    fn run(mut self, mut key: K, mut first: Option<u32>, meter: &mut Meter) -> Result<Lattice, Error> {
        for &class in &self.layout.start {
            self.layout.class(class).size.add(key.as_mut(), 1);
        }
        // A waiting key is held twice, in containers that are on average two thirds full.
        let words = key.as_mut().len();
        let waiting_bytes = 24 * (words + if words > 4 { 4 } else { 1 });
        self.find((Reverse(self.layout.edges), BETWEEN_SENDERS), key);
        while let Some((stage, Waiting { keys, numbers })) = self.stages.pop_first() {
            drop(numbers);
            let expanded = keys.len();
            meter.foresee(self.work_ahead(stage, expanded, meter.work), 0)?;
            for (key, number) in keys {
                self.places[number as usize] = self.lattice.states.len() as u32;
                if stage == (Reverse(0), BETWEEN_SENDERS) {
                    break;
                }
                let (question, turn) = self.ask(stage, key, first.take());
                let moves = (question.most - question.least + 1) as usize;
                let work = self.census.len() + std::mem::take(&mut self.pruner.work) + moves * (8 + words);
                let held = self.lattice.bytes() + 4 * self.places.len();
                meter.charge(work, held + (self.waiting + moves) * waiting_bytes)?;
                meter.index(self.lattice.moves.len() + moves + 1)?;
                self.answer(question, turn);
            }
            self.waiting -= expanded;
        }
        for state in &mut self.lattice.moves {
            *state = self.places[*state as usize];
        }
        Ok(self.lattice)
    }

    /// A low estimate of the work still to come, with which a hopeless space is refused early.
    ///
    /// Stages grow until about half of the edges are placed, and a sender takes one stage for each
    /// class. Only a quarter of those stages are counted, and none after halfway.
    fn work_ahead(&self, (Reverse(remaining), _): Stage, states: usize, work: u64) -> usize {
        if states < LEAST_TO_FORESEE {
            return 0;
        }
        let classes = self.census.iter().filter(|group| group.left.into > 0).count();
        let stages = self.layout.turns_to_halfway(remaining) * classes / 4;
        states.saturating_mul(stages).saturating_mul(work as usize / self.lattice.states.len())
    }

    /// Works out the question of a state, choosing a new sender if one is due.
    fn ask(
        &mut self,
        (Reverse(mut remaining), class): Stage,
        mut key: K,
        first: Option<u32>,
    ) -> (Question, Sending<K>) {
        let layout = self.layout;
        let undirected = layout.kind == Kind::Undirected;
        let mut landing = layout.landing.get(key.as_mut());
        layout.landing.subtract(key.as_mut(), landing);
        layout.unpack(key.as_mut(), &mut self.census);
        let (need, at);
        if class == BETWEEN_SENDERS {
            let senders =
                self.census.iter_mut().filter(|group| first.is_none_or(|first| first == group.class));
            let sender = senders.max_by_key(|group| layout.priority(group.class)).expect("an edge remains");
            sender.size -= 1;
            layout.class(sender.class).size.subtract(key.as_mut(), 1);
            (need, landing) = (sender.left.out, layout.class(sender.class).after_sending);
            remaining -= need;
            self.census.retain(|group| group.size > 0);
            at = self.census.partition_point(|group| group.left.into == 0);
        } else {
            let stubs: u32 = self.census.iter().map(|group| group.left.into * group.size).sum();
            need = stubs + layout.class(landing).left.into - (remaining << u32::from(undirected));
            at = self.census.partition_point(|group| group.class < class);
        }
        let own = layout.class(landing).left.into;
        let (least, most) = self.pruner.shares(&Turn { census: &self.census, at, need, own, undirected });
        let Group { class, size, .. } = self.census[at];
        let next = self.census.get(at + 1).map_or(FINISHED, |group| group.class);
        (Question { class, size, least, most }, Sending { key, remaining, need, landing, next })
    }

    /// Records a state, and finds the state that follows each answer.
    fn answer(&mut self, question: Question, turn: Sending<K>) {
        let (layout, lattice) = (self.layout, &mut self.lattice);
        let number = *self.questions.entry(question).or_insert_with(|| {
            lattice.questions.push(question);
            lattice.questions.len() as u32 - 1
        });
        lattice.states.push(State { question: number, first_move: lattice.moves.len() as u32 });
        let class = layout.class(question.class);
        for share in question.least..=question.most {
            let mut key = turn.key.clone();
            class.size.subtract(key.as_mut(), share);
            layout.class(class.after_receiving).size.add(key.as_mut(), share);
            let next = if share == turn.need {
                layout.class(turn.landing).size.add(key.as_mut(), 1);
                BETWEEN_SENDERS
            } else {
                layout.landing.add(key.as_mut(), turn.landing);
                turn.next
            };
            let found = self.find((Reverse(turn.remaining), next), key);
            self.lattice.moves.push(found);
        }
    }

    fn find(&mut self, stage: Stage, key: K) -> u32 {
        let empty = || Waiting { numbers: FxHashMap::default(), keys: Vec::new() };
        let Waiting { numbers, keys } = self.stages.entry(stage).or_insert_with(empty);
        match numbers.entry(key) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let number = self.places.len() as u32;
                self.places.push(0);
                self.waiting += 1;
                keys.push((new.key().clone(), number));
                *new.insert(number)
            }
        }
    }
}

/// What the states that follow a question have in common.
struct Sending<K> {
    /// The census without the sender.
    key: K,
    remaining: u32,
    need: u32,
    landing: u32,
    /// The class to be served after this one.
    next: u32,
}
