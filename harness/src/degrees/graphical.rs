//! Whether a degree sequence has a simple graph, and why not. Each test takes O(n log n).

use super::sum;
use crate::Degrees;

/// The `nodes` largest degrees ask for more edge ends than the others can take.
pub(super) struct Excess {
    nodes: usize,
    needed: u64,
    possible: u64,
}

/// Decides the three plain kinds. For `mutual` the conditions are necessary but not sufficient.
pub(crate) fn check(degrees: &Degrees) -> Result<(), String> {
    let others = degrees.nodes().saturating_sub(1);
    match degrees {
        Degrees::Undirected { degree } => undirected(degree, "degrees"),
        Degrees::Directed { out, into } => {
            each_fits(out, 0, others, "out-neighbours")?;
            each_fits(into, 0, others, "in-neighbours")?;
            directed(degrees, "out-degrees", "in-degrees")
        }
        Degrees::Bipartite { rows, columns } => {
            each_fits(rows, 0, columns.len(), "neighbours")?;
            each_fits(columns, rows.len(), rows.len(), "neighbours")?;
            directed(degrees, "rows", "columns")
        }
        Degrees::Mutual { out, into, mutual } => {
            let total = |v: usize| out[v].saturating_add(into[v]).saturating_add(mutual[v]);
            let totals: Vec<u32> = (0..out.len()).map(total).collect();
            each_fits(&totals, 0, others, "neighbours")?;
            directed(degrees, "one-way out-degrees", "one-way in-degrees")?;
            undirected(mutual, "two-way degrees")?;
            undirected(&totals, "numbers of neighbours")
        }
    }
}

fn each_fits(list: &[u32], first_node: usize, available: usize, what: &str) -> Result<(), String> {
    let Some(at) = list.iter().position(|&degree| degree as usize > available) else { return Ok(()) };
    let verb = if available == 1 { "exists" } else { "exist" };
    Err(format!("node {} needs {} {what} and only {available} {verb}", first_node + at, list[at]))
}

fn undirected(degree: &[u32], what: &str) -> Result<(), String> {
    each_fits(degree, 0, degree.len().saturating_sub(1), "neighbours")?;
    if sum(degree) % 2 == 1 {
        return Err(format!(
            "the {what} add up to {}, which is odd, and each edge has two ends",
            sum(degree)
        ));
    }
    erdos_gallai(&mut degree.to_vec()).map_err(|excess| excess.describe(what, "Erdős–Gallai"))
}

fn directed(degrees: &Degrees, sources: &str, targets: &str) -> Result<(), String> {
    let lists = degrees.lists();
    let (sent, received) = (sum(lists[0]), sum(lists[1]));
    if sent != received {
        return Err(format!("the {sources} add up to {sent} but the {targets} to {received}"));
    }
    let mut pairs: Vec<_> = degrees.stubs().iter().map(|stubs| (stubs.out, stubs.into)).collect();
    let theorem = if degrees.rows() > 0 { "Gale–Ryser" } else { "Fulkerson–Chen–Anstee" };
    fulkerson(&mut pairs).map_err(|excess| excess.describe(sources, theorem))
}

impl Excess {
    fn describe(&self, what: &str, theorem: &str) -> String {
        let Self { nodes, needed, possible } = self;
        let subject = match nodes {
            1 => format!("the largest of the {what} is {needed}"),
            _ => format!("the {nodes} largest of the {what} add up to {needed}"),
        };
        format!("{subject}, and the other degrees leave room for only {possible} ({theorem})")
    }
}

/// The Erdős–Gallai inequalities, for degrees with an even sum. Sorts them.
pub(super) fn erdos_gallai(degree: &mut [u32]) -> Result<(), Excess> {
    degree.sort_unstable_by(|a, b| b.cmp(a));
    // Nodes from `large` on have degree below k, and their degrees add up to `small_sum`.
    let (mut large, mut small_sum, mut needed) = (degree.len(), 0, 0);
    // Only k with degree[k - 1] >= k can fail first.
    for k in (1..=degree.len()).take_while(|&k| degree[k - 1] as usize >= k) {
        needed += u64::from(degree[k - 1]);
        while (degree[large - 1] as usize) < k {
            large -= 1;
            small_sum += u64::from(degree[large]);
        }
        let possible = k as u64 * (large as u64 - 1) + small_sum;
        if needed > possible {
            return Err(Excess { nodes: k, needed, possible });
        }
    }
    Ok(())
}

/// The Fulkerson–Chen–Anstee inequalities, for (out, in) pairs with equal sums. Sorts them.
pub(super) fn fulkerson(pairs: &mut [(u32, u32)]) -> Result<(), Excess> {
    pairs.sort_unstable_by(|a, b| b.cmp(a));
    let n = pairs.len();
    // For each in-degree: how many nodes have it, and how many of the first k do.
    let mut with_degree = vec![(0u32, 0u32); n + 1];
    for &(_, into) in pairs.iter() {
        with_degree[(into as usize).min(n)].0 += 1;
    }
    let (mut at_least_k, mut leaders_at_least_k) = (n as u64, 0);
    let (mut needed, mut capacity) = (0, 0);
    for (k, &(out, into)) in (1..).zip(pairs.iter()) {
        needed += u64::from(out);
        at_least_k -= u64::from(with_degree[k - 1].0);
        leaders_at_least_k -= u64::from(with_degree[k - 1].1);
        capacity += at_least_k;
        if into as usize >= k {
            leaders_at_least_k += 1;
            with_degree[(into as usize).min(n)].1 += 1;
        }
        // Each of the first k nodes cannot take an edge from itself.
        let possible = capacity - leaders_at_least_k;
        if needed > possible {
            return Err(Excess { nodes: k, needed, possible });
        }
    }
    Ok(())
}
