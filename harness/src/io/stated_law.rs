//! Specs that name a file: `independent:FILE` and `tree:FILE`.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::names::Names;
use super::read_error::Fault;
use super::{Input, ReadOptions, loops_and_repeats, read_file};
use crate::ensemble::{self, ParsedSpec, SharedEnsemble};
use crate::{Chances, Edge, Error, Kind, Options};

/// The law that an argument reads from a file, unless it has its numbers written out.
pub(super) fn read(argument: &str, options: &ReadOptions) -> Option<Result<Input, Error>> {
    let (word, rest) = argument.split_once(':')?;
    let is_tree = word.trim().eq_ignore_ascii_case("tree");
    // A path may have a `+` of its own, so the options start at the first one from which they can be read.
    let mut splits = rest.match_indices('+').map(|(at, _)| rest.split_at(at)).chain([(rest, "")]);
    let (path, written) = splits.find_map(|(path, options)| Some((path, ParsedSpec::new(options).ok()?)))?;
    let is_numbers = path.split('+').next()?.chars().all(|c| c.is_ascii_digit() || " ,./-xXeE×".contains(c));
    if !(is_tree || word.trim().eq_ignore_ascii_case("independent"))
        || (is_numbers && !Path::new(path).is_file())
        || path.trim().parse::<u64>().is_ok()
    {
        return None;
    }
    let law = if is_tree { spanning_trees } else { independent };
    let wanted = ReadOptions { kind: written.kind.or(options.kind), ..options.clone() };
    Some(law(path, &wanted, written.options).and_then(|(ensemble, names, notes)| {
        let names = (0..ensemble.pairs().nodes as usize).map(|node| &names[node]).collect::<Names>();
        Ok(Input::of_spec(ensemble)?.read_from(argument, names, notes))
    }))
}

type Law = (SharedEnsemble, Vec<String>, Vec<String>);

/// Adds the pairs of the file of forbidden pairs, if there is one.
fn forbidding(
    mut options: Options,
    reading: &ReadOptions,
    kind: Kind,
    rows: usize,
    names: &[String],
) -> Result<Options, Error> {
    if let Some(path) = &reading.forbid {
        options.forbid.extend(loops_and_repeats::forbidden(path, kind, rows, names.iter().cloned())?);
    }
    Ok(options)
}

fn names(input: &Input) -> Vec<String> {
    (0..input.degrees().nodes() as u32).map(|node| input.name(node).into()).collect()
}

fn spanning_trees(path: &str, reading: &ReadOptions, options: Options) -> Result<Law, Error> {
    if let Some(kind) = reading.kind.filter(|&kind| kind != Kind::Undirected) {
        return Err(Error::Setting(format!("a spanning tree is undirected, not {kind}")));
    }
    let input = read_file(
        path.as_ref(),
        &ReadOptions { kind: Some(Kind::Undirected), forbid: None, ..reading.clone() },
    )?;
    let edges =
        input.edges().ok_or_else(|| Fault::new("expected a network, found only degrees").in_file(path))?;
    let names = names(&input);
    let options = forbidding(options, reading, Kind::Undirected, 0, &names)?;
    Ok((ensemble::spanning_trees(names.len(), Some(edges), options)?, names, input.notes().into()))
}

fn independent(path: &str, reading: &ReadOptions, options: Options) -> Result<Law, Error> {
    let format = if path.trim_end_matches(".gz").ends_with(".mtx") { "mtx" } else { "matrix" };
    let (kind, format) = (Some(Kind::Bipartite), Some(format.into()));
    let as_table =
        ReadOptions { kind, format, keep_all: true, forbid: None, are_chances: true, ..reading.clone() };
    let input = read_file(path.as_ref(), &as_table)?;
    let (mut names, rows) = (names(&input), input.degrees().rows());
    // The columns of a square matrix are its rows if they have the same labels, in whatever order.
    let row_of: FxHashMap<&String, usize> = names[..rows].iter().zip(0..).collect();
    let same_nodes: Option<Vec<usize>> = names[rows..].iter().map(|name| row_of.get(name).copied()).collect();
    let is_numbered =
        |names: &[String]| names.iter().zip(1usize..).all(|(name, number)| name.parse() == Ok(number));
    let in_order = (reading.kind.is_some() || is_numbered(&names[..rows]) || is_numbered(&names[rows..]))
        .then(|| (0..rows).collect());
    let same_nodes = same_nodes.or(in_order).filter(|_| names.len() == 2 * rows && reading.kind != kind);
    let mut matrix = vec![vec![0.0; names.len() - rows]; rows];
    let ones = input.edges().unwrap_or_default().iter().map(|&edge| (edge, 1.0));
    for ((row, column), chance) in ones.chain(input.counts().iter().copied()) {
        let column = column as usize - rows;
        matrix[row as usize][same_nodes.as_ref().map_or(column, |nodes| nodes[column])] = chance;
    }
    let mut notes = Vec::new();
    if same_nodes.is_some() {
        names = if is_numbered(&names[..rows]) && same_nodes.iter().flatten().copied().eq(0..rows) {
            names.split_off(rows)
        } else {
            names[..rows].into()
        };
        if !options.loops && (0..rows).any(|v| matrix[v][v] > 0.0) {
            notes.push("the diagonal is not used; +loops gives each loop its chance".into());
        }
    }
    let (chances, wanted) =
        (Chances::Matrix(matrix), if same_nodes.is_some() { reading.kind } else { reading.kind.or(kind) });
    let in_file = |error| match error {
        Error::Setting(cause) => Fault::new(cause).in_file(path),
        other => other,
    };
    let chances = if wanted == Some(Kind::Undirected) { chances.mirrored() } else { chances };
    let kind = chances.kind(wanted).map_err(in_file)?;
    notes.insert(0, format!("read as the chances of {kind} edges (--kind)"));
    let options = forbidding(options, reading, kind, if same_nodes.is_some() { 0 } else { rows }, &names)?;
    Ok((ensemble::independent(chances, Some(kind), options).map_err(in_file)?, names, notes))
}

impl Input {
    /// The space of this law, with `network` as its start: for a null test of the network against the law.
    ///
    /// Nodes are matched by name, or else in their order if both number theirs and have as many. Fails if a node of the
    /// network has no match, or the law cannot give the network.
    pub fn space_with_network(&self, network: &Input) -> Result<crate::Space, Error> {
        let edges = network
            .edges()
            .ok_or_else(|| Error::Setting("a law is compared with a network, not with degrees".into()))?;
        let keyed = |input: &Input| -> Vec<(bool, String)> {
            (0..).zip(names(input)).map(|(node, name)| (node < input.degrees().rows(), name)).collect()
        };
        let (ours, theirs) = (keyed(self), keyed(network));
        let place: FxHashMap<_, u32> = ours.iter().zip(0..).collect();
        let ascending = |names: &[(bool, String)]| {
            let numbers: Option<Vec<_>> =
                names.iter().map(|(is_row, name)| Some((!is_row, name.parse::<u64>().ok()?))).collect();
            numbers.is_some_and(|numbers| numbers.is_sorted())
        };
        let nodes: Vec<u32> = match theirs.iter().find(|name| !place.contains_key(name)) {
            None => theirs.iter().map(|name| place[name]).collect(),
            Some(_) if ours.len() == theirs.len() && ascending(&ours) && ascending(&theirs) => {
                (0..ours.len() as u32).collect()
            }
            Some((_, name)) => {
                return Err(Error::Setting(format!(
                    "the network has the node `{name}`, which the law lacks. Without names the law's nodes are numbered from 0; other numbers serve \
                     only if the network lists all {} nodes",
                    ours.len()
                )));
            }
        };
        let edges: Vec<Edge> = edges.iter().map(|&(u, v)| (nodes[u as usize], nodes[v as usize])).collect();
        let space = self.space()?.with_network(edges).map_err(|error| match error {
            Error::OutsideSpace(reason) => {
                Error::Setting(format!("the law cannot give the network: {reason}"))
            }
            other => other,
        })?;
        Ok(network.label.iter().fold(space, |space, label| {
            let name = format!("{label} under {space}");
            space.named(&name)
        }))
    }
}
