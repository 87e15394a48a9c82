//! The weight and the type of each edge of a network, from what its file lists.

use std::collections::BTreeMap;

use super::multi_edges::Listing;
use super::read_error::{counted, shown};
use super::rows::{check_unlike, number};
use super::{Input, ReadOptions};
use crate::graph::distinct;
use crate::number_format::Joined;
use crate::{Edge, EdgeValues, Kind};

/// The name of the types that are the signs of the weights, unless a column has it.
pub(super) const SIGN: &str = "sign";
/// The headings under which formats with attributes keep a weight.
pub(super) const WEIGHT_NAMES: [&str; 2] = ["weight", "value"];

/// The values of the edges, and the name of each type that is not written as its number.
#[derive(Clone, Debug, Default)]
pub(super) struct ReadValues {
    pub values: EdgeValues,
    pub type_names: BTreeMap<i32, String>,
}

/// Fails with the reason if the file lacks what the options ask for.
pub(super) fn read(
    input: &Input,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<ReadValues, String> {
    let edges = input.edges().ok_or("it has only degrees, and no edges with weights or types")?;
    let mut listings = input.listings().to_vec();
    listings.sort_by_key(|listing| listing.pair);
    let name = |(u, v): Edge| format!("{} with {}", shown(&input.name(u)), shown(&input.name(v)));
    let mut again: Vec<Edge> =
        input.repeats().iter().copied().chain(input.loops().iter().map(|&v| (v, v))).collect();
    again.sort_unstable();
    let (mut weights, mut labels, mut summed) = (Vec::new(), Vec::new(), 0);
    for copies in edges.chunk_by(|a, b| a == b) {
        let edge = copies[0];
        let times = usize::from(edge.0 != edge.1) + again.partition_point(|&it| it <= edge)
            - again.partition_point(|&it| it < edge);
        let mut own = listings
            [listings.partition_point(|it| it.pair < edge)..listings.partition_point(|it| it.pair <= edge)]
            .to_vec();
        own.resize(times.max(own.len()), Listing { pair: edge, weight: 1.0, label: None });
        if copies.len() == own.len() {
            weights.extend(own.iter().map(|it| it.weight));
            labels.extend(own.into_iter().map(|it| it.label));
            continue;
        } else if let Some(other) = own.iter().find(|it| it.label != own[0].label) {
            let [first, second] = [&own[0], other].map(|it| shown(it.label.as_deref().unwrap_or_default()));
            return Err(format!(
                "{} is listed with the types {first} and {second}, but an edge can have only one",
                name(edge)
            ));
        }
        // An undirected edge is often listed from both its ends.
        let is_mirrored =
            input.degrees().kind() == Kind::Undirected && matches!(&own[..], [a, b] if a.weight == b.weight);
        summed += usize::from(!is_mirrored);
        let weight = if is_mirrored { own[0].weight } else { own.iter().map(|it| it.weight).sum() };
        weights.extend(std::iter::repeat_n(weight, copies.len()));
        labels.extend(std::iter::repeat_n(own[0].label.clone(), copies.len()));
    }
    let are_signs = options.types.as_deref().is_some_and(|types| types.eq_ignore_ascii_case(SIGN))
        && labels.iter().all(Option::is_none);
    if (options.weights || are_signs)
        && !edges.is_empty()
        && listings.iter().all(|it| it.weight == 1.0)
        && summed == 0
    {
        return Err("no weight other than 1 was found; in an edge list, --columns A,B,C names the column of the weights".into());
    } else if summed > 0 && (options.weights || are_signs) {
        notes.push(format!(
            "the weights are added up where a pair is listed again: {}",
            counted(summed, "pair")
        ));
    }
    let mut read = ReadValues::default();
    if are_signs {
        read.values.types =
            weights.iter().map(|&weight| i32::from(weight > 0.0) - i32::from(weight < 0.0)).collect();
        let negative = weights.iter().filter(|&&weight| weight < 0.0).count();
        notes.push(format!(
            "the types are the signs of the weights, of which {negative} of {} are negative",
            weights.len()
        ));
    } else if let Some(column) = &options.types {
        let lacks =
            |place: usize| format!("{} has no {}, which --types names", name(edges[place]), shown(column));
        let labels =
            labels.iter().enumerate().map(|(place, label)| label.as_deref().ok_or_else(|| lacks(place)));
        (read.values.types, read.type_names) = codes(&labels.collect::<Result<Vec<_>, _>>()?);
        check_unlike(read.type_names.values().map(String::as_str))?;
        let all = || {
            read.type_names
                .iter()
                .take(10)
                .map(|(code, name)| format!("{code} for {}", shown(name)))
                .joined(", ")
        };
        notes.extend((!read.type_names.is_empty()).then(|| format!("the types are numbered {}", all())));
    }
    read.values.weights = if options.weights { weights } else { Vec::new() };
    Ok(read)
}

/// Signs and whole numbers stand for themselves. Other labels are numbered in their order.
fn codes(labels: &[&str]) -> (Vec<i32>, BTreeMap<i32, String>) {
    let own = |label: &&str| match *label {
        "+" => Some(1),
        "-" | "−" => Some(-1),
        _ => number(label).filter(|&number| f64::from(number as i32) == number).map(|number| number as i32),
    };
    if let Some(codes) = labels.iter().map(own).collect() {
        return (codes, BTreeMap::new());
    }
    let names = distinct(labels.iter().copied());
    let codes = labels.iter().map(|label| names.partition_point(|name| name < label) as i32).collect();
    (codes, (0..).zip(names.into_iter().map(String::from)).collect())
}
