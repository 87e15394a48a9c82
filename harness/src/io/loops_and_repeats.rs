//! The space of a network that keeps its loops, repeats or counts, or has pairs that cannot be edges.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::caveat::STUBS_ARE_USUAL;
use super::read_error::{Fault, counted, shown};
use super::{Input, ReadOptions, read_file};
use crate::degrees::MAX_EDGES;
use crate::ensemble::with_degrees;
use crate::{Degrees, Edge, Error, Kind, Options, Pairs};

/// What a network keeps that a simple graph would drop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Keep {
    /// Edges from a node to itself.
    pub loops: bool,
    /// Each listing of an edge.
    pub repeats: bool,
    /// The same, as many times as its count says.
    pub counts: bool,
}

impl Keep {
    pub(super) fn multi(self) -> bool {
        self.repeats || self.counts
    }

    pub(super) fn any(self) -> bool {
        self != Self::default()
    }
}

/// Gives what was read from the file `name` the space that the options ask for.
pub(super) fn apply(input: Input, name: &str, options: &ReadOptions) -> Result<Input, Error> {
    let (keep, degrees) = (options.keep, input.degrees());
    let fault = |cause: String| Fault::new(cause).in_file(name);
    let mut forbid = if options.missing_is_zero { Vec::new() } else { input.missing().to_vec() };
    forbid.retain(|(u, v)| keep.loops || u != v);
    if let Some(path) = &options.forbid {
        forbid.extend(forbidden(
            path,
            degrees.kind(),
            degrees.rows(),
            (0..degrees.nodes() as u32).map(|v| input.name(v).into()),
        )?);
    }
    if options.stubs && !keep.any() {
        return Err(Error::Setting("--stubs matters only with --keep repeats, counts or loops".into()));
    } else if keep.any() && degrees.kind() == Kind::Mutual {
        return Err(fault(
            "a mutual space has no loops or repeats; with --keep, give --kind directed".into(),
        ));
    } else if forbid.is_empty() && !keep.any() {
        return Ok(input);
    }
    let pair = |(u, v): Edge| format!("{} with {}", shown(&input.name(u)), shown(&input.name(v)));
    let edges = input.edges().map(|_| kept_edges(&input, keep, pair)).transpose().map_err(fault)?;
    let degrees = match &edges {
        Some(edges) => Degrees::of_graph(degrees.kind(), degrees.nodes(), degrees.rows(), edges),
        None => degrees.clone(),
    };
    let (loops, multi) = (keep.loops && degrees.kind() != Kind::Bipartite, keep.multi());
    let ensemble = with_degrees(degrees, Options { loops, multi, stubs: options.stubs, forbid })?;
    if let Some(&edge) = edges.iter().flatten().find(|&&edge| !ensemble.pairs().allows(edge)) {
        return Err(fault(format!("it joins {}, which is a forbidden or unknown pair", pair(edge))));
    }
    let notes = notes(&input, ensemble.pairs(), edges.as_deref(), options);
    Ok(input.within(ensemble, edges, notes))
}

/// Each edge as often as it is kept.
fn kept_edges(input: &Input, keep: Keep, pair: impl Fn(Edge) -> String) -> Result<Vec<Edge>, String> {
    let mut edges = input.edges().unwrap_or_default().to_vec();
    edges.extend(input.loops().iter().filter(|_| keep.loops).map(|&v| (v, v)));
    edges.extend(input.repeats().iter().filter(|_| keep.multi()));
    for &((u, v), count) in input.counts().iter().filter(|((u, v), _)| keep.counts && (keep.loops || u != v))
    {
        if count < 1.0 || count.fract() != 0.0 {
            return Err(format!(
                "--keep counts needs whole numbers from 0, but {} has {count}",
                pair((u, v))
            ));
        } else if edges.len() as f64 + count > MAX_EDGES as f64 {
            return Err(format!(
                "its counts add up to more than {MAX_EDGES}, the most edges that a space may have"
            ));
        }
        // The listing itself is there already.
        edges.extend(std::iter::repeat_n((u, v), count as usize - 1));
    }
    edges.sort_unstable();
    if !keep.multi() {
        edges.dedup();
    }
    Ok(edges)
}

fn notes(input: &Input, pairs: &Pairs, edges: Option<&[Edge]>, read: &ReadOptions) -> Vec<String> {
    let (options, mut notes) = (&pairs.options, Vec::new());
    if let Some(edges) = edges {
        let loops = edges.iter().filter(|(u, v)| u == v).count();
        let pairs = edges.chunk_by(|a, b| a == b).count();
        if options.loops {
            notes.push(format!("kept {}, and random graphs may have loops", counted(loops, "loop")));
        }
        if options.multi {
            notes.push(format!("kept {} on {}", counted(edges.len(), "edge"), counted(pairs, "pair")));
        }
        if read.keep.counts && input.counts().is_empty() {
            notes.push("no count other than 1 was read".into());
        }
    }
    if pairs.pairings_vary() {
        notes.push(match options.stubs {
            true => "each random graph is as likely as its number of stub pairings (--stubs)".into(),
            false if options.multi => {
                format!("all random graphs are equally likely; --stubs, the configuration model, {STUBS_ARE_USUAL}")
            }
            false => "all random graphs are equally likely; --stubs gives the configuration model".into(),
        });
    }
    if read.forbid.is_some() {
        notes.push(format!("random graphs leave {} empty", counted(options.forbid.len(), "forbidden pair")));
    }
    notes
}

/// The edges of a file, as pairs of the nodes with these names. The first `rows` are rows, if `kind` is bipartite.
pub(super) fn forbidden(
    path: &Path,
    kind: Kind,
    rows: usize,
    names: impl Iterator<Item = String>,
) -> Result<Vec<Edge>, Error> {
    let fault = |cause: String| Fault::new(cause).in_file(&path.display().to_string());
    let kind = if kind == Kind::Mutual { Kind::Directed } else { kind };
    let options = ReadOptions { kind: Some(kind), missing_is_zero: true, ..ReadOptions::default() };
    let as_edges = || read_file(path, &ReadOptions { format: Some("edges".into()), ..options.clone() });
    let listed = read_file(path, &options)
        .and_then(|input| if input.edges().is_some() { Ok(input) } else { as_edges() })?;
    // A row and a column may have the same name.
    let nodes: FxHashMap<(bool, String), u32> =
        names.zip(0..).map(|(name, v)| ((v < rows as u32, name), v)).collect();
    let find = |is_row: bool, node: u32| nodes.get(&(is_row, listed.name(node).into())).copied();
    let is_table = kind == Kind::Bipartite;
    let pairs =
        listed.edges().unwrap_or_default().iter().copied().chain(listed.loops().iter().map(|&v| (v, v)));
    let pair = |(u, v): Edge| {
        let found = find(is_table, u).zip(find(false, v)).or_else(|| find(true, v).zip(find(false, u)));
        let (u, v, what) = (
            shown(&listed.name(u)),
            shown(&listed.name(v)),
            if is_table { "a row and a column" } else { "two nodes" },
        );
        found.ok_or_else(|| fault(format!("it forbids {u} with {v}, which are not {what} of the space")))
    };
    pairs.map(pair).collect()
}
