//! The connected graphs on four nodes: 199 directed and 6 undirected.

use std::sync::LazyLock;

use super::adjacency::{BACKWARD, FORWARD};
use crate::{Edge, Kind};

/// A labelled graph on nodes 0 to 3 is a code: the joins of these pairs, two bits each, lowest first.
pub(super) const PAIRS: [Edge; 6] = [(0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (2, 3)];
pub(super) const CODES: usize = 1 << 12;

const DIRECTED_NAMES: [(u32, &str); 3] = [(204, "bi-fan"), (904, "bi-parallel"), (4740, "four-loop")];
const UNDIRECTED_NAMES: [(u32, &str); 6] = [
    (4382, "star"),
    (4698, "path"),
    (4958, "tailed-triangle"),
    (13260, "square"),
    (13278, "diamond"),
    (31710, "clique"),
];
/// Those in which every node is a row, with edges out, or a column, with edges in.
const BIPARTITE: [u32; 4] = [14, 76, 204, 2184];

/// One graph, up to the numbering of its nodes.
pub(super) struct Tetrad {
    /// The least value of its adjacency matrix, read as a number in which edge u→v is bit 4u + v.
    pub id: u32,
    /// Its code, with the numbering that gives `id`.
    pub code: usize,
}

pub(super) struct Tetrads {
    /// In order of id.
    pub all: Vec<Tetrad>,
    /// The place in `all` of each code that is connected.
    pub of_code: Vec<Option<u8>>,
}

pub(super) static TETRADS: LazyLock<Tetrads> = LazyLock::new(|| {
    let matrix = |code: usize, order: &[u32]| {
        arcs(code).map(|(u, v)| 1 << (4 * order[u as usize] + order[v as usize])).sum::<u32>()
    };
    let orders = orders(4);
    let id = |code: usize| {
        let connected = crate::graph::is_connected(4, &arcs(code).collect::<Vec<_>>());
        orders.iter().filter(|_| connected).map(|order| matrix(code, order)).min()
    };
    let ids: Vec<Option<u32>> = (0..CODES).map(id).collect();
    let least = (0..CODES).map(|code| Tetrad { id: matrix(code, &[0, 1, 2, 3]), code });
    let mut all: Vec<Tetrad> = least.filter(|tetrad| ids[tetrad.code] == Some(tetrad.id)).collect();
    all.sort_by_key(|tetrad| tetrad.id);
    let place = |id: u32| all.partition_point(|tetrad| tetrad.id < id) as u8;
    Tetrads { of_code: ids.iter().map(|id| id.map(place)).collect(), all }
});

impl Tetrad {
    /// Its name, unless no graph of this kind can hold it.
    pub(super) fn name(&self, kind: Kind) -> Option<String> {
        let among =
            |names: &[(u32, &str)]| names.iter().find(|name| name.0 == self.id).map(|name| name.1.into());
        match kind {
            Kind::Undirected => among(&UNDIRECTED_NAMES),
            Kind::Bipartite if !BIPARTITE.contains(&self.id) => None,
            _ => among(&DIRECTED_NAMES).or(Some(format!("id{}", self.id))),
        }
    }

    pub(super) fn edges(&self, kind: Kind) -> Vec<Edge> {
        let mut edges: Vec<Edge> =
            arcs(self.code).filter(|(u, v)| kind != Kind::Undirected || u < v).collect();
        edges.sort_unstable();
        edges
    }
}

fn arcs(code: usize) -> impl Iterator<Item = Edge> {
    (0..).zip(PAIRS).flat_map(move |(pair, (u, v))| {
        let join = (code >> (2 * pair)) as u32;
        [(FORWARD, (u, v)), (BACKWARD, (v, u))]
            .into_iter()
            .filter(move |way| join & way.0 != 0)
            .map(|way| way.1)
    })
}

/// Every order of this many nodes.
pub(crate) fn orders(nodes: u32) -> Vec<Vec<u32>> {
    (0..nodes).fold(vec![Vec::new()], |orders, node| {
        let longer = |order: &Vec<u32>| -> Vec<_> {
            (0..=order.len()).map(|at| [&order[..at], &[node], &order[at..]].concat()).collect()
        };
        orders.iter().flat_map(longer).collect()
    })
}
