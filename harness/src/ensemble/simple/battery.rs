//! The batteries of simple graphs with given degrees.

use crate::Battery::{Deep, Quick, Standard};
use crate::ensemble::battery::Scale::*;
use crate::ensemble::battery::{BEYOND_16_BITS, Row, large};

#[rustfmt::skip]
pub(super) const SPACES: &[Row] = &[
    (Quick, "undirected:1,2,2,1", Small, "two paths, one swap apart, and only by one of the two pairings"),
    (Quick, "undirected:3,2,2,2,1", Small, "uneven degrees, on which joining stubs greedily is biased"),
    (Quick, "undirected:2x6", Small, "hexagons have fewer legal swaps than two triangles, so refused swaps must count"),
    (Quick, "undirected:4x5,1,1", Small, "a clique beside one edge, which redrawing clashes and counting successes both get wrong"),
    (Quick, "undirected:5,4x4,1x3", Small, "a dense core with three leaves, where redrawing clashes shows most"),
    (Standard, "undirected:1x4", Small, "three pairings, with no swap ever refused between two edges"),
    (Standard, "undirected:3,2,2,2,3", Small, "one graph of seven in which the two hubs are not joined"),
    (Standard, "undirected:4,3,2,2,2,1", Small, "a hub, and several classes of unequal size"),
    (Standard, "undirected:2,0,2,2,1,1,0", Small, "nodes with no edge, and degrees out of order"),
    (Deep, "undirected:3x8", Small, "19,355 graphs in six classes"),
    (Deep, "undirected:3x18", Unlisted, "large enough for a short chain to remember its start"),
    (Deep, "undirected:9,7,5,4,3x4,2x5,1x7", Unlisted, "a heavy tail"),
    (Quick, "directed:1x3/1x3", Small, "two directions of a triangle, which no swap connects"),
    (Quick, "directed:1x4/1x4", Small, "4-cycles and pairs of two-way edges, which a chain must mix"),
    (Quick, "hub-toy", Small, "the paper's space: one graph of 91 has no edge between the hubs"),
    (Quick, "directed:6,0,1x6/0,6,1x6", Small, TWO_HUBS),
    (Standard, "directed:2,2,2,0/1,1,1,3", Small, "a triangle that only a reversal turns, with a sink attached"),
    (Standard, "directed:2,2,1,1,1/1,1,1,2,2", Small, "uneven out- and in-degrees, which a wrong swap changes"),
    (Deep, "directed:2x6/2x6", Small, "7,570 graphs, many with two-way edges"),
    (Deep, "directed:3x10/3x10", Unlisted, "all 13 triads occur"),
    (Quick, "bipartite:1x3/1x3", Small, "every swap changes the parity of a permutation, so a chain must be able to idle"),
    (Quick, "bipartite:1,2,1/1,2,1", Small, "one matrix of five has more legal swaps than the others"),
    (Quick, "bipartite:6,1x6/6,1x6", Small, TWO_HUBS),
    (Quick, "bipartite:7,1x5/5,1x7", Small, "two hubs of unequal size, which one matrix of 36 leaves apart"),
    (Standard, "bipartite:2x4/2x4", Small, "regular margins with two classes"),
    (Standard, "bipartite:3,2,2,1/2,1,3,1,1", Small, "more columns than rows, with uneven margins"),
    (Deep, "bipartite:14,13,14,10,12,2,10,1,10,11,6,2,17/4,4,11,10,10,8,9,10,8,9,3,10,4,7,9,3,3", Unlisted,
        "Darwin's finches: dense and nested, so most swaps are refused"),
    (Quick, "mutual:1,1,1,0,0/0,0,1,1,1/1,1,0,1,1", Small, "one-way and two-way edges, which must keep out of each other's way"),
    (Standard, "mutual:1x6/1x6/0x6", Small, "two-way pairs are forbidden, and swaps could easily make them"),
    (Standard, "mutual:1x5/1x5/0x5", Frozen, "24 graphs and no legal swap"),
    (Deep, "mutual:1x6/1x6/1x6", Small, "720 graphs with both sorts of edge, so dense that most swaps are refused"),

    (Quick, "undirected:18,4x39,3x80,2x106,1x94", Large([64, 1_024, 2_048]), FEW_HUNDRED),
    (Quick, "directed:18,3x39,2x65,1x195/1x195,2x65,3x39,18", Large([64, 1_024, 2_048]), FEW_HUNDRED),
    (Quick, "bipartite:18,3x59,2x75,1x15/18,2x103,1x136", Large([64, 1_024, 2_048]), FEW_HUNDRED),
    (Quick, "mutual:18,2x43,1x256/1x256,2x43,18/0x100,1x200", Large([64, 1_024, 2_048]), FEW_HUNDRED),
    (Quick, "undirected:4,4,1,0x27,1,0x3,1,0x31,1,0x63,1,0x127,1", Medium([1_000; 3]), SPREAD[0]),
    (Quick, "directed:3,3,0x257/0,0,1,0x27,1,0x3,1,0x31,1,0x63,1,0x127,1", Medium([1_000; 3]), SPREAD[0]),
    (Quick, "bipartite:3,3/1,0x27,1,0x3,1,0x31,1,0x63,1,0x127,1", Medium([1_000; 3]), SPREAD[0]),
    (Quick, "mutual:3,3,0x257/0,0,1,0x27,1,0x3,1,0x31,1,0x63,1,0x127,1/0x259", Medium([1_000; 3]), SPREAD[0]),

    (Standard, "undirected:70,50,40,30,20x4,10x16,5x76,3x100,2x100", large(256), HEAVY_TAIL),
    (Standard, "directed:70,40,30,20x3,10x24,5x100,2x70/2x70,5x100,10x24,20x3,30,40,70", large(256), HEAVY_TAIL),
    (Standard, "bipartite:70,40,30,20x3,10x24,5x100,2x20/70,40,30,20x3,10x24,5x100,2x20", large(256), HEAVY_TAIL),
    (Standard, "mutual:70,30,20x2,10x16,5x100,2x80/2x80,5x100,10x16,20x2,30,70/0x50,1x50,10x2,1x50,0x48", large(256), HEAVY_TAIL),
    (Standard, "undirected:30x4,12x30,6x200,3x1500,2x1500,1x820", Large([64, 64, 128]), THOUSANDS),
    (Standard, "directed:30x4,12x30,4x250,2x1000,1x1520,0x200/0x200,1x1520,2x1000,4x250,12x30,30x4", Large([64, 64, 128]), THOUSANDS),
    (Standard, "bipartite:30x4,12x30,4x250,2x1000,1x1520/20x5,6x100,2x1400,1x1500", Large([64, 64, 128]), THOUSANDS),
    (Standard, "mutual:20x4,8x30,2x700,1x1280,0x486/0x486,1x1280,2x700,8x30,20x4/0x1000,1x1000,2x500", Large([64, 64, 128]), THOUSANDS),
    (Standard, "undirected:4,4,1,0x499,1,0x499,1,0x23,1,0x1023,1,0x2047,1", Medium([1_000; 3]), SPREAD[1]),
    (Standard, "directed:3,3,0x4097/0,0,1,0x499,1,0x499,1,0x23,1,0x1023,1,0x2047,1", Medium([1_000; 3]), SPREAD[1]),
    (Standard, "bipartite:3,3/1,0x499,1,0x499,1,0x23,1,0x1023,1,0x2047,1", Medium([1_000; 3]), SPREAD[1]),
    (Standard, "mutual:3,3,0x4097/0,0,1,0x499,1,0x499,1,0x23,1,0x1023,1,0x2047,1/0x4099", Medium([1_000; 3]), SPREAD[1]),
    (Standard, "undirected:4,4,1,0x1999,1,0x2999,1,0x3191,1,0x1807,1,0x6383,1", Medium([1_000; 3]), SPREAD[2]),
    (Standard, "directed:3,3,0x16385/0,0,1,0x1999,1,0x2999,1,0x3191,1,0x1807,1,0x6383,1", Medium([1_000; 3]), SPREAD[2]),
    (Standard, "bipartite:3,3/1,0x1999,1,0x2999,1,0x3191,1,0x1807,1,0x6383,1", Medium([1_000; 3]), SPREAD[2]),
    (Standard, "mutual:3,3,0x16385/0,0,1,0x1999,1,0x2999,1,0x3191,1,0x1807,1,0x6383,1/0x16387", Medium([1_000; 3]), SPREAD[2]),
    (Standard, "undirected:6x3,4x4", Medium([1_000; 3]), NESTED),
    (Standard, "directed:5,4,3,3,1,0x5/0x5,5,4,3,3,1", Medium([1_000; 3]), NESTED),
    (Standard, "bipartite:5,4,3,3,1/5,4,3,3,1", Medium([1_000; 3]), NESTED),
    (Standard, "mutual:5,4,3,3,1,0x5/0x5,5,4,3,3,1/0x10", Medium([1_000; 3]), NESTED),
    (Standard, "undirected:120x50,100x100,80x50", large(8), DENSE),
    (Standard, "directed:85x40,70x60,55x40/55x40,70x60,85x40", large(8), DENSE),
    (Standard, "bipartite:90x35,75x60,60x35/80x50,65x50,50x50", large(8), DENSE),
    (Standard, "mutual:30x100,20x100/20x100,30x100/26x200", large(8), DENSE),
    (Standard, "undirected:4x10000,3x40000,2x20000", large(2), BEYOND_16_BITS),
    (Standard, "directed:2x30000,1x40000/1x40000,2x30000", large(2), BEYOND_16_BITS),
    (Standard, "bipartite:2x30000,1x40000/3x10000,2x35000", large(2), BEYOND_16_BITS),
    (Standard, "mutual:1x70000/1x70000/1x30000,0x40000", large(2), BEYOND_16_BITS),

    (Deep, "undirected:17,16,12,10,9,6,6,5x3,4x6,3x6,2x11,1", Medium([4_000; 3]), "the degrees of the karate club: restarting after a clash hardly ever ends"),
    (Deep, "directed:18,14,10,6,4x4,2x8,1x14/12,16,8,10,3x4,2x14,1x8", Medium([4_000; 3]), CROWDED),
    (Deep, "bipartite:18,14,10,6,4x4,2x8,1x14/16,12,10,8,3x4,2x14,1x8", Medium([4_000; 3]), CROWDED),
    (Deep, "mutual:14,10,6,4x3,2x8,1x16/8,12,10,3x3,2x11,1x13/2,2,2,0x3,1x8,0x16", Medium([4_000; 3]), CROWDED),
    (Deep, "undirected:1000x2,300x10,50x100,10x2000,3x40000,2x20000,1x10000", large(64), HUGE),
    (Deep, "directed:1000x2,300x10,50x100,10x1000,2x20000,1x40000,0x5000/0x5000,1x40000,2x20000,10x1000,50x100,300x10,1000x2", large(64), HUGE),
    (Deep, "bipartite:1000x2,300x10,50x100,10x1000,2x20000,1x40000/500x4,40x200,3x10000,1x60000", large(64), HUGE),
    (Deep, "mutual:500x2,50x100,2x12000,1x30000,0x24898/0x24898,1x30000,2x12000,50x100,500x2/0x37000,1x20000,2x10000", large(64), HUGE),
    (Deep, "undirected:4,4,1,0x19999,1,0x12767,1,0x17231,1,0x15535,1,0x34463,1", Medium([1_000; 3]), SPREAD[3]),
    (Deep, "directed:3,3,0x100001/0,0,1,0x19999,1,0x12767,1,0x17231,1,0x15535,1,0x34463,1", Medium([1_000; 3]), SPREAD[3]),
    (Deep, "bipartite:3,3/1,0x19999,1,0x12767,1,0x17231,1,0x15535,1,0x34463,1", Medium([1_000; 3]), SPREAD[3]),
    (Deep, "mutual:3,3,0x100001/0,0,1,0x19999,1,0x12767,1,0x17231,1,0x15535,1,0x34463,1/0x100003", Medium([1_000; 3]), SPREAD[3]),
];

const TWO_HUBS: &str = "two hubs that one graph leaves apart: redrawing clashes makes it far too rare";
const FEW_HUNDRED: &str =
    "more nodes and edges than a byte can number, with degrees low enough to restart after a clash";
const HEAVY_TAIL: &str = "hubs of up to 70 edges that are often joined, as in most real networks";
const THOUSANDS: &str = "5,000 edges and uneven degrees, which a fixed number of steps leaves unmixed";
const NESTED: &str = "tight and nested, so that over 99 swaps in 100 are refused";
const DENSE: &str = "about 10,000 edges on few nodes, which a length that follows the nodes leaves unmixed";
const HUGE: &str = "100,000 edges, hubs, and more nodes than 16 bits can number";
const CROWDED: &str = "hubs so large that restarting after a clash hardly ever ends";
const SPREAD: [&str; 4] = [
    "20 graphs, whose edges collide if stored as u·B + v with B = 32, 64, 100, 128 or 256",
    "20 graphs, whose edges collide if stored as u·B + v with B = 500, 1,000, 1,024, 2,048 or 4,096",
    "20 graphs, whose edges collide if stored as u·B + v with B = 2,000, 5,000, 8,192, 10,000 or 16,384",
    "20 graphs, whose edges collide if stored as u·B + v with B = 32,768, 50,000, 65,536 or 100,000",
];
