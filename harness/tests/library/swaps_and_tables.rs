//! The fast samplers of the spaces with loops, repeats or forbidden pairs.

use fairdraw::samplers::{DoubleEdgeSwap, HeatBath, Patefield};
use fairdraw::{Audit, Chain, ChainAnalyser, Family, Sampler, Sampling};

use crate::{seed, space};

fn assert_exactly_right(chain: &dyn Chain, specs: &[&str]) {
    for spec in specs {
        let analysis = ChainAnalyser::new().run(chain, &space(spec)).unwrap();
        assert!(analysis.is_uniform() && analysis.reversible, "{analysis}");
    }
}

/// Isolated nodes make the cells too many for a matrix, so that they are hashed.
#[test]
fn double_edge_swap_has_exactly_the_right_law() {
    assert_exactly_right(
        &DoubleEdgeSwap::new(),
        &[
            "undirected:2x3+loops",
            "undirected:3,2,2,1+loops",
            "undirected:3,3,2,2+multi",
            "undirected:4,2,2+loops+multi",
            "undirected:4,2,2,0x30+loops+multi",
            "undirected:3,3,2+loops+multi+stubs",
            "undirected:2,2,1x4+forbid=0-2,1-5",
            "directed:2,1,1/1,1,2+loops",
            "directed:2x3/2x3+multi",
            "directed:1x4,0x30/1x4,0x30+forbid=0-1,3-1",
            "mutual:1,1,0,0,0/0,0,1,1,0/0,1,1,1,1+forbid=4-2,2-0",
            "bipartite:3,2/2,2,1+multi",
            "bipartite:1x3/1x3+forbid=0-3,1-4,2-5",
        ],
    );
}

#[test]
fn heat_bath_has_exactly_the_right_law() {
    let with_a_gap = "bipartite:2,0,3,2/3,0,2,2+multi+forbid=0-4,2-6,3-7";
    assert_exactly_right(
        &HeatBath::new(),
        &[
            "bipartite:5,2,3/6,1,3+multi",
            "directed:3,2,1/1,2,3+loops+multi",
            "directed:2x3/2x3+multi",
            with_a_gap,
        ],
    );
}

#[test]
fn they_pass_the_audit() {
    let audit = || Audit::new().alpha(1e-5).seed(seed());
    let families = [Family::Loops, Family::Multi, Family::Stubs, Family::Forbid];
    families.into_iter().fold(audit(), Audit::family).assert_uniform(DoubleEdgeSwap::new());
    audit().space(space("bipartite:30,20,4/25,25,3,1+multi")).samples(10_000).assert_uniform(HeatBath::new());
    for spec in ["bipartite:5,3,2/4,4,2+multi+stubs", "directed:900,700,3,0/800,0,800,3+loops+multi+stubs"] {
        audit().space(space(spec)).samples(10_000).assert_uniform(Patefield::new());
    }
}

/// On the small spaces, which follow cycles, no swap takes the fast path with forbidden pairs.
#[test]
fn fast_swaps_respect_forbidden_pairs_in_each_direction() {
    let forbid = (0..30).map(|v| format!("{}-{}", (7 * v + 3) % 30, v)).collect::<Vec<_>>().join(",");
    for degrees in
        ["undirected:4x30", "directed:3x30/3x30", "mutual:1x30/1x30/2x30", "directed:3x30/3x30+multi"]
    {
        let space = space(&format!("{degrees}+forbid={forbid}"));
        Audit::new()
            .alpha(1e-5)
            .seed(seed())
            .space(space.clone())
            .samples(300)
            .assert_uniform(DoubleEdgeSwap::new());
        // Node 3 may not point to node 0, but the way back is allowed if edges have a direction.
        let has_way_back =
            Sampling::new(&space, 1_000).sampler(&DoubleEdgeSwap::new()).map(|edges| edges.contains(&(0, 3)));
        assert_eq!(
            has_way_back.unwrap().iter().any(|draw| draw.0),
            !degrees.starts_with("undirected"),
            "{degrees}"
        );
    }
}

#[test]
fn a_table_is_the_same_as_cells_and_as_edges() {
    let (uniform, stubs) =
        (space("bipartite:40,0,9/20,20,9+multi"), space("bipartite:40,0,9/20,20,9+multi+stubs"));
    for (sampler, space) in [
        (&HeatBath::new() as &dyn Sampler, &uniform),
        (&Patefield::new(), &stubs),
        (&DoubleEdgeSwap::new(), &stubs),
    ] {
        let (sampling, mut tables) = (Sampling::new(space, 20).sampler(sampler).seed(seed()), Vec::new());
        let expand = |cells: &[(fairdraw::Edge, u32)], _| {
            tables
                .push(cells.iter().flat_map(|&(edge, count)| vec![edge; count as usize]).collect::<Vec<_>>());
            assert!(cells.is_sorted_by(|a, b| a.0 < b.0) && cells.iter().all(|cell| cell.1 > 0));
            Ok(())
        };
        sampling.for_each_table(0..20, expand).unwrap();
        assert!(sampling.run().unwrap().into_iter().map(|draw| draw.edges).eq(tables));
    }
}
