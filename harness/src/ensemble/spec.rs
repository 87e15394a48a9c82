//! The written form of a space of any family, such as `gnm:5,4+directed+loops`.

use super::{Family, Options, Pairs, SharedEnsemble, with_degrees};
use crate::degrees::spec::named;
use crate::degrees::{MAX_EDGES, MAX_NODES, shorten, too_many};
use crate::{Edge, Error, Kind};

pub(super) type Reader = fn(ParsedSpec<'_>) -> Result<SharedEnsemble, Error>;

/// A spec, taken apart.
pub(crate) struct ParsedSpec<'a> {
    /// What stands between the colon and the options.
    pub body: &'a str,
    pub directed: bool,
    pub options: Options,
}

/// Whether `text` is meant as a spec or the name of a space, rather than as a file.
pub(crate) fn is_spec(text: &str) -> bool {
    let is_start = |word: &str| word.parse::<Kind>().is_ok() || reader(word).is_some();
    named(text.split('+').next().unwrap_or(text)).is_some()
        || text.split_once(':').is_some_and(|(word, _)| is_start(word))
}

fn reader(word: &str) -> Option<Reader> {
    word.parse::<Family>().ok()?.info().read
}

/// Reads a spec, with some more edges forbidden.
pub(crate) fn read(spec: &str, forbid: &[Edge]) -> Result<SharedEnsemble, Error> {
    let parts = || {
        let mut parts = spec.split('+');
        let head = parts.next().unwrap_or(spec);
        let (word, body) = head.split_once(':').unwrap_or((head, ""));
        let mut written = ParsedSpec { body, directed: false, options: Options::default() };
        written.options.forbid.extend(forbid);
        parts.try_for_each(|option| written.add(option))?;
        match reader(word) {
            Some(read) => read(written),
            None if written.directed => Err(wrong("`+directed` is for gnm and gnp; write directed:OUT/IN")),
            None => with_degrees(head.parse()?, written.options),
        }
    };
    parts().map_err(|error| match error {
        Error::Setting(cause) => Error::Spec { spec: shorten(spec), cause },
        other => other,
    })
}

pub(super) fn wrong(cause: impl Into<String>) -> Error {
    Error::Setting(cause.into())
}

/// Says what stood in the place of what was expected.
pub(super) fn unexpected(expected: &str, found: &str) -> Error {
    match found.trim() {
        "" => wrong(format!("expected {expected}; found nothing")),
        found => wrong(format!("expected {expected}; found `{}`", shorten(found))),
    }
}

impl ParsedSpec<'_> {
    fn add(&mut self, option: &str) -> Result<(), Error> {
        let (name, value) =
            option.split_once('=').map_or((option, None), |(name, value)| (name, Some(value)));
        match (&*name.trim().to_lowercase(), value) {
            ("directed", None) => self.directed = true,
            ("loops", None) => self.options.loops = true,
            ("multi", None) => self.options.multi = true,
            ("stubs", None) => self.options.stubs = true,
            ("forbid", pairs) => {
                for pair in pairs.unwrap_or("").split(',') {
                    let ends = pair.split_once('-');
                    let edge = ends.and_then(|(u, v)| u.trim().parse().ok().zip(v.trim().parse().ok()));
                    let expected = "pairs of node numbers, such as +forbid=0-3,1-4";
                    self.options.forbid.push(edge.ok_or_else(|| unexpected(expected, pair))?);
                }
            }
            _ => return Err(unexpected("loops, multi, stubs, directed or forbid=PAIRS after `+`", option)),
        }
        Ok(())
    }

    /// The pairs of `N` or `ROWS/COLUMNS` nodes, and what follows the comma.
    pub(super) fn sides(self, form: &str) -> Result<(Pairs, String), Error> {
        let (sides, rest) = self.body.split_once(',').ok_or_else(|| unexpected(form, self.body))?;
        let (kind, rows, others) = match (sides.split_once('/'), self.directed) {
            (Some(_), true) => return Err(wrong("a bipartite graph is not `+directed`")),
            (Some((rows, columns)), false) => (Kind::Bipartite, nodes(rows)?, nodes(columns)?),
            (None, true) => (Kind::Directed, 0, nodes(sides)?),
            (None, false) => (Kind::Undirected, 0, nodes(sides)?),
        };
        Ok((Pairs::new(kind, rows + others, rows, self.options)?, rest.into()))
    }

    /// The pairs of a family that has one kind, and takes no option.
    pub(super) fn plain(&self, family: Family, kind: Kind, count: &str) -> Result<Pairs, Error> {
        if !self.options.is_empty() || (self.directed && kind != Kind::Directed) {
            return Err(wrong(format!("a {family} space takes no option")));
        }
        Pairs::new(kind, nodes(count)?, 0, Options::default())
    }
}

fn nodes(text: &str) -> Result<usize, Error> {
    at_most(text, "nodes", MAX_NODES)
}

pub(super) fn edges(text: &str) -> Result<u64, Error> {
    at_most(text, "edges", MAX_EDGES).map(|edges| edges as u64)
}

fn at_most(text: &str, things: &str, most: usize) -> Result<usize, Error> {
    match text.trim().parse::<u128>() {
        Ok(number) if number <= most as u128 => Ok(number as usize),
        Ok(_) => Err(too_many(things, most)),
        Err(_) => Err(unexpected(&format!("a whole number of {things}"), text)),
    }
}
