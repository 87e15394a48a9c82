//! Runs a piece of code once for every sequence of answers that its choices can get.
//!
//! The sequences form a tree, which is searched depth first: each run repeats the answers of the
//! last up to the deepest choice that has an untried answer.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::Choices;
use crate::error::panic_message;
use crate::stats::KahanSum;

/// A run that asks for another choice when it is less likely than this, about 2^-80, is cut off.
const NEGLIGIBLE: f64 = 1e-24;
/// So many runs may be cut off, which keeps their total probability far below rounding error.
const MAX_CUTS: u32 = 1_000;
/// A run with more choices than this is taken to be endless.
const MAX_CHOICES: usize = 100_000;
/// The most ways in which one attempt of a `retry` may succeed; all are held in memory.
const MAX_SUCCESSES: usize = 4_000_000;
/// Once 1/FORESIGHT of the work is spent, a search on course for twice the whole is given up.
const FORESIGHT: usize = 64;
/// The deepest nesting of `retry`.
const MAX_NESTING: u32 = 32;

/// Why the search ended early.
#[derive(Debug)]
pub(super) enum Abort {
    OutOfWork,
    /// The choices go on and on.
    Endless,
    /// No attempt of a retry can succeed.
    Stuck,
    /// The same answers led to another question.
    Unrepeatable,
    Panicked {
        message: String,
        answers: Vec<usize>,
    },
    Outside {
        reason: String,
        answers: Vec<usize>,
    },
}

/// Unwinds a run that has become negligible.
struct Cut;

#[derive(PartialEq)]
enum Question {
    Below(usize),
    /// The bits of the probability.
    Chance(u64),
    /// The answers that make an attempt succeed, with their probabilities given success.
    Retry(Vec<(Vec<usize>, f64)>),
}

impl Question {
    fn answers(&self) -> usize {
        match self {
            Self::Below(n) => *n,
            Self::Chance(_) => 2,
            Self::Retry(successes) => successes.len(),
        }
    }
}

/// A source of choices that gives every sequence of answers in turn.
#[derive(Default)]
pub(super) struct Replay {
    /// The questions of the last run, and the answer that each is to get.
    path: Vec<(Question, usize)>,
    depth: usize,
    /// The answers of this run so far, and their probability.
    pub answers: Vec<usize>,
    pub probability: f64,
    /// Answers already settled by a retry, last first.
    settled: Vec<usize>,
    nesting: u32,
    cuts: u32,
    /// The probability of the runs that were cut off.
    pub cut_off: f64,
    pub work: usize,
    work_per_run: usize,
    max_work: usize,
}

impl Replay {
    /// Searches the whole tree of `run`, each run of which costs `work_per_run` besides its choices.
    pub(super) fn explore(
        work_per_run: usize,
        max_work: usize,
        run: impl FnMut(&mut Self) -> Result<(), Abort>,
    ) -> Result<Self, Abort> {
        Self { work_per_run, max_work, ..Self::default() }.search(run)
    }

    fn search(mut self, mut run: impl FnMut(&mut Self) -> Result<(), Abort>) -> Result<Self, Abort> {
        loop {
            (self.depth, self.probability) = (0, 1.0);
            self.answers.clear();
            match catch_unwind(AssertUnwindSafe(|| run(&mut self))) {
                Ok(result) => result?,
                Err(panic) if panic.is::<Cut>() => {
                    (self.cuts, self.cut_off) = (self.cuts + 1, self.cut_off + self.probability);
                }
                Err(panic) => return Err(self.blame(panic)),
            }
            self.work += self.work_per_run + self.answers.len();
            if self.depth < self.path.len() || !self.settled.is_empty() {
                return Err(Abort::Unrepeatable);
            } else if self.cuts > MAX_CUTS || self.cut_off > 1e-18 {
                return Err(Abort::Endless);
            } else if self.work > self.max_work {
                return Err(Abort::OutOfWork);
            }
            while self.path.pop_if(|(question, answer)| *answer + 1 == question.answers()).is_some() {}
            match self.path.last_mut() {
                Some((_, answer)) => *answer += 1,
                None => return Ok(self),
            }
            if self.work > (self.max_work / FORESIGHT).max(1 << 20)
                && self.progress() * ((2 * FORESIGHT) as f64) < 1.0
            {
                return Err(Abort::OutOfWork);
            }
        }
    }

    /// The share of the tree that has been searched, if all answers to a question lead equally far.
    fn progress(&self) -> f64 {
        let deepest_first = self.path.iter().rev();
        deepest_first
            .fold(0.0, |share, (question, answer)| (*answer as f64 + share) / question.answers() as f64)
    }

    fn blame(self, panic: Box<dyn std::any::Any + Send>) -> Abort {
        match panic.downcast::<Abort>() {
            Ok(stop) => *stop,
            Err(panic) => Abort::Panicked { message: panic_message(&*panic).into(), answers: self.answers },
        }
    }

    /// Abandons the run if it has gone on too long. Unwinding this way prints nothing.
    fn check_length(&self) {
        if self.answers.len() > MAX_CHOICES || self.nesting > MAX_NESTING {
            stop(Abort::Endless);
        }
        if self.probability < NEGLIGIBLE {
            resume_unwind(Box::new(Cut));
        }
    }

    /// The answer to a question, given the probability of each answer.
    #[inline]
    fn ask(&mut self, question: Question, probability: impl Fn(usize) -> f64) -> usize {
        let answer = self.settled.pop().unwrap_or_else(|| {
            self.check_length();
            if question.answers() > self.max_work / self.work_per_run {
                stop(Abort::OutOfWork);
            }
            match self.path.get(self.depth) {
                Some((asked, _)) if *asked != question => stop(Abort::Unrepeatable),
                Some(_) => {}
                None => self.path.push((question, 0)),
            }
            let answer = self.path[self.depth].1;
            self.depth += 1;
            self.probability *= probability(answer);
            answer
        });
        self.answers.push(answer);
        answer
    }

    /// Searches the tree of one attempt, and keeps the runs that succeed.
    fn successes(&mut self, attempt: &dyn Fn(&mut dyn Choices) -> bool) -> Vec<(Vec<usize>, f64)> {
        let mut successes = Vec::new();
        let (max_work, nesting) = (self.max_work.saturating_sub(self.work), self.nesting + 1);
        let inner = Self { work_per_run: self.work_per_run, max_work, nesting, ..Self::default() };
        let inner = inner.search(|inner| {
            if attempt(inner) {
                successes.push((inner.answers.clone(), inner.probability));
            }
            if successes.len() > MAX_SUCCESSES { Err(Abort::Endless) } else { Ok(()) }
        });
        let inner = inner.unwrap_or_else(|reason| stop(reason));
        if successes.is_empty() {
            stop(Abort::Stuck);
        }
        let success = KahanSum::of(successes.iter().map(|&(_, probability)| probability));
        successes.iter_mut().for_each(|(_, probability)| *probability /= success);
        self.work += inner.work;
        self.cut_off += self.probability * inner.cut_off / success;
        successes
    }
}

fn stop(reason: Abort) -> ! {
    resume_unwind(Box::new(reason))
}

impl Choices for Replay {
    fn below(&mut self, n: usize) -> usize {
        assert!(n > 0, "cannot choose among 0 things");
        self.ask(Question::Below(n), |_| 1.0 / n as f64)
    }

    fn chance(&mut self, p: f64) -> bool {
        if p > 0.0 && p < 1.0 {
            return self.ask(Question::Chance(p.to_bits()), |answer| [1.0 - p, p][answer]) == 1;
        }
        // Still a choice, so that a loop on a certainty is seen to be endless.
        self.below(1);
        p >= 1.0
    }

    fn foresee(&mut self, attempt: &dyn Fn(&mut dyn Choices) -> bool) {
        if !self.settled.is_empty() {
            return;
        }
        self.check_length();
        if self.depth == self.path.len() {
            let successes = self.successes(attempt);
            self.path.push((Question::Retry(successes), 0));
        }
        let (Question::Retry(successes), answer) = &self.path[self.depth] else { stop(Abort::Unrepeatable) };
        let (answers, probability) = &successes[*answer];
        self.settled.extend(answers.iter().rev());
        self.probability *= probability;
        self.depth += 1;
    }
}

/// Each outcome of some code, with its probability, once for every sequence of answers.
#[cfg(test)]
pub(crate) fn outcomes<T>(mut code: impl FnMut(&mut dyn Choices) -> T) -> Vec<(T, f64)> {
    let mut outcomes = Vec::new();
    let replay = Replay::explore(1, usize::MAX, |replay| {
        outcomes.push((code(replay), replay.probability));
        Ok(())
    });
    assert_eq!(replay.unwrap().cut_off, 0.0);
    outcomes
}
