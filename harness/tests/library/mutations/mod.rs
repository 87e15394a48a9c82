//! A mutation suite for the audit: generators as people write them in C++, each with one slip, and the
//! same generators without any. They share no code with the built-in samplers.
//!
//! Every slip gives a wrong law or a wrong graph at some size. A slip that is harmless, such as picking the
//! edges of a swap unevenly, has no place here.

mod curveball;
mod dags;
mod gnm;
mod gnp;
mod harm;
mod pairing;
mod random;
mod rewiring;
mod switching;
mod tables;
mod trees;

use fairdraw::{
    Audit, AuditReport, Batch, Battery, DEFAULT_ALPHA, Edge, Family, Kind, Promise, Rng, Sampler,
    SamplerError, Space,
};
use random::{Random, Source};

/// The sort of mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Method,
    OffByOne,
    WordSize,
    RoundParameter,
    Shape,
    Approximation,
    Cap,
}

impl Class {
    pub fn name(self) -> &'static str {
        match self {
            Self::Method => "a wrong method",
            Self::OffByOne => "off by one",
            Self::WordSize => "a word too small",
            Self::RoundParameter => "right only for round parameters",
            Self::Shape => "wrong only on an odd shape",
            Self::Approximation => "an approximation",
            Self::Cap => "a cap on work",
        }
    }
}

type Draw = dyn Fn(&Space, &mut Rng) -> Vec<Edge> + Send + Sync;

/// A generator, with one slip or none.
pub struct Mutant {
    pub generator: &'static str,
    /// The mistake and its sort; `None` for a control.
    pub slip: Option<(&'static str, Class)>,
    pub family: Family,
    /// A slip is audited on one kind only, which makes it harder to catch.
    pub kind: Option<Kind>,
    takes: fn(&Space) -> bool,
    draw: Box<Draw>,
}

impl Mutant {
    /// The audit that the command runs by default on its family.
    pub fn audit(&self) -> Audit {
        let audit = Audit::new().battery(Battery::Standard).family(self.family);
        self.kind.into_iter().fold(audit, |audit, kind| audit.kinds(&[kind]))
    }

    /// How much its slip matters, if the default audit may miss it.
    pub fn harm(&self) -> Option<&'static str> {
        let is_it =
            |row: &&(&str, &str, _)| (row.0, Some(row.1)) == (self.generator, self.slip.map(|slip| slip.0));
        harm::HARM.iter().find(is_it).map(|row| row.2)
    }

    /// Its default audit. To save time the small spaces go first, at a lower level than they have in the whole.
    pub fn run(&self, seed: u64) -> AuditReport {
        let audit = self.audit().seed(seed);
        let small =
            self.slip.map(|_| audit.clone().max_nodes(60).alpha(DEFAULT_ALPHA / 10.0).run(self).unwrap());
        small.filter(|report| report.verdict.is_failure()).unwrap_or_else(|| audit.run(self).unwrap())
    }
}

impl Sampler for Mutant {
    fn name(&self) -> String {
        format!("{}: {}", self.generator, self.slip.map_or("no slip", |slip| slip.0))
    }

    fn promise(&self, kind: Kind) -> Promise {
        if kind == Kind::Mutual { Promise::Reachable } else { Promise::Uniform }
    }

    fn accepts(&self, space: &Space) -> bool {
        space.family() == self.family && (self.takes)(space)
    }

    fn sample(&self, space: &Space, rng: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        while batch.remaining() > 0 {
            batch.push(&(self.draw)(space, rng));
        }
        Ok(())
    }
}

/// One method of drawing, with room for the slips `S`, of which the default is none.
struct Generator<S: 'static> {
    name: &'static str,
    family: Family,
    takes: fn(&Space) -> bool,
    draw: fn(&Space, &mut Random, S) -> Vec<Edge>,
    slips: &'static [(Class, Kind, Source, S, &'static str)],
}

impl<S: Copy + Default + Send + Sync> Generator<S> {
    /// The control, and then each slip.
    fn mutants(&self) -> impl Iterator<Item = Mutant> {
        let mutant = |slip, kind, source, variant| {
            let draw = self.draw;
            let draw =
                move |space: &Space, rng: &mut Rng| draw(space, &mut Random::new(source, rng), variant);
            Mutant {
                generator: self.name,
                slip,
                family: self.family,
                kind,
                takes: self.takes,
                draw: Box::new(draw),
            }
        };
        let slips = self.slips.iter();
        std::iter::once(mutant(None, None, Source::Sound, S::default())).chain(slips.map(
            move |&(class, kind, source, slip, name)| mutant(Some((name, class)), Some(kind), source, slip),
        ))
    }
}

pub fn all() -> Vec<Mutant> {
    let mut all = Vec::new();
    all.extend(switching::SWITCHING.mutants());
    all.extend(curveball::CURVEBALL.mutants());
    all.extend(pairing::GENERATORS.iter().flat_map(Generator::mutants));
    all.extend(rewiring::GENERATORS.iter().flat_map(Generator::mutants));
    all.extend(tables::TABLES.mutants());
    all.extend(gnm::GENERATORS.iter().flat_map(Generator::mutants));
    all.extend(gnp::GENERATORS.iter().flat_map(Generator::mutants));
    all.extend(trees::GENERATORS.iter().flat_map(Generator::mutants));
    all.extend(dags::LAYERS.mutants());
    all
}
