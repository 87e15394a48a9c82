//! Degrees of one kind as degrees of another, where they settle them.

use super::ReadOptions;
use super::names::Names;
use crate::degrees::Stubs;
use crate::{Degrees, Kind};

/// Applies `--transpose`, `--reverse-edges` and `--kind` to a spec or a degree table.
pub(super) fn degrees(
    mut given: Degrees,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Degrees, String> {
    if options.transpose
        && let Degrees::Directed { out: first, into: second }
        | Degrees::Mutual { out: first, into: second, .. }
        | Degrees::Bipartite { rows: first, columns: second } = &mut given
    {
        std::mem::swap(first, second);
        notes.push("rows and columns are exchanged".into());
    }
    if options.reverse {
        let (Degrees::Directed { out, into } | Degrees::Mutual { out, into, .. }) = &mut given else {
            return Err(format!("--reverse-edges needs directed degrees, and these are {}", given.kind()));
        };
        std::mem::swap(out, into);
        notes.push("out- and in-degrees are exchanged".into());
    }
    let (from, to) = (given.kind(), options.kind.unwrap_or(given.kind()));
    if from == to {
        return Ok(given);
    }
    let list = |degree: fn(Stubs) -> u32| (0..given.nodes()).map(|v| degree(given.stubs_of(v))).collect();
    let (converted, how) = match (from, to) {
        (Kind::Directed, Kind::Bipartite) => (
            Degrees::Bipartite { rows: list(|s| s.out), columns: list(|s| s.into) },
            "out-degrees are the rows and in-degrees the columns, so the diagonal may be filled",
        ),
        (Kind::Directed, _) | (_, Kind::Bipartite) => {
            let unknown =
                if to == Kind::Bipartite { "which side each node is on" } else { "which pairs are two-way" };
            return Err(format!(
                "{from} degrees do not say {unknown}, so they cannot be --kind {to}; \
                 give the network itself, or {to} degrees"
            ));
        }
        (_, Kind::Undirected) => (
            Degrees::Undirected { degree: list(|s| s.out.saturating_add(s.into).saturating_add(s.both)) },
            "each node keeps only its number of neighbours",
        ),
        (_, Kind::Directed) => (
            Degrees::Directed {
                out: list(|s| s.out.saturating_add(s.both)),
                into: list(|s| s.into.saturating_add(s.both)),
            },
            "each node keeps only its numbers of edges out and in",
        ),
        (_, Kind::Mutual) => (
            Degrees::Mutual { out: list(|s| s.out), into: list(|s| s.into), mutual: list(|s| s.both) },
            if from == Kind::Undirected {
                "each edge is a two-way pair"
            } else {
                "edges run from rows to columns"
            },
        ),
    };
    notes.push(format!("{from} degrees are read as {to}: {how}"));
    Ok(converted)
}

/// The names of a degree table's nodes, in the order that they have after [`degrees`].
pub(super) fn names(names: Names, given: &Degrees, options: &ReadOptions) -> Names {
    if options.transpose && given.kind() == Kind::Bipartite { names.rotated(given.rows()) } else { names }
}
