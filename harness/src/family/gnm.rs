//! G(n,m): the graphs with a given number of edges.

use num_bigint::BigUint;

use super::chance::subset;
use super::{Drawer, Entry, Family, Model, Pairs, Parameters, Rules, Written, binomial, spec};
use crate::exact::Meter;
use crate::{Choices, Edge, Error};

pub(super) const ENTRY: Entry = Entry { name: "gnm", read: Some(read) };

#[derive(Clone)]
struct Gnm {
    pairs: Pairs,
    edges: u64,
}

fn read(written: Written<'_>) -> Result<Rules, Error> {
    if written.options.stubs && !written.options.multi {
        return Err(spec::wrong("in a gnm space, `+stubs` needs `+multi`"));
    }
    let (pairs, edges) = written.sides("gnm:NODES,EDGES or gnm:ROWS/COLUMNS,EDGES")?;
    Ok(Rules::new(Gnm { pairs, edges: spec::edges(&edges)? }))
}

impl Gnm {
    /// A graph is a set of as many of these places as it has edges. With repeats, the other places
    /// are the bars between one pair and the next.
    fn places(&self) -> u64 {
        self.pairs.len() + if self.pairs.options.multi { self.edges.saturating_sub(1) } else { 0 }
    }

    fn graph(&self, places: &[u64]) -> Vec<Edge> {
        let stride = u64::from(self.pairs.options.multi);
        places.iter().zip(0..).map(|(place, earlier)| self.pairs.nth(place - stride * earlier)).collect()
    }

    /// An edge whose two ends are independent, given that it is allowed.
    fn independent_edge(&self, choices: &mut dyn Choices) -> Edge {
        choices.retry(|choices| {
            let edge = self.pairs.nth(choices.below(self.pairs.len() as usize) as u64);
            choices.chance(self.pairs.ln_pairings(&[edge]).exp()).then_some(edge)
        })
    }
}

impl Model for Gnm {
    fn family(&self) -> Family {
        Family::Gnm
    }

    fn head(&self) -> String {
        format!("gnm:{},{}{}", self.pairs.sides(), self.edges, self.pairs.direction())
    }

    fn pairs(&self) -> &Pairs {
        &self.pairs
    }

    fn parameters(&self) -> Parameters<'_> {
        Parameters { edges: Some(self.edges), ..Parameters::default() }
    }

    fn start(&self) -> Result<Vec<Edge>, Error> {
        let (edges, pairs) = (self.edges, self.pairs.len());
        if edges > self.places() {
            return Err(Error::NotGraphical(format!("{edges} edges do not fit on {pairs} pairs of nodes")));
        }
        Ok((0..edges).map(|place| self.pairs.nth(place % pairs)).collect())
    }

    fn count(&self, meter: &mut Meter) -> Result<BigUint, Error> {
        binomial(self.places(), self.edges, meter)
    }

    fn list(&self, _: &mut Meter, visit: &mut dyn FnMut(&[Edge])) -> Result<(), Error> {
        let mut places: Vec<u64> = (0..self.edges).collect();
        let slack = self.places() - self.edges;
        loop {
            visit(&self.graph(&places));
            let Some(at) = (0..places.len()).rfind(|&at| places[at] < slack + at as u64) else {
                return Ok(());
            };
            let first = places[at] + 1;
            places[at..].iter_mut().zip(first..).for_each(|(place, next)| *place = next);
        }
    }

    fn drawer(&self, _: &mut Meter) -> Result<Drawer, Error> {
        let gnm = self.clone();
        Ok(Box::new(move |choices| match gnm.pairs.options.stubs {
            true => (0..gnm.edges).map(|_| gnm.independent_edge(choices)).collect(),
            false => gnm.graph(&subset(gnm.places(), gnm.edges, choices)),
        }))
    }
}
