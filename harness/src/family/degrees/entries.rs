//! The families with given degrees. They share one model, and differ in their batteries.

use crate::Battery::{Deep, Quick, Standard};
use crate::family::Entry;
use crate::family::statistics::{
    ASSOCIATION, FULLEST_CELL, LOOPS as LOOP_COUNT, PAIRINGS, REPEATS, SUCCESSIVE,
};

/// Its battery, statistics and search are those of the audit itself.
pub(in crate::family) const SIMPLE: Entry =
    Entry { name: "simple", read: None, statistics: &[], patterns: &[], battery: &[] };

const ANY: Entry =
    Entry { statistics: &[LOOP_COUNT, REPEATS, PAIRINGS, FULLEST_CELL, ASSOCIATION, SUCCESSIVE], ..SIMPLE };

#[rustfmt::skip]
pub(in crate::family) const LOOPS: Entry = Entry {
    name: "loops",
    patterns: &["DEGREES+loops"],
    battery: &[
        (Quick, "undirected:2x3+loops", "a triangle, and three loops, which no swap connects"),
        (Quick, "undirected:3,2,2,1+loops", "a loop has half the stub pairings of another edge, and must be as likely"),
        (Standard, "undirected:2x6+loops", "from none to six loops, and the graph of six is out of reach of swaps"),
        (Deep, "undirected:4,3,3,2,2,2+loops", "uneven degrees, with several classes for each number of loops"),
        (Quick, "directed:1x3/1x3+loops", "every swap changes the parity of a permutation, so a chain must be able to idle"),
        (Quick, "directed:2,2,1/1,2,2+loops", "uneven out- and in-degrees, on which filling the rows in turn is biased"),
        (Standard, "directed:2x4/2x4+loops", "the diagonal is filled as often as any other cell"),
        (Quick, "undirected:8x2,4x8,2x40+loops", "50 nodes, with loops likeliest at the hubs"),
        (Quick, "directed:6x2,3x8,1x40/1x40,3x8,6x2+loops", "50 nodes, with hubs that seldom have a loop"),
        (Standard, "undirected:30x4,12x30,4x400,2x1500+loops", "2,540 edges, which a fixed number of steps leaves unmixed"),
        (Standard, "directed:30x4,4x250,1x1500/30x4,4x250,1x1500+loops", "2,620 edges, which a fixed number of steps leaves unmixed"),
    ],
    ..ANY
};

#[rustfmt::skip]
pub(in crate::family) const MULTI: Entry = Entry {
    name: "multi",
    patterns: &["DEGREES+multi", "DEGREES+loops+multi"],
    battery: &[
        (Quick, "undirected:2x4+loops+multi", "17 graphs, with from 1 to 16 stub pairings, that must be equally likely"),
        (Quick, "undirected:3,3,2,2+multi", "a triple edge beside a double one, which pairing the stubs makes too rare"),
        (Standard, "undirected:4,3,2,3,2+multi", "uneven degrees, with repeats but no loop"),
        (Deep, "undirected:4,3,3,2,2+loops+multi", "repeated loops among repeated edges"),
        (Quick, "directed:2x3/2x3+multi", "two doubled triangles and one of two-way pairs, which no swap connects"),
        (Standard, "directed:2x3/2x3+loops+multi", "the diagonal holds counts like any other cell"),
        (Quick, "bipartite:3,2,1/2,2,2+multi", "15 count tables, whose hypergeometric probabilities differ fourfold"),
        (Standard, "bipartite:3x3/3x3+multi", "55 tables, of which filling the cells in turn favours the corners"),
        (Standard, "bipartite:20,18/17,21+multi", "one free cell with 18 values, which single swaps cross slowly"),
        (Quick, "undirected:8x2,4x8,2x40+loops+multi", "50 nodes, where a wrong law shows in the loops and repeats"),
        (Quick, "bipartite:30,20,15,10,5/25,25,15,10,5+multi", "a table of 25 cells, far more uneven than independence would make it"),
        (Standard, "undirected:8x2,4x8,2x40+multi", "50 nodes, with repeats but no loop"),
        (Standard, "directed:6x2,3x8,1x40/6x2,3x8,1x40+loops+multi", "50 nodes, with repeats between the hubs"),
        (Standard, "undirected:30x4,12x30,4x400,2x1500+loops+multi", "2,540 edges, which a fixed number of steps leaves unmixed"),
    ],
    ..ANY
};

#[rustfmt::skip]
pub(in crate::family) const STUBS: Entry = Entry {
    name: "stubs",
    patterns: &["DEGREES+multi+stubs", "DEGREES+loops+multi+stubs"],
    battery: &[
        (Quick, "undirected:2x4+loops+multi+stubs", "the configuration model, in which a cycle is 16 times as likely as four loops"),
        (Standard, "undirected:4,3,2,1+loops+multi+stubs", "uneven degrees, and a repeated loop"),
        (Quick, "undirected:3,3,2,2+multi+stubs", "a pairing with a loop must be thrown away whole"),
        (Quick, "directed:2x3/2x3+loops+multi+stubs", "a directed loop, unlike an undirected one, has as many pairings as any edge"),
        (Standard, "directed:3,1,1/1,2,2+loops+multi+stubs", "uneven out- and in-degrees, which must not change places"),
        (Quick, "bipartite:3,2,1/2,2,2+multi+stubs", "the hypergeometric law of Fisher's exact test"),
        (Standard, "bipartite:20,18/17,21+multi+stubs", "one free cell, whose far tails are rarer than one in a billion"),
        (Standard, "bipartite:4,0,3/1,4,0,2+multi+stubs", "an empty row and an empty column"),
        (Deep, "bipartite:6,5,4/5,4,3,3+multi+stubs", "thousands of tables, most of them rare"),
        (Quick, "undirected:8x2,4x8,2x40+loops+multi+stubs", "50 nodes, where a wrong law shows in the loops and repeats"),
        (Quick, "bipartite:30,20,15,10,5/25,25,15,10,5+multi+stubs", "a table of 25 cells, each with a hypergeometric law"),
        (Standard, "directed:6x2,3x8,1x40/6x2,3x8,1x40+loops+multi+stubs", "50 nodes, with repeats between the hubs"),
        (Standard, "undirected:30x4,12x30,4x400,2x1500+loops+multi+stubs", "2,540 edges, which a fixed number of steps leaves unmixed"),
        (Standard, "bipartite:1500,700,300/1200,800,400,100+multi+stubs", "counts so large that their factorials overflow a double"),
    ],
    ..ANY
};

#[rustfmt::skip]
pub(in crate::family) const FORBID: Entry = Entry {
    name: "forbid",
    patterns: &["DEGREES+forbid=PAIRS"],
    battery: &[
        (Quick, "bipartite:1x3/1x3+forbid=0-3,1-4,2-5", "two derangements, which no swap connects"),
        (Quick, "bipartite:1x4/1x4+forbid=0-4,1-5,2-6,3-7", "nine derangements, on which drawing a forbidden cell again is biased"),
        (Standard, "bipartite:1x4/1x4+forbid=0-6,0-7,1-4,1-7,2-4,2-5,3-5,3-6", "two graphs that differ in all four edges"),
        (Standard, "bipartite:3,2,2,1/2,2,2,2+forbid=0-4,3-7", "uneven margins with two missing cells"),
        (Standard, "bipartite:3,2,2/2,2,3+multi+forbid=0-3", "a count table with a structural zero"),
        (Quick, "undirected:2x6+forbid=0-1,2-3", "a pair is forbidden whichever way round it is written"),
        (Quick, "directed:1x4/1x4+forbid=0-1,2-3", "a forbidden edge leaves its reverse allowed"),
        (Standard, "mutual:1,1,1,0,0/0,0,1,1,1/1,1,0,1,1+forbid=1-0", "one forbidden direction bars a two-way pair"),
        (Quick, "bipartite:6x2,3x8,1x15/6x2,3x8,1x15+forbid=0-25,1-26,2-27,3-28,4-29", "50 nodes, with the likeliest cells forbidden"),
        (Standard, "undirected:8x2,4x8,2x40+forbid=0-1,0-2,1-3", "50 nodes, with the likeliest pairs forbidden"),
        (Standard, "directed:30x4,4x250,1x1500/30x4,4x250,1x1500+forbid=0-1,1-2,2-3,3-0", "2,620 edges, which a fixed number of steps leaves unmixed"),
    ],
    ..ANY
};
