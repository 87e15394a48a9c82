//! The written form of a degree sequence, such as `directed:10,0,1x10/0,10,1x10`.

use std::fmt;
use std::str::FromStr;

use super::{MAX_NODES, too_many};
use crate::number_format::Joined;
use crate::{Degrees, Error, Kind};

const MAX_SPEC_BYTES: usize = 100_000;

const NAMED: [(&str, &str); 1] = [("hub-toy", "directed:10,0,1x10/0,10,1x10")];

pub(crate) fn named(text: &str) -> Option<(&'static str, &'static str)> {
    NAMED.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()))
}

impl FromStr for Degrees {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.len() > MAX_SPEC_BYTES {
            return Err(Error::limit(
                format!("a spec may be at most {MAX_SPEC_BYTES} characters long"),
                "write repeats as AxN, or put the degrees in a CSV file",
            ));
        }
        let text = named(text).map_or(text, |(_, spec)| spec);
        let Some((kind, body)) = text.split_once(':') else {
            return Err(wrong(
                text,
                "expected KIND:DEGREES, such as undirected:3,2,2,2,1, or hub-toy".into(),
            ));
        };
        let kind: Kind = kind.parse().map_err(|error: Error| wrong(text, error.to_string()))?;
        let form = match kind {
            Kind::Undirected => "DEGREES",
            Kind::Directed => "OUT/IN",
            Kind::Mutual => "OUT/IN/MUTUAL",
            Kind::Bipartite => "ROWS/COLUMNS",
        };
        let parts: Vec<&str> = body.split('/').collect();
        if parts.len() != form.split('/').count() {
            return Err(wrong(text, format!("expected {kind}:{form}, found {} list(s)", parts.len())));
        }
        let lists: Result<Vec<_>, _> = parts.iter().map(|list| read_list(text, list)).collect();
        let degrees = Self::of_lists(kind, lists?);
        match degrees.check_shape() {
            Err(Error::Setting(cause)) => Err(wrong(text, cause)),
            checked => checked.map(|()| degrees),
        }
    }
}

fn read_list(spec: &str, list: &str) -> Result<Vec<u32>, Error> {
    repeated_list(list, |item| {
        let found = if item.is_empty() { "nothing".into() } else { format!("`{}`", shorten(item)) };
        wrong(spec, format!("expected a degree, or AxN for N nodes of degree A; found {found}"))
    })
}

/// Reads values between commas, where AxN stands for N times A.
pub(crate) fn repeated_list<T: FromStr + Clone>(
    list: &str,
    unreadable: impl Fn(&str) -> Error,
) -> Result<Vec<T>, Error> {
    let mut values = Vec::new();
    for item in list.split(',').map(str::trim) {
        let (value, repeats) = item.split_once(['x', 'X', '×']).unwrap_or((item, "1"));
        let (Ok(value), Ok(repeats)) = (value.trim().parse::<T>(), repeats.trim().parse::<u64>()) else {
            return Err(unreadable(item));
        };
        if repeats > (MAX_NODES - values.len()) as u64 {
            return Err(too_many("nodes", MAX_NODES));
        }
        values.resize(values.len() + repeats as usize, value);
    }
    Ok(values)
}

fn wrong(spec: &str, cause: String) -> Error {
    Error::Spec { spec: shorten(spec), cause }
}

pub(crate) fn shorten(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

impl fmt::Display for Degrees {
    /// Writes a list of one value as `AxN`, and in other lists each run of four or more.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let write = |list: &[u32]| {
            let items = list.chunk_by(|a, b| a == b).map(|run| {
                if run.len() >= 4 || (run.len() == list.len() && run.len() >= 3) {
                    format!("{}x{}", run[0], run.len())
                } else {
                    vec![run[0].to_string(); run.len()].join(",")
                }
            });
            if list.is_empty() { "0x0".into() } else { items.joined(",") }
        };
        write!(f, "{}:{}", self.kind(), self.lists().into_iter().map(write).joined("/"))
    }
}
