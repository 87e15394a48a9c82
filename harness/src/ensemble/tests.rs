//! Each family against brute force, which shares no code with it.

use std::collections::BTreeMap;

use approx::assert_relative_eq;
use proptest::prelude::*;

use crate::exact_analysis::ExactAnalysis;
use crate::samplers::RePairing;
use crate::samplers::registry::built_in;
use crate::space::Listing;
use crate::{ChainAnalyser, Edge, Error, Kind, Options, Pairs, Rng, Space, count};

type Law = BTreeMap<Vec<Edge>, f64>;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Undirected,
    Directed,
    /// With this many rows.
    Bipartite(u32),
}

/// The graphs that a spec allows, before its family has a say.
#[derive(Clone, Debug)]
struct Setting {
    shape: Shape,
    nodes: u32,
    loops: bool,
    multi: bool,
    stubs: bool,
    forbid: Vec<Edge>,
}

impl Setting {
    fn sort(&self, (u, v): Edge) -> Edge {
        if self.shape == Shape::Undirected { (u.min(v), u.max(v)) } else { (u, v) }
    }

    fn cells(&self) -> Vec<Edge> {
        let all = (0..self.nodes).flat_map(|u| (0..self.nodes).map(move |v| (u, v)));
        all.filter(|&(u, v)| match self.shape {
            Shape::Undirected => u <= v,
            Shape::Directed => true,
            Shape::Bipartite(rows) => u < rows && v >= rows,
        })
        .collect()
    }

    fn allows(&self, graph: &[Edge]) -> bool {
        graph.iter().all(|&(u, v)| (self.loops || u != v) && !self.forbid.contains(&(u, v)))
            && (self.multi || graph.windows(2).all(|two| two[0] != two[1]))
    }

    fn options(&self) -> String {
        let flags = [(self.stubs, "+stubs"), (self.multi, "+multi"), (self.loops, "+loops")];
        let flags = flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1.to_string());
        flags.chain(self.forbid.iter().map(|(u, v)| format!("+forbid={u}-{v}"))).collect()
    }

    /// The spec of a family whose degrees are free.
    fn spec(&self, family: &str, parameter: impl std::fmt::Display) -> String {
        match self.shape {
            Shape::Undirected => format!("{family}:{},{parameter}{}", self.nodes, self.options()),
            Shape::Directed => format!("{family}:{},{parameter}{}+directed", self.nodes, self.options()),
            Shape::Bipartite(rows) => {
                format!("{family}:{rows}/{},{parameter}{}", self.nodes - rows, self.options())
            }
        }
    }

    /// The allowed graphs among these lists of edges: as often as they come with `stubs`, and else once.
    fn law(&self, outcomes: impl IntoIterator<Item = Vec<Edge>>) -> Law {
        let mut law = Law::new();
        for outcome in outcomes {
            let mut graph: Vec<Edge> = outcome.into_iter().map(|edge| self.sort(edge)).collect();
            graph.sort_unstable();
            if self.allows(&graph) {
                let weight = law.entry(graph).or_default();
                *weight = if self.stubs { *weight + 1.0 } else { 1.0 };
            }
        }
        law
    }
}

fn settings(most_nodes: u32) -> impl Strategy<Value = Setting> {
    let flags = proptest::array::uniform3(any::<bool>());
    (0..3, 2..=most_nodes, flags, proptest::collection::vec(0..100usize, 0..3)).prop_map(
        |(shape, nodes, [loops, multi, stubs], forbid)| {
            let shape =
                [Shape::Undirected, Shape::Directed, Shape::Bipartite(nodes.div_ceil(2))][shape as usize];
            let (loops, nodes) =
                if let Shape::Bipartite(_) = shape { (false, nodes + 1) } else { (loops, nodes) };
            let mut setting = Setting { shape, nodes, loops, multi, stubs, forbid: Vec::new() };
            let cells = setting.cells();
            setting.forbid = forbid.into_iter().map(|at| cells[at % cells.len()]).collect();
            setting
        },
    )
}

/// Every way to pair off the stubs. With `sources`, each of those takes one of `stubs`.
fn pairings(sources: &[u32], stubs: &[u32]) -> Vec<Vec<Edge>> {
    let (first, sources, stubs) = match (sources, stubs) {
        ([first, rest @ ..], stubs) => (*first, rest, stubs),
        ([], [first, rest @ ..]) => (*first, sources, rest),
        ([], []) => return vec![Vec::new()],
    };
    let with = |at: usize| {
        let rest = pairings(sources, &[&stubs[..at], &stubs[at + 1..]].concat());
        rest.into_iter().map(move |graph| [&graph[..], &[(first, stubs[at])]].concat())
    };
    (0..stubs.len()).flat_map(with).collect()
}

fn subsets(cells: &[Edge]) -> impl Iterator<Item = Vec<Edge>> {
    (0..1u32 << cells.len())
        .map(|set| (0..cells.len()).filter(|at| set >> at & 1 == 1).map(|at| cells[at]).collect())
}

/// At `[u][v]`, whether a path of one edge or more leads from u to v.
fn closure(nodes: usize, edges: impl IntoIterator<Item = Edge>) -> Vec<Vec<bool>> {
    let mut leads = vec![vec![false; nodes]; nodes];
    edges.into_iter().for_each(|(u, v)| leads[u as usize][v as usize] = true);
    for (via, u, v) in (0..nodes.pow(3)).map(|at| (at / nodes / nodes, at / nodes % nodes, at % nodes)) {
        leads[u][v] |= leads[u][via] && leads[via][v];
    }
    leads
}

/// Checks the count, the list, each probability, and the law of the `exact` sampler's own code.
fn assert_law(spec: &str, law: &Law) -> Option<Space> {
    let space = match spec.parse::<Space>() {
        Err(Error::NotGraphical(_)) if law.is_empty() => return None,
        space => space.unwrap_or_else(|error| panic!("{spec}: {error}")),
    };
    assert_eq!(space.spec().parse::<Space>().unwrap(), space);
    assert!(law.contains_key(space.start()), "{spec}");
    let (listing, total) = (Listing::new(&space).unwrap(), law.values().sum::<f64>());
    assert_eq!((count(&space).unwrap(), listing.len()), (law.len().into(), law.len()), "{spec}");
    for (graph, weight) in law {
        space.check(graph).unwrap();
        let index = listing.index(graph).unwrap_or_else(|| panic!("{spec} lacks {graph:?}"));
        assert_eq!(&listing.graph(index), graph);
        assert_relative_eq!(listing.probability(index), weight / total, max_relative = 1e-12);
    }
    let drawn =
        ExactAnalysis::new(built_in("exact").unwrap(), &space, 0.01, crate::Budget::ANALYSIS).unwrap();
    assert_eq!(drawn.law().total_variation, 0.0, "{spec}");
    Some(space)
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(200))]

    #[test]
    fn given_degrees_match_all_pairings_of_the_stubs(
        setting in settings(5),
        picks in proptest::collection::vec(0..100usize, 0..=5),
    ) {
        let cells = setting.cells();
        let (sources, targets): (Vec<u32>, Vec<u32>) = picks.iter().map(|at| cells[at % cells.len()]).unzip();
        let list = |stubs: &[u32], nodes: std::ops::Range<u32>| {
            let degrees = nodes.map(|v| stubs.iter().filter(|&&stub| stub == v).count().to_string());
            degrees.collect::<Vec<_>>().join(",")
        };
        let (all, both) = (0..setting.nodes, [&sources[..], &targets].concat());
        let (head, outcomes) = match setting.shape {
            Shape::Undirected => (format!("undirected:{}", list(&both, all)), pairings(&[], &both)),
            Shape::Directed => {
                (format!("directed:{}/{}", list(&sources, all.clone()), list(&targets, all)), pairings(&sources, &targets))
            }
            Shape::Bipartite(rows) => {
                let head = format!("bipartite:{}/{}", list(&sources, 0..rows), list(&targets, rows..all.end));
                (head, pairings(&sources, &targets))
            }
        };
        let (spec, law) = (head + &setting.options(), setting.law(outcomes.clone()));
        if let Some(space) = assert_law(&spec, &law) {
            for mut graph in outcomes.into_iter().step_by(7) {
                let verdict = space.check(&graph).is_ok();
                graph.iter_mut().for_each(|edge| *edge = setting.sort(*edge));
                graph.sort_unstable();
                prop_assert_eq!(verdict, law.contains_key(&graph));
            }
            let chain = ChainAnalyser::new().run(&RePairing::new(), &space).unwrap();
            prop_assert!(chain.is_uniform() && chain.imbalance.is_none(), "{chain}");
        }
    }

    #[test]
    fn gnm_matches_all_sequences_of_ends(mut setting in settings(3), edges in 0..=3u32) {
        setting.stubs &= setting.multi;
        let mut ends = setting.cells();
        if setting.shape == Shape::Undirected {
            ends = Setting { shape: Shape::Directed, ..setting.clone() }.cells();
        }
        let sequence = |number: usize| (0..edges).map(|at| ends[number / ends.len().pow(at) % ends.len()]).collect();
        assert_law(&setting.spec("gnm", edges), &setting.law((0..ends.len().pow(edges)).map(sequence)));
    }

    #[test]
    fn gnp_matches_all_sets_of_pairs(mut setting in settings(3), tenths in 0..=10) {
        (setting.multi, setting.stubs) = (false, false);
        let (p, mut law) = (f64::from(tenths) / 10.0, setting.law(subsets(&setting.cells())));
        let pairs = law.len().ilog2() as i32;
        law.iter_mut().for_each(|(graph, weight)| *weight = p.powi(graph.len() as i32) * (1.0 - p).powi(pairs - graph.len() as i32));
        law.retain(|_, weight| *weight > 0.0);
        assert_law(&setting.spec("gnp", p), &law);
    }
}

#[test]
fn trees_and_dags_match_all_sets_of_pairs() {
    let simple = |shape, nodes| {
        let setting = Setting { shape, nodes, loops: false, multi: false, stubs: false, forbid: Vec::new() };
        let cells: Vec<Edge> = setting.cells().into_iter().filter(|(u, v)| u != v).collect();
        setting.law(subsets(&cells))
    };
    for nodes in 1..=6usize {
        let mut law = simple(Shape::Undirected, nodes as u32);
        let spans = |graph: &[Edge]| {
            closure(nodes, graph.iter().flat_map(|&(u, v)| [(u, v), (v, u)]))[0][1..].iter().all(|&is| is)
        };
        law.retain(|graph, _| graph.len() + 1 == nodes && spans(graph));
        assert_law(&format!("tree:{nodes}"), &law);
    }
    for nodes in 0..=4usize {
        let mut law = simple(Shape::Directed, nodes as u32);
        law.retain(|graph, _| {
            closure(nodes, graph.iter().copied()).iter().enumerate().all(|(v, row)| !row[v])
        });
        assert_law(&format!("dag:{nodes}"), &law);
        for edges in 0..=7 {
            let some = law.clone().into_iter().filter(|(graph, _)| graph.len() == edges);
            assert_law(&format!("dag:{nodes},{edges}"), &some.collect());
        }
    }
}

#[test]
fn a_mutual_space_can_forbid_one_direction() {
    // The two 3-cycles, of which one has the edge from 0 to 1; and three ways to pair four nodes.
    assert_law("mutual:1x3/1x3/0x3+forbid=0-1", &Law::from([(vec![(0, 2), (1, 0), (2, 1)], 1.0)]));
    let pairs = [vec![(0, 2), (1, 3), (2, 0), (3, 1)], vec![(0, 3), (1, 2), (2, 1), (3, 0)]];
    let space = assert_law("mutual:0x4/0x4/1x4+forbid=1-0", &pairs.map(|graph| (graph, 1.0)).into()).unwrap();
    assert!(ChainAnalyser::new().run(&RePairing::new(), &space).unwrap().is_uniform());
    assert_law("mutual:1x3/1x3/0x3+forbid=0-1,0-2", &Law::new());
}

#[test]
fn what_is_known_at_size_agrees_with_the_list() {
    for spec in [
        "gnm:4,3+loops",
        "gnm:3,3+directed+multi+forbid=0-1",
        "gnm:3,3+loops+multi+stubs+forbid=1-1",
        "gnp:3,0.3+directed+loops",
        "tree:6",
        "dag:4",
        "dag:4,4",
        "bipartite:5,0,4,2/3,6,2+multi+stubs",
        "directed:3,2/1,4+loops+multi+stubs",
    ] {
        let space: Space = spec.parse().unwrap();
        let (ensemble, listing) = (space.ensemble(), Listing::new(&space).unwrap());
        let share = |holds: &dyn Fn(&[Edge]) -> bool| -> f64 {
            (0..listing.len()).filter(|&at| holds(&listing.graph(at))).map(|at| listing.probability(at)).sum()
        };
        let edges = (0..ensemble.pairs().len()).map(|place| ensemble.pairs().nth(place));
        let mut known: Vec<(f64, f64)> = edges
            .filter_map(|edge| {
                Some((ensemble.edge_probability(edge)?, share(&|graph| graph.contains(&edge))))
            })
            .collect();
        known.extend(ensemble.events().iter().map(|event| (event.probability, share(&event.holds))));
        assert!(!known.is_empty(), "{spec}");
        // The mean number of edges of a DAG is a derivative, taken over a step whose square is 1e-6.
        known
            .into_iter()
            .for_each(|(stated, listed)| assert_relative_eq!(stated, listed, max_relative = 1e-6));
        assert!(listing.law().iter().all(|share| share.ln() <= 1e-12 - ensemble.ln_least_size()), "{spec}");
    }
}

#[test]
fn the_statistics_of_a_tree_and_a_dag_are_as_counted_by_hand() {
    let value = |spec: &str, name: &str, edges: &[Edge]| {
        let space: Space = spec.parse().unwrap();
        space.ensemble().statistics(edges).into_iter().find(|each| each.0.contains(name)).unwrap().1
    };
    // A path of n nodes has C(n + 1, 3), and a star (n − 1)².
    assert_eq!(value("tree:5", "distances", &[(0, 3), (0, 4), (1, 2), (2, 4)]), 20.0);
    assert_eq!(value("tree:5", "distances", &[(0, 2), (1, 2), (2, 3), (2, 4)]), 16.0);
    let dag = [(0, 1), (2, 0), (2, 1), (3, 1)];
    assert_eq!(["longest", "sources", "sinks"].map(|name| value("dag:5", name, &dag)), [2.0, 3.0, 2.0]);
}

#[test]
fn an_edge_may_move_if_some_graph_lacks_it_and_a_directed_one_only_then() {
    let (mut rng, mut seen) = (Rng::new(1), [0; 2]);
    for kind in Kind::ALL.iter().copied().cycle().take(400) {
        let (nodes, rows) = if kind == Kind::Bipartite { (9, 4) } else { (6, 0) };
        let pairs = Pairs::new(kind, nodes, rows, Options::default()).unwrap();
        let sorts: Vec<(Edge, usize)> = (0..pairs.len()).map(|at| (pairs.nth(at), rng.below(4))).collect();
        let [edges, forbid] =
            [0, 1].map(|sort| sorts.iter().filter(|pair| pair.1 == sort).map(|pair| pair.0).collect());
        let space =
            Space::from_edges(kind, nodes, rows, edges, Options { forbid, ..Options::default() }).unwrap();
        let mut is_lacked = vec![false; space.edges()];
        Listing::new(&space).unwrap().for_each(|_, edges| {
            let lacks = |edge: &Edge| !edges.iter().any(|&other| kind.normalise(other) == *edge);
            is_lacked.iter_mut().zip(space.start()).for_each(|(is_lacked, edge)| *is_lacked |= lacks(edge));
        });
        for (may_move, is_lacked) in super::may_move(space.pairs(), space.start()).into_iter().zip(is_lacked)
        {
            let is_exact = matches!(kind, Kind::Directed | Kind::Bipartite);
            assert!(may_move == is_lacked || may_move && !is_exact, "{space}");
            seen[usize::from(may_move)] += 1;
        }
    }
    assert!(seen.iter().all(|&edges| edges > 200), "{seen:?}");
}
