//! The written form of a space of any family, such as `gnm:5,4+directed+loops`.

use super::{Family, FixedDegrees, Options, Pairs, Rules};
use crate::space::{MAX_EDGES, MAX_NODES, shorten, too_many};
use crate::{Edge, Error, Kind};

/// A spec, taken apart.
pub(crate) struct Written<'a> {
    /// What stands between the colon and the options.
    pub body: &'a str,
    pub directed: bool,
    pub options: Options,
}

/// Whether a spec may start with this word, other than as a kind.
pub(crate) fn is_keyword(word: &str) -> bool {
    word.parse().is_ok_and(|family: Family| !family.fixes_degrees())
}

/// Reads a spec, with some more edges forbidden. `None` if it is one of simple graphs with given degrees.
pub(crate) fn read(spec: &str, forbid: &[Edge]) -> Result<Option<Rules>, Error> {
    let parts = || {
        let mut parts = spec.split('+');
        let head = parts.next().unwrap_or(spec);
        let (word, body) = head.split_once(':').unwrap_or((head, ""));
        let mut written = Written { body, directed: false, options: Options::default() };
        written.options.forbid.extend(forbid);
        parts.try_for_each(|option| written.add(option))?;
        match word.parse().ok().and_then(|family: Family| family.entry().read) {
            Some(read) => read(written).map(Some),
            None if written.directed => Err(wrong("`+directed` is for gnm and gnp; write directed:OUT/IN")),
            None if written.options.is_empty() => Ok(None),
            None => Ok(Some(Rules::new(FixedDegrees::new(head.parse()?, written.options)?))),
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

impl Written<'_> {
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
        if rows + others > MAX_NODES {
            return Err(too_many("nodes", MAX_NODES));
        }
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
