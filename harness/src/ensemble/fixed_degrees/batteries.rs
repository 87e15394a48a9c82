//! The families with given degrees. They share one ensemble, and differ in their batteries.

use crate::Battery::{Deep, Quick, Standard};
use crate::Kind;
use crate::ensemble::battery::Scale::*;
use crate::ensemble::battery::{BEYOND_16_BITS, MEDIUM, large};
use crate::ensemble::{FamilyInfo, simple};

const ANY: FamilyInfo = FamilyInfo {
    searched_nodes: |kind| if kind == Kind::Bipartite { (6, 7) } else { (4, 5) },
    ..simple::INFO
};

#[rustfmt::skip]
pub(in crate::ensemble) const LOOPS: FamilyInfo = FamilyInfo {
    name: "loops",
    null_model: "KIND degrees with loops",
    patterns: &["DEGREES+loops"],
    battery: &[
        (Quick, "undirected:2x3+loops", Small, "a triangle, and three loops, which no swap connects"),
        (Quick, "undirected:3,2,2,1+loops", Small, "a loop has half the stub pairings of another edge, and must be as likely"),
        (Standard, "undirected:2x6+loops", Small, "from none to six loops, and the graph of six is out of reach of swaps"),
        (Deep, "undirected:4,3,3,2,2,2+loops", Small, "uneven degrees, with several classes for each number of loops"),
        (Quick, "directed:1x3/1x3+loops", Small, "every swap changes the parity of a permutation, so a chain must be able to idle"),
        (Quick, "directed:2,2,1/1,2,2+loops", Small, "uneven out- and in-degrees, on which filling the rows in turn is biased"),
        (Standard, "directed:2x4/2x4+loops", Small, "the diagonal is filled as often as any other cell"),
        (Quick, "undirected:8x2,4x8,2x40+loops", MEDIUM, "50 nodes, with loops likeliest at the hubs"),
        (Quick, "directed:6x2,3x8,1x40/1x40,3x8,6x2+loops", MEDIUM, "50 nodes, with hubs that seldom have a loop"),
        (Standard, "undirected:30x4,12x30,4x400,2x1500+loops", large(128), "2,540 edges, which a fixed number of steps leaves unmixed"),
        (Standard, "directed:30x4,4x250,1x1500/30x4,4x250,1x1500+loops", large(128), "2,620 edges, which a fixed number of steps leaves unmixed"),
        (Standard, "undirected:4x10000,3x40000,2x20000+loops", large(2), BEYOND_16_BITS),
        (Standard, "directed:2x30000,1x40000/1x40000,2x30000+loops", large(2), BEYOND_16_BITS),
    ],
    ..ANY
};

#[rustfmt::skip]
pub(in crate::ensemble) const MULTI: FamilyInfo = FamilyInfo {
    name: "multi",
    null_model: "KIND degrees with repeated edges",
    patterns: &["DEGREES+multi", "DEGREES+loops+multi"],
    battery: &[
        (Quick, "undirected:2x4+loops+multi", Small, "17 graphs, with from 1 to 16 stub pairings, that must be equally likely"),
        (Quick, "undirected:3,3,2,2+multi", Small, "a triple edge beside a double one, which pairing the stubs makes too rare"),
        (Standard, "undirected:4,3,2,3,2+multi", Small, "uneven degrees, with repeats but no loop"),
        (Deep, "undirected:4,3,3,2,2+loops+multi", Small, "repeated loops among repeated edges"),
        (Quick, "directed:2x3/2x3+multi", Small, "two doubled triangles and one of two-way pairs, which no swap connects"),
        (Standard, "directed:2x3/2x3+loops+multi", Small, "the diagonal holds counts like any other cell"),
        (Quick, "bipartite:3,2,1/2,2,2+multi", Small, "15 count tables, whose hypergeometric probabilities differ fourfold"),
        (Standard, "bipartite:3x3/3x3+multi", Small, "55 tables, of which filling the cells in turn favours the corners"),
        (Standard, "bipartite:20,18/17,21+multi", Small, "one free cell with 18 values, which single swaps cross slowly"),
        (Quick, "undirected:8x2,4x8,2x40+loops+multi", MEDIUM, "50 nodes, where a wrong law shows in the loops and repeats"),
        (Quick, "bipartite:30,20,15,10,5/25,25,15,10,5+multi", MEDIUM, "a table of 25 cells, far more uneven than independence would make it"),
        (Standard, "undirected:8x2,4x8,2x40+multi", MEDIUM, "50 nodes, with repeats but no loop"),
        (Standard, "directed:6x2,3x8,1x40/6x2,3x8,1x40+loops+multi", MEDIUM, "50 nodes, with repeats between the hubs"),
        (Standard, "undirected:30x4,12x30,4x400,2x1500+loops+multi", large(128), "2,540 edges, which a fixed number of steps leaves unmixed"),
        (Standard, "undirected:4x10000,3x40000,2x20000+loops+multi", large(2), BEYOND_16_BITS),
        (Standard, "directed:2x30000,1x40000/1x40000,2x30000+loops+multi", large(2), BEYOND_16_BITS),
        (Standard, "bipartite:2x30000,1x40000/3x10000,2x35000+multi", large(2), BEYOND_16_BITS),
    ],
    ..ANY
};

#[rustfmt::skip]
pub(in crate::ensemble) const STUBS: FamilyInfo = FamilyInfo {
    name: "stubs",
    null_model: "KIND degrees with stubs paired at random",
    patterns: &["DEGREES+multi+stubs", "DEGREES+loops+multi+stubs"],
    battery: &[
        (Quick, "undirected:2x4+loops+multi+stubs", Small, "the configuration model, in which a cycle is 16 times as likely as four loops"),
        (Standard, "undirected:4,3,2,1+loops+multi+stubs", Small, "uneven degrees, and a repeated loop"),
        (Quick, "undirected:1x6+loops+multi+stubs", Small, "all degrees 1, so that only the shuffle of the stubs is left"),
        (Quick, "undirected:3,3,2,2+multi+stubs", Small, "a pairing with a loop must be thrown away whole"),
        (Quick, "directed:2x3/2x3+loops+multi+stubs", Small, "a directed loop, unlike an undirected one, has as many pairings as any edge"),
        (Standard, "directed:3,1,1/1,2,2+loops+multi+stubs", Small, "uneven out- and in-degrees, which must not change places"),
        (Standard, "directed:1x4/1x4+loops+multi+stubs", Small, "all degrees 1, so that each graph is one order of the stubs"),
        (Quick, "bipartite:3,2,1/2,2,2+multi+stubs", Small, "the hypergeometric law of Fisher's exact test"),
        (Standard, "bipartite:20,18/17,21+multi+stubs", Small, "one free cell, whose far tails are rarer than one in a billion"),
        (Standard, "bipartite:4,0,3/1,4,0,2+multi+stubs", Small, "an empty row and an empty column"),
        (Deep, "bipartite:6,5,4/5,4,3,3+multi+stubs", Small, "thousands of tables, most of them rare"),
        (Quick, "undirected:8x2,4x8,2x40+loops+multi+stubs", MEDIUM, "50 nodes, where a wrong law shows in the loops and repeats"),
        (Quick, "bipartite:30,20,15,10,5/25,25,15,10,5+multi+stubs", MEDIUM, "a table of 25 cells, each with a hypergeometric law"),
        (Standard, "directed:6x2,3x8,1x40/6x2,3x8,1x40+loops+multi+stubs", MEDIUM, "50 nodes, with repeats between the hubs"),
        (Standard, "undirected:30x4,12x30,4x400,2x1500+loops+multi+stubs", large(128), "2,540 edges, which a fixed number of steps leaves unmixed"),
        (Standard, "bipartite:1500,700,300/1200,800,400,100+multi+stubs", Large([64, 64, 128]), "counts so large that their factorials overflow a double"),
        (Standard, "bipartite:20,200/100,120+multi+stubs", Medium([1_000, 10_000, 100_000]), "a row of a tenth of the total, for which a binomial is nearly right"),
        (Standard, "bipartite:12,1188/36,1164+multi+stubs", Medium([1_000, 1_000, 5_000]), "one small row in a large table, whose cells are far from normal"),
        (Standard, "bipartite:64,64/64,64+multi+stubs", MEDIUM, "one free cell with a mean of 32, from which a normal often stands in"),
        (Standard, "bipartite:700,500/650,550+multi+stubs", Medium([500, 500, 5_000]), "one free cell with a variance of 73, which invites an approximation"),
        (Standard, "bipartite:550000,450000/300000,700x1000+multi+stubs", large(2), "a total of a million, a cell beyond 16 bits, and products beyond 32"),
        (Standard, "undirected:4x10000,3x40000,2x20000+loops+multi+stubs", large(2), BEYOND_16_BITS),
        (Standard, "directed:2x30000,1x40000/1x40000,2x30000+loops+multi+stubs", large(2), BEYOND_16_BITS),
    ],
    ..ANY
};

#[rustfmt::skip]
pub(in crate::ensemble) const FORBID: FamilyInfo = FamilyInfo {
    name: "forbid",
    null_model: "KIND degrees with forbidden pairs",
    patterns: &["DEGREES+forbid=PAIRS"],
    battery: &[
        (Quick, "bipartite:1x3/1x3+forbid=0-3,1-4,2-5", Small, "two derangements, which no swap connects"),
        (Quick, "bipartite:1x4/1x4+forbid=0-4,1-5,2-6,3-7", Small, "nine derangements, on which drawing a forbidden cell again is biased"),
        (Standard, "bipartite:1x4/1x4+forbid=0-6,0-7,1-4,1-7,2-4,2-5,3-5,3-6", Small, "two graphs that differ in all four edges"),
        (Standard, "bipartite:3,2,2,1/2,2,2,2+forbid=0-4,3-7", Small, "uneven margins with two missing cells"),
        (Standard, "bipartite:3,2,2/2,2,3+multi+forbid=0-3", Small, "a count table with a structural zero"),
        (Quick, "undirected:2x6+forbid=0-1,2-3", Small, "a pair is forbidden whichever way round it is written"),
        (Quick, "directed:1x4/1x4+forbid=0-1,2-3", Small, "a forbidden edge leaves its reverse allowed"),
        (Standard, "mutual:1,1,1,0,0/0,0,1,1,1/1,1,0,1,1+forbid=1-0", Small, "one forbidden direction bars a two-way pair"),
        (Quick, "bipartite:6x2,3x8,1x15/6x2,3x8,1x15+forbid=0-25,1-26,2-27,3-28,4-29", MEDIUM, "50 nodes, with the likeliest cells forbidden"),
        (Standard, "undirected:8x2,4x8,2x40+forbid=0-1,0-2,1-3", MEDIUM, "50 nodes, with the likeliest pairs forbidden"),
        (Standard, "directed:30x4,4x250,1x1500/30x4,4x250,1x1500+forbid=0-1,1-2,2-3,3-0", large(128), "2,620 edges, which a fixed number of steps leaves unmixed"),
        (Standard, "undirected:3x10000,2x50000,1x10000+forbid=0-1,2-69999", large(2), SPARSER),
        (Standard, "directed:2x2000,1x66000/1x66000,2x2000+forbid=0-1,2-67999", large(2), SPARSER),
        (Standard, "bipartite:2x2000,1x66000/3x10000,2x20000+forbid=0-68000,67999-97999", large(2), SPARSER),
    ],
    ..ANY
};

const SPARSER: &str = "70,000 edges, and more nodes than 16 bits can number";
