//! Writes sample lines.

use std::io::{self, Write};

use crate::Edge;

/// Writes one sample line. A draw of weight 0 has no edges, and JSON has no −∞ for its logarithm.
pub fn write_sample_line(out: &mut impl Write, edges: &[Edge], log_weight: Option<f64>) -> io::Result<()> {
    match log_weight {
        None => serde_json::to_writer(&mut *out, edges)?,
        Some(f64::NEG_INFINITY) => out.write_all(br#"{"edges":[],"weight":0}"#)?,
        Some(log_weight) => {
            out.write_all(br#"{"edges":"#)?;
            serde_json::to_writer(&mut *out, edges)?;
            write!(out, r#","log_weight":{log_weight:?}}}"#)?;
        }
    }
    out.write_all(b"\n")
}
