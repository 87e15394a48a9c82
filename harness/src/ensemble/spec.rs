//! The written form of a space of any family, such as `gnm:5,4+directed+loops`.

use super::{Family, FamilyInfo, Options, Pairs, SharedEnsemble, with_degrees};
use crate::degrees::spec::named;
use crate::degrees::{MAX_EDGES, MAX_NODES, shorten, too_many};
use crate::{Edge, Error, Kind};

pub(super) type Reader = fn(ParsedSpec<'_>) -> Result<SharedEnsemble, Error>;

/// A spec, taken apart.
pub(crate) struct ParsedSpec<'a> {
    pub word: &'a str,
    /// What stands between the colon and the options.
    pub body: &'a str,
    /// From `+directed` or `+bipartite`.
    pub kind: Option<Kind>,
    pub options: Options,
}

/// Whether `text` is meant as a spec or the name of a space, rather than as a file.
pub(crate) fn is_spec(text: &str) -> bool {
    let is_start = |word: &str| word.parse::<Kind>().is_ok() || reader(word).is_some();
    named(text.split('+').next().unwrap_or(text)).is_some()
        || text.split_once(':').is_some_and(|(word, _)| is_start(word))
}

fn reader(word: &str) -> Option<Reader> {
    let starts = |info: &&FamilyInfo| {
        [info.name].iter().chain(info.short_forms).any(|start| start.eq_ignore_ascii_case(word.trim()))
    };
    Family::ALL.iter().map(|family| family.info()).find(starts)?.read
}

/// Reads a spec, with some more edges forbidden.
pub(crate) fn read(spec: &str, forbid: &[Edge]) -> Result<SharedEnsemble, Error> {
    let parts = || {
        let mut written = ParsedSpec::new(spec)?;
        written.options.forbid.extend(forbid);
        match reader(written.word) {
            Some(read) => read(written),
            None if written.kind.is_some() => {
                Err(wrong("`+directed` is for gnm and gnp; write directed:OUT/IN"))
            }
            None => with_degrees(spec.split('+').next().unwrap_or(spec).parse()?, written.options),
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

/// Reads pairs such as `0-3,1-4`.
pub(super) fn pairs(text: &str, example: &str) -> Result<Vec<Edge>, Error> {
    let read = |pair: &str| {
        let edge = pair.split_once('-').and_then(|(u, v)| u.trim().parse().ok().zip(v.trim().parse().ok()));
        edge.ok_or_else(|| unexpected(&format!("pairs of node numbers, such as {example}"), pair))
    };
    text.split(',').map(read).collect()
}

impl<'a> ParsedSpec<'a> {
    pub(crate) fn new(spec: &'a str) -> Result<Self, Error> {
        let mut parts = spec.split('+');
        let head = parts.next().unwrap_or(spec);
        let (word, body) = head.split_once(':').unwrap_or((head, ""));
        let mut written = Self { word, body, kind: None, options: Options::default() };
        parts.try_for_each(|option| written.add(option)).map(|()| written)
    }

    fn add(&mut self, option: &str) -> Result<(), Error> {
        let (name, value) =
            option.split_once('=').map_or((option, None), |(name, value)| (name, Some(value)));
        match (&*name.trim().to_lowercase(), value) {
            ("directed", None) => self.kind = Some(Kind::Directed),
            ("bipartite", None) => self.kind = Some(Kind::Bipartite),
            ("loops", None) => self.options.loops = true,
            ("multi", None) => self.options.multi = true,
            ("stubs", None) => self.options.stubs = true,
            ("forbid", list) => self.options.forbid.extend(pairs(list.unwrap_or(""), "+forbid=0-3,1-4")?),
            _ => return Err(unexpected("loops, multi, stubs, directed or forbid=PAIRS after `+`", option)),
        }
        Ok(())
    }

    /// The pairs of `N` or `ROWS/COLUMNS` nodes, and what follows the comma.
    pub(super) fn sides(self, form: &str) -> Result<(Pairs, String), Error> {
        let (sides, rest) = self.body.split_once(',').ok_or_else(|| unexpected(form, self.body))?;
        let (kind, rows, others) = match (sides.split_once('/'), self.kind) {
            (Some(_), Some(Kind::Directed)) => return Err(wrong("a bipartite graph is not `+directed`")),
            (Some((rows, columns)), _) => (Kind::Bipartite, nodes(rows)?, nodes(columns)?),
            (None, Some(Kind::Bipartite)) => return Err(unexpected("ROWS/COLUMNS", sides)),
            (None, kind) => (kind.unwrap_or(Kind::Undirected), 0, nodes(sides)?),
        };
        Ok((Pairs::new(kind, rows + others, rows, self.options)?, rest.into()))
    }

    /// The pairs of a family that has one kind, and takes no option.
    pub(super) fn plain(&self, family: Family, kind: Kind, count: &str) -> Result<Pairs, Error> {
        if !self.options.is_empty() || self.kind.is_some_and(|written| written != kind) {
            return Err(wrong(format!("a {family} space takes no option")));
        }
        Pairs::new(kind, nodes(count)?, 0, Options::default())
    }
}

pub(super) fn nodes(text: &str) -> Result<usize, Error> {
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
