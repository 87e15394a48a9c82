//! A seed keeps its graphs, on every path of the chains.

use crate::fairdraw;

const SAMPLERS: [&str; 2] = ["switching-triangle", "curveball"];

/// A space, samples, swaps per edge, and for each sampler a hash of what release 0.1.0 printed at seed 7.
const RELEASED: &[(&str, u32, u32, [u32; 2])] = &[
    ("hub-toy", 600, 100, [0xd771cace, 0x226c3186]),
    ("mutual:1x6/1x6/1x6", 600, 100, [0x25387c88, 0x444805f0]),
    ("undirected:3x8", 600, 100, [0x84b84d48, 0xbd58ae80]),
    ("directed:2x6/2x6", 600, 100, [0xcb4f4620, 0x1e827008]),
    ("directed:20,2x90/2x90,20", 3, 20, [0x50500cc6, 0xcf7ea40c]),
    ("bipartite:300,30x50/3x600", 3, 20, [0x5886c14e, 0x5869871e]),
    ("directed:40,0x3,2x5000/2x5000,10x4", 2, 5, [0x997108b4, 0xe1619d2e]),
    ("directed:1x70000/1x70000", 1, 2, [0x6ca5d990, 0x5ddf3e66]),
    ("directed:900,2x5000/2x5000,900", 2, 5, [0xac17de34, 0x0ea2269e]),
    ("undirected:900,3x5000", 2, 5, [0x282e045e, 0xf42cf904]),
    ("mutual:300,1x5000/1x5000,300/1x5000,0", 2, 5, [0xe06ad02e, 0xb7ce305a]),
    ("undirected:900,8x70000", 1, 2, [0xfe4c3ac6, 0x361f2b6a]),
];

#[test]
fn sample_prints_the_graphs_of_the_first_release() {
    for (space, samples, length, hashes) in RELEASED {
        for (sampler, &hash) in SAMPLERS.iter().zip(hashes) {
            let flags = format!("--sampler {sampler} --samples {samples} --swaps-per-edge {length} --seed 7");
            let printed = fairdraw(&format!("sample {space} {flags}")).stdout;
            let found = printed
                .bytes()
                .fold(0u32, |hash, byte| hash.wrapping_mul(1_000_003).wrapping_add(byte.into()));
            assert_eq!(found, hash, "{space} {flags}");
        }
    }
}
