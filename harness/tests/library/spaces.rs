//! Specs, graphicality, enumeration and classes, against brute force and published counts.

use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

use fairdraw::{Degrees, Edge, Error, Kind, Listing, Space};
use proptest::prelude::*;

use crate::{cases, space};

/// The degrees of a graph, worked out here rather than by the library.
pub fn degrees_of(kind: Kind, nodes: u32, edges: &[Edge]) -> Degrees {
    let tally = |counts: &dyn Fn(u32, Edge) -> bool| -> Vec<u32> {
        (0..nodes).map(|v| edges.iter().filter(|&&edge| counts(v, edge)).count() as u32).collect()
    };
    let two_way = |(a, b): Edge| kind == Kind::Mutual && edges.contains(&(b, a));
    let (out, into) = (tally(&|v, e| e.0 == v && !two_way(e)), tally(&|v, e| e.1 == v && !two_way(e)));
    let rows = nodes as usize / 2;
    match kind {
        Kind::Undirected => Degrees::Undirected { degree: tally(&|v, e| e.0 == v || e.1 == v) },
        Kind::Directed => Degrees::Directed { out, into },
        Kind::Mutual => Degrees::Mutual { out, into, mutual: tally(&|v, e| e.0 == v && two_way(e)) },
        _ => Degrees::Bipartite { rows: out[..rows].to_vec(), columns: into[rows..].to_vec() },
    }
}

fn possible_edges(kind: Kind, nodes: u32) -> Vec<Edge> {
    let allowed = |&(u, v): &Edge| match kind {
        Kind::Undirected => u < v,
        Kind::Bipartite => u < nodes / 2 && v >= nodes / 2,
        _ => u != v,
    };
    (0..nodes).flat_map(|u| (0..nodes).map(move |v| (u, v))).filter(allowed).collect()
}

/// A random graph of any kind and density, with its degrees.
pub fn any_graph(most_nodes: u32) -> impl Strategy<Value = (Degrees, Vec<Edge>)> {
    (prop::sample::select(Kind::ALL), 1..=most_nodes, 0.0..1.0).prop_flat_map(|(kind, nodes, density)| {
        let possible = possible_edges(kind, nodes);
        prop::collection::vec(prop::bool::weighted(density), possible.len()).prop_map(move |kept| {
            let edges: Vec<Edge> =
                possible.iter().zip(kept).filter(|(_, kept)| *kept).map(|(e, _)| *e).collect();
            (degrees_of(kind, nodes, &edges), edges)
        })
    })
}

const BRUTE_FORCE_SIZES: [(Kind, u32); 4] =
    [(Kind::Undirected, 6), (Kind::Directed, 4), (Kind::Mutual, 4), (Kind::Bipartite, 7)];

/// Every graph of those sizes, by its degrees.
static BRUTE_FORCE: LazyLock<HashMap<Degrees, BTreeSet<Vec<Edge>>>> = LazyLock::new(|| {
    let mut spaces: HashMap<_, BTreeSet<_>> = HashMap::new();
    for (kind, nodes) in BRUTE_FORCE_SIZES {
        let possible = possible_edges(kind, nodes);
        for subset in 0..1u32 << possible.len() {
            let edges: Vec<Edge> =
                (0..possible.len()).filter(|i| subset >> i & 1 == 1).map(|i| possible[i]).collect();
            spaces.entry(degrees_of(kind, nodes, &edges)).or_default().insert(edges);
        }
    }
    spaces
});

#[test]
fn enumeration_equals_brute_force_on_every_small_space() {
    for (degrees, expected) in BRUTE_FORCE.iter() {
        let space = Space::new(degrees.clone()).unwrap_or_else(|error| panic!("{degrees}: {error}"));
        let listing = Listing::new(&space).unwrap();
        let graphs: Vec<_> = (0..listing.len()).map(|index| listing.graph(index)).collect();
        assert_eq!(graphs.len(), expected.len(), "{degrees}");
        assert_eq!(&graphs.iter().cloned().collect::<BTreeSet<_>>(), expected, "{degrees}");
        assert!(expected.contains(space.start()), "{degrees}");
        assert!(graphs.iter().enumerate().all(|(index, graph)| listing.index(graph) == Some(index)));
    }
}

fn any_small_degrees() -> impl Strategy<Value = Degrees> {
    let list = |length, below: u32| prop::collection::vec(0..below, length);
    prop_oneof![
        list(6, 7).prop_map(|degree| Degrees::Undirected { degree }),
        (list(4, 4), list(4, 4)).prop_map(|(out, into)| Degrees::Directed { out, into }),
        (list(4, 3), list(4, 3), list(4, 2)).prop_map(|(out, into, mutual)| Degrees::Mutual {
            out,
            into,
            mutual
        }),
        (list(3, 5), list(4, 4)).prop_map(|(rows, columns)| Degrees::Bipartite { rows, columns }),
    ]
}

proptest! {
    #![proptest_config(cases(20_000))]

    #[test]
    fn degrees_are_graphical_exactly_when_brute_force_finds_a_graph(degrees in any_small_degrees()) {
        let exists = BRUTE_FORCE.contains_key(&degrees);
        match Space::new(degrees) {
            Ok(_) => prop_assert!(exists),
            Err(error) => prop_assert!(!exists && matches!(error, Error::NotGraphical(_)), "{error}"),
        }
    }
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn any_graph_is_in_the_listing_of_its_degrees((degrees, edges) in any_graph(6)) {
        let listing = Listing::new(&Space::new(degrees).unwrap()).unwrap();
        prop_assert_eq!(listing.graph(listing.index(&edges).unwrap()), edges);
    }

    #[test]
    fn the_degrees_of_any_graph_get_a_valid_start_and_a_spec((degrees, _) in any_graph(14)) {
        let space = Space::new(degrees.clone()).unwrap();
        prop_assert_eq!(&degrees_of(space.kind(), space.nodes() as u32, space.start()), &degrees);
        prop_assert!(space.check(space.start()).is_ok());
        prop_assert_eq!(degrees.to_string().parse::<Degrees>().unwrap(), degrees);
    }

    #[test]
    fn a_changed_graph_is_valid_only_if_it_is_listed(
        (degrees, mut edges) in any_graph(6),
        changes in prop::collection::vec(any::<([prop::sample::Index; 2], u8)>(), 1..4),
    ) {
        prop_assume!(!edges.is_empty());
        let space = Space::new(degrees).unwrap();
        for (picks, change) in changes {
            let [i, j] = picks.map(|pick| pick.index(edges.len()));
            match change % 8 {
                0 => edges[i] = (edges[i].1, edges[i].0),
                1 => edges[i].1 = u32::from(change) / 8 % 7,
                _ => (edges[i].1, edges[j].1) = (edges[j].1, edges[i].1),
            }
        }
        prop_assert_eq!(space.check(&edges).is_ok(), Listing::new(&space).unwrap().index(&edges).is_some());
    }

    #[test]
    fn no_spec_panics(spec in "(undirected|directed|mutual|bipartite|x):[0-9x,/ -]{0,8}") {
        if let Err(error) = spec.parse::<Degrees>() {
            prop_assert!(matches!(error, Error::Spec { .. } | Error::Limit { .. }), "{error}");
        }
    }
}

#[test]
fn a_connected_space_holds_only_the_connected_graphs() {
    // 5!/2 hexagons; 19,320 connected cubic graphs on 8 nodes (OEIS A004109).
    for (spec, expected) in [("undirected:2x6", 60), ("undirected:3x8", 19_320)] {
        let connected = space(spec).connected().unwrap();
        assert_eq!(Listing::new(&connected).unwrap().len(), expected);
        assert!(connected.check(connected.start()).is_ok());
    }
    let triangles = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)];
    let error = space("undirected:2x6").connected().unwrap().check(&triangles).unwrap_err();
    assert!(error.to_string().contains("not connected"));
    assert!(matches!(space("undirected:1x4").connected(), Err(Error::NotGraphical(_))));
}

#[test]
fn refusals_give_their_reason() {
    for (spec, reason) in [
        ("undirected:4,2,1,1", "node 0 needs 4 neighbours and only 3 exist"),
        ("undirected:1,1,1", "odd"),
        ("undirected:3,3,1,1", "Erdős–Gallai"),
        ("directed:1,1/1,0", "add up to 2 but the in-degrees to 1"),
        ("directed:1,1/1", "one entry a node"),
        ("bipartite:2,0/2,0", "Gale–Ryser"),
        ("undirected:2,-1", "found `-1`"),
        ("undirected:1x99999999999", "at most 20000000 nodes"),
        ("undirected:50000x60000", "at most 100000000 edges"),
    ] {
        let message = spec.parse::<Space>().unwrap_err().to_string();
        assert!(message.contains(reason), "{spec}: {message}");
    }
    for spec in ["undirected:3x12", "undirected:3x400", "mutual:2x30/2x30/1x30"] {
        assert!(matches!(Listing::new(&space(spec)), Err(Error::Limit { .. })), "{spec}");
    }
}

#[test]
fn a_bad_graph_is_explained() {
    for (spec, edges, reason) in [
        ("directed:1x3/1x3", vec![(0, 0), (1, 2), (2, 1)], "[0,0] is a loop"),
        ("directed:1x3/1x3", vec![(1, 2), (2, 3), (3, 1)], "numbered from 1"),
        ("directed:1x3/1x3", vec![(0, 1), (1, 2), (2, 1)], "node 0 has in-degree 0 instead of 1"),
        ("undirected:2x4", vec![(0, 1), (1, 0), (2, 3), (3, 2)], "[1,0] is repeated"),
        ("mutual:1x4/1x4/0x4", vec![(0, 1), (1, 0), (2, 3), (3, 2)], "two-way degree 1 instead of 0"),
        ("bipartite:1,1/1,1", vec![(0, 1), (1, 0)], "from a row to a column"),
        ("bipartite:1,1/1,1", vec![(0, 2)], "1 edges instead of 2"),
    ] {
        let message = space(spec).check(&edges).unwrap_err().to_string();
        assert!(message.contains(reason), "{spec}: {message}");
    }
}
