//! The spaces that show the mistakes of generators with independent edges.

use crate::Battery::{Deep, Quick, Standard};
use crate::ensemble::battery::Scale::*;
use crate::ensemble::battery::{MEDIUM, Row, large};

#[rustfmt::skip]
pub(super) const SPACES: &[Row] = &[
    (Quick, "independent:0,0.2,0.9/0.2,0,0.5/0.9,0.5,0", Small, "three pairs, each with a chance of its own"),
    (Quick, "independent:0,0.8,0.1/0.3,0,0.6/0.5,0.2,0", Small, "a matrix that must not be transposed"),
    (Quick, "independent:0.7,0.1,0.4/0.2,0.9,0.3", Small, "more columns than rows, which must not change places"),
    (Standard, "independent:0,1,0,0.3/1,0,0.6,0.02/0,0.6,0,0.97/0.3,0.02,0.97,0", Small, "pairs that must come, and pairs that cannot"),
    (Standard, "independent:0.6,0.3/0.3,0.1+loops", Small, "the diagonal is offered once"),
    (Quick, "sbm:3,2/0.5,0.1/0.1,0.7", Small, "blocks of unequal sizes; a pair between them is offered once"),
    (Quick, "sbm:1,2/0.5,0.7/0.2,0.4", Small, "a block of one node, and chances that must not be transposed"),
    (Standard, "sbm:2,0,2/0.2,0.5,0.6/0.5,0.5,0.5/0.6,0.5,1", Small, "an empty block, and a complete one"),
    (Standard, "sbm:2,1/0.4,0.2/0.2,0.7+loops", Small, "a loop has the chance of its block"),
    (Quick, "chung-lu:1,3,0.5,2", Small, "weights in no order, which a generator may sort and must then map back"),
    (Quick, "chung-lu:4,1,3,1", Small, "a product above the sum of the weights, which is cut to a chance of 1"),
    (Quick, "chung-lu:2,0.5,1/0.5,1.5,1.5", Small, "weights out and in, which must not change places"),
    (Standard, "chung-lu:1,2,0.5+loops", Small, "a loop has the chance w²/Σw"),
    (Standard, "chung-lu:2,1/0.5,1.5,1", Small, "two sides, whose first and last nodes must be reached"),
    (Deep, "chung-lu:1,2.5,0,0.5,2,1.5", Small, "1,024 graphs, and a node of weight 0"),
    (Quick, "sbm:10,25,15/0.5,0.05,0.1/0.05,0.2,0.02/0.1,0.02,0.8", MEDIUM, "50 nodes, with each pair, node and block followed"),
    (Standard, "sbm:30,20/0.1,0.2/0.02,0.3", MEDIUM, "50 nodes, with directed edges between blocks"),
    (Quick, "chung-lu:2x20,25,1x10,6x15,14x4", MEDIUM, "50 nodes, with hubs in the middle of the list"),
    (Standard, "chung-lu:2x15,14x5/1x20,8x10", MEDIUM, "50 nodes on two sides"),
    (Standard, "sbm:700,300/0.00737,4.3e-7/4.3e-7,0.0211", large(64), "thousands of edges, and a chance below one in a million"),
    (Standard, "chung-lu:2.5x900,120x3,9x97", large(64), "thousands of edges, with hubs whose chances are cut to 1"),
    (Standard, "sbm:66000,4001/3.1e-5,1.3e-5/1.3e-5,0.0011", large(2), "more nodes than 16 bits can number"),
    (Standard, "chung-lu:2x66000,300x10,11x3991", large(2), "more nodes than 16 bits can number, with hubs"),
];
