//! Each expected graph is worked out from the format's definition.

mod degree_tables;
mod edge_lists;
mod encodings;
mod evidence;
mod graph_formats;
mod matrices;
mod networks;
mod properties;
mod workbooks;

use super::{Input, ReadOptions, read_stream};
use crate::{Error, Kind};

fn read_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Input, Error> {
    read_stream("file", bytes.as_ref(), options)
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> Input {
    let text = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    read_with(bytes, &ReadOptions::default()).unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

fn as_kind(kind: Kind) -> ReadOptions {
    ReadOptions { kind: Some(kind), ..ReadOptions::default() }
}

fn strings(list: &str) -> Vec<String> {
    list.split(',').map(String::from).collect()
}

#[track_caller]
fn drawn_with(text: impl AsRef<[u8]>, change: impl FnOnce(&mut ReadOptions)) -> String {
    let mut options = ReadOptions::default();
    change(&mut options);
    read_with(text, &options).map_or_else(|error| error.to_string(), |input| drawn(&input))
}

/// The kind and the edges by name, such as `mutual a>b b>c`.
fn drawn(input: &Input) -> String {
    let edges = input.edges().unwrap_or_default().iter();
    let edges = edges.map(|&(u, v)| format!(" {}>{}", input.name(u), input.name(v)));
    format!("{}{}", input.degrees().kind(), edges.collect::<String>())
}

#[track_caller]
fn assert_graphs(expected: &str, texts: &[&str]) {
    for text in texts {
        assert_eq!(drawn(&read(text)), expected, "{text:?}");
    }
}

#[track_caller]
fn assert_noted(input: &Input, part: &str) {
    assert!(input.notes().iter().any(|note| note.contains(part)), "no {part:?} in {:?}", input.notes());
}

#[track_caller]
fn assert_refused(cases: &[(&str, &str)]) {
    for (text, part) in cases {
        let found = read_with(text, &ReadOptions::default());
        let message = found.map_or_else(|error| error.to_string(), |input| drawn(&input));
        assert!(message.starts_with("file") && message.contains(part), "{text:?} gave: {message}");
    }
}
