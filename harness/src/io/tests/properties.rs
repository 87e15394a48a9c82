//! Whatever the bytes, a reader returns; and what it accepts is a space that can be written and read back.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::graph_formats::{ADJLIST, GEXF, JSON, LGL};
use super::networks::{GML, GRAPHML, MATRIX, MTX, PAJEK, SIF};
use super::*;
use crate::io::{GraphWriter, Notation, format_names};

const FILES: [&str; 18] = [
    GEXF,
    JSON,
    ADJLIST,
    LGL,
    "id,a,b,n\n1,x,y,0\n2,y,z,NA\n3,z,x,2\n",
    "site,No. of hosts,x,y,All\na,9,1,NA,1\nb,7,2,1,3\nAll,16,3,1,4\n",
    GML,
    GRAPHML,
    PAJEK,
    "*Vertices 3 1\n*Matrix\n1 0\n",
    MATRIX,
    MTX,
    "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n1\n0\n",
    SIF,
    "Title\n\nsource,target,type\n\"a\",b,Undirected\nb,c,Directed\n",
    "% bip\n% 2 1 2\n1 1\n1 2\n",
    "node,side,degree\na,row,1\nb,column,1\n",
    "out,in,mutual,count\n1,1,0,3\n",
];
const PIECES: [&str; 28] = [
    "",
    "\n",
    "\r",
    " ",
    "\t",
    ",",
    ";",
    "\"",
    "'",
    "#",
    "%",
    "[",
    "]",
    "<",
    ">",
    "&",
    "*",
    "0",
    "1",
    "-1",
    "é",
    "\u{FEFF}",
    "4294967296",
    "18446744073709551615",
    "1e308",
    "Total",
    "from",
    "degree",
];

/// A valid file with a few stretches replaced.
fn damaged() -> impl Strategy<Value = Vec<u8>> {
    let edits = prop::collection::vec(
        (any::<Index>(), prop_oneof![0..3usize, 0..40usize], select(&PIECES[..])),
        0..4,
    );
    (select(&FILES[..]), edits).prop_map(|(file, edits)| {
        let mut bytes = file.as_bytes().to_vec();
        for (at, length, piece) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + length), piece.bytes());
        }
        bytes
    })
}

fn any_file() -> impl Strategy<Value = Vec<u8>> {
    let jumble =
        prop::collection::vec(select(&PIECES[..]), 0..30).prop_map(|pieces| pieces.concat().into_bytes());
    prop_oneof![6 => damaged(), 2 => jumble, 1 => prop::collection::vec(any::<u8>(), 0..100)]
}

fn named_edges(input: &Input) -> BTreeSet<[String; 2]> {
    let by_name = |&(u, v): &crate::Edge| {
        let mut ends = [u, v].map(|node| input.name(node).into_owned());
        if input.degrees().kind() == Kind::Undirected {
            ends.sort();
        }
        ends
    };
    input.edges().unwrap_or_default().iter().map(by_name).collect()
}

fn assert_round_trip(input: &Input) {
    let Some(edges) = input.edges().filter(|edges| !edges.is_empty()) else { return };
    input.space().unwrap();
    let mut written = Vec::new();
    GraphWriter::new(input, Notation::Edges).unwrap().write(&mut written, edges, None).unwrap();
    let again = read(&written);
    assert_eq!(again.degrees().kind(), input.degrees().kind());
    assert_eq!(named_edges(&again), named_edges(input), "{}", String::from_utf8_lossy(&written));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000, rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_reader_returns_a_graph_or_an_error(
        file in any_file(),
        kind in prop::option::of(select(Kind::ALL)),
        header in prop::option::weighted(0.2, any::<bool>()),
        transpose in any::<bool>(),
        columns in prop::option::weighted(0.1, select(&["1", "2,3", "3,1,2", "a,b"][..])),
        skipped in prop::option::weighted(0.1, select(&["1", "1,2", "x"][..])),
    ) {
        for format in format_names().map(|name| Some(name.into())).chain([None]) {
            let [columns, skip_columns] = [columns, skipped].map(|list| list.map(strings).unwrap_or_default());
            let options = ReadOptions { kind, format, header, transpose, columns, skip_columns, ..ReadOptions::default() };
            match read_with(&file, &options) {
                Ok(input) => assert_round_trip(&input),
                Err(error) => prop_assert!(error.to_string().starts_with("file"), "{error}"),
            }
        }
    }

    #[test]
    fn any_names_are_written_so_that_they_read_back(
        names in prop::collection::vec(prop::collection::vec(select(&PIECES[..]), 1..3), 5),
        edges in prop::collection::vec((0..5usize, 0..5usize), 1..8),
        kind in select(Kind::ALL),
    ) {
        let field = |node: usize| format!("\"{}\"", names[node].concat().replace('"', "\"\""));
        let text: String = edges.iter().map(|&(u, v)| format!("{},{}\n", field(u), field(v))).collect();
        let format = Some("edges".into());
        if let Ok(input) = read_with(text, &ReadOptions { format, header: Some(false), ..as_kind(kind) }) {
            assert_round_trip(&input);
        }
    }
}
