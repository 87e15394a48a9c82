//! The Large Graph Layout format: `# node`, and then a line for each neighbour, with or without a weight.

use rustc_hash::FxHashSet;

use super::{Content, Format, Source};
use crate::io::names::Numbering;
use crate::io::network::Network;
use crate::io::read_error::Fault;
use crate::io::rows::{number, whole_number};

pub(super) const FORMAT: Format = Format { name: "lgl", recognises, read };

enum Line<'a> {
    Node(&'a str),
    Neighbour(&'a str, Option<&'a str>),
}

fn parse(line: &str) -> Option<Line<'_>> {
    let mut words = line.split_whitespace();
    match (words.next()?, words.next(), words.next()) {
        ("#", Some(node), None) => Some(Line::Node(node)),
        (first, None, _) if first.starts_with('#') => {
            Some(Line::Node(&first[1..])).filter(|_| first.len() > 1)
        }
        (name, weight, None) if weight.is_none_or(|weight| number(weight).is_some()) => {
            Some(Line::Neighbour(name, weight))
        }
        _ => None,
    }
}

/// A list of edges or degrees may have comments of one word too, but those are not the names of its nodes.
fn recognises(source: &Source) -> bool {
    if source.has_extension("lgl") {
        return true;
    }
    let lines = source.text.lines().filter(|line| !line.trim().is_empty()).take(1000);
    let Some(lines) = lines.map(parse).collect::<Option<Vec<_>>>() else { return false };
    let (mut nodes, mut neighbours, mut weights) = (Vec::new(), FxHashSet::default(), Vec::new());
    for line in &lines {
        match *line {
            Line::Node(node) => nodes.push(node),
            Line::Neighbour(..) if nodes.is_empty() => return false,
            Line::Neighbour(name, weight) => {
                neighbours.insert(name);
                weights.extend(weight);
            }
        }
    }
    let is_number = |name: &&str| number(name).is_some();
    let is_interleaved = lines.windows(2).any(|pair| matches!(pair, [Line::Neighbour(..), Line::Node(_)]));
    let are_alike = if neighbours.iter().all(is_number) {
        nodes.iter().all(is_number)
    } else {
        !neighbours.iter().any(|name| name.contains([',', ';', '|']))
    };
    let has_fractions = weights.iter().any(|weight| whole_number(weight).is_none());
    let is_star =
        nodes.len() == 1 && neighbours.len() + 1 == lines.len() && (weights.is_empty() || has_fractions);
    !neighbours.is_empty()
        && (is_interleaved || is_star)
        && (are_alike || nodes.iter().any(|node| neighbours.contains(node)))
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let (mut network, mut nodes, mut from) = (Network::default(), Numbering::default(), None);
    let lines = source.text.lines().zip(source.first_line..).filter(|(text, _)| !text.trim().is_empty());
    let mut weighted = false;
    for (text, line) in lines {
        match (parse(text), from) {
            (Some(Line::Node(node)), _) => from = Some(nodes.node(&node.into())?),
            (Some(Line::Neighbour(name, weight)), Some(from)) => {
                weighted |= weight.is_some();
                network.add_weighted((from, nodes.node(&name.into())?), true, weight.and_then(number))?;
            }
            _ => {
                let wanted = "`# node`, or below it a neighbour and its weight (LGL has no spaces in names)";
                return Err(Fault::expected(line, wanted, text));
            }
        }
    }
    notes.push("read as LGL, with edges from the node after each # to those below it".into());
    notes.extend((weighted && !source.options.keep.counts).then(|| "weights are ignored".into()));
    network.name_nodes(nodes.names, notes);
    Ok(Content::Network(network))
}
