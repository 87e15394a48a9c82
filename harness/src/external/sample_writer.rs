//! Writes sample lines.

use std::io::{self, Write};

use crate::{Edge, EdgeValues};

/// Writes one sample line. A draw of weight 0 has no edges, and JSON has no −∞ for its logarithm.
pub fn write_sample_line(out: &mut impl Write, edges: &[Edge], log_weight: Option<f64>) -> io::Result<()> {
    write_valued_sample_line(out, edges, &EdgeValues::default(), log_weight)
}

/// The same with what the edges carry.
pub fn write_valued_sample_line(
    out: &mut impl Write,
    edges: &[Edge],
    values: &EdgeValues,
    log_weight: Option<f64>,
) -> io::Result<()> {
    if log_weight == Some(f64::NEG_INFINITY) {
        return out.write_all(b"{\"edges\":[],\"weight\":0}\n");
    } else if log_weight.is_none() && values.is_empty() {
        serde_json::to_writer(&mut *out, edges)?;
        return out.write_all(b"\n");
    }
    out.write_all(br#"{"edges":"#)?;
    serde_json::to_writer(&mut *out, edges)?;
    if !values.weights.is_empty() {
        write!(out, r#","edge_weights":{}"#, serde_json::to_string(&values.weights)?)?;
    }
    if !values.types.is_empty() {
        write!(out, r#","edge_types":{}"#, serde_json::to_string(&values.types)?)?;
    }
    if let Some(log_weight) = log_weight {
        write!(out, r#","log_weight":{log_weight:?}"#)?;
    }
    out.write_all(b"}\n")
}
