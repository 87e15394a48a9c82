//! The line that asks an external sampler for graphs.

use serde::Serialize;

use crate::ensemble::Parameters;
use crate::{Constraint, Edge, Kind, Options, Space, WeightRule};

const PROTOCOL: u32 = 1;

/// A key that does not apply is left out, so a space of simple graphs with given degrees has no new one.
#[derive(Serialize)]
struct Request<'a> {
    protocol: u32,
    kind: String,
    nodes: usize,
    #[serde(flatten)]
    parameters: Parameters<'a>,
    #[serde(flatten)]
    sides: Option<Sides>,
    #[serde(flatten)]
    options: &'a Options,
    #[serde(flatten)]
    model: Option<Model<'a>>,
    start: &'a [Edge],
    samples: usize,
    seed: u32,
}

/// How the edges run, where the kind of a request does not say.
#[derive(Serialize)]
struct Sides {
    directed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    rows: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    columns: Option<usize>,
}

/// What a null model keeps of `start`, and what its edges carry.
#[derive(Serialize)]
struct Model<'a> {
    #[serde(skip_serializing_if = "is_default")]
    null: Constraint,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    strata: &'a [u32],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    edge_types: &'a [i32],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    edge_weights: &'a [f64],
    #[serde(skip_serializing_if = "is_default")]
    weight_rule: WeightRule,
    #[serde(skip_serializing_if = "Option::is_none")]
    targets: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    spreads: Option<&'a [f64]>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

pub(super) fn request_line(space: &Space, samples: usize, seed: u32) -> Vec<u8> {
    let (kind, nodes) = (space.kind(), space.nodes());
    let rows = (kind == Kind::Bipartite).then_some(space.rows());
    let sides = Sides {
        directed: matches!(kind, Kind::Directed | Kind::Mutual),
        rows,
        columns: rows.map(|rows| nodes - rows),
    };
    let request = Request {
        protocol: PROTOCOL,
        kind: if space.keeps_degrees() { kind.to_string() } else { space.family().to_string() },
        nodes,
        parameters: space.ensemble().parameters(),
        sides: (!space.keeps_degrees()).then_some(sides),
        options: space.options(),
        model: space.null_model().map(|model| Model {
            null: model.keeps,
            strata: &model.strata,
            edge_types: &space.values().types,
            edge_weights: &space.values().weights,
            weight_rule: model.weights,
            targets: space.strength_targets().map(|both| both[0]),
            spreads: space.strength_targets().map(|both| both[1]),
        }),
        start: space.start(),
        samples,
        seed,
    };
    let mut line = serde_json::to_vec(&request).expect("a request holds only numbers and names");
    line.push(b'\n');
    line
}

/// Asks a generator for graphs of whatever law it has.
pub(super) fn free_request_line(samples: usize, seed: u32) -> Vec<u8> {
    format!("{{\"protocol\":{PROTOCOL},\"kind\":\"any\",\"samples\":{samples},\"seed\":{seed}}}\n").into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_has_the_keys_that_apply() {
        for (spec, keys) in [
            ("undirected:1,1", r#""kind":"undirected","nodes":2,"degrees":{"degree":[1,1]},"start":[[0,1]]"#),
            (
                "undirected:2,0+stubs+multi+loops+forbid=1-0",
                r#""kind":"undirected","nodes":2,"degrees":{"degree":[2,0]},"loops":true,"multi":true,"stubs":true,"forbid":[[0,1]],"start":[[0,0]]"#,
            ),
            (
                "gnm:1/2,1",
                r#""kind":"gnm","nodes":3,"edges":1,"directed":false,"rows":1,"columns":2,"start":[[0,1]]"#,
            ),
            ("gnp:2,0.5+directed", r#""kind":"gnp","nodes":2,"p":0.5,"directed":true,"start":[[0,1]]"#),
            ("tree:2", r#""kind":"tree","nodes":2,"edges":1,"directed":false,"start":[[0,1]]"#),
            (
                "tree:0-1",
                r#""kind":"tree","nodes":2,"edges":1,"graph":[[0,1]],"directed":false,"start":[[0,1]]"#,
            ),
            (
                "independent:0,1/0,0",
                r#""kind":"independent","nodes":2,"chances":[[0.0,1.0],[0.0,0.0]],"directed":true,"start":[[0,1]]"#,
            ),
            (
                "sbm:2/1",
                r#""kind":"independent","nodes":2,"sizes":[2],"block_chances":[[1.0]],"directed":false,"start":[[0,1]]"#,
            ),
            (
                "chung-lu:2,2",
                r#""kind":"independent","nodes":2,"weights":[2.0,2.0],"directed":false,"start":[[0,1]]"#,
            ),
            ("dag:2", r#""kind":"dag","nodes":2,"directed":true,"start":[[0,1]]"#),
        ] {
            let line = String::from_utf8(request_line(&spec.parse().unwrap(), 5, 7)).unwrap();
            assert_eq!(line, format!("{{\"protocol\":1,{keys},\"samples\":5,\"seed\":7}}\n"));
        }
    }
}
