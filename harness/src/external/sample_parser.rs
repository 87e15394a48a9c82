//! Reads sample lines.
//!
//! Numbers are read here rather than by serde_json, which refuses what Python and R write for the
//! logarithm of 0, and would round a weight of 1e-400 to 0.

use serde::de::{DeserializeOwned, IgnoredAny};

use super::lines::quoted;
use crate::graph::ValuedGraph;
use crate::{Edge, Generated, Space};

/// What a line says.
#[derive(Debug, PartialEq)]
pub(super) enum Line {
    /// A graph, with the logarithm of its weight.
    Sample(f64),
    /// The sampler declines the space, for this reason.
    Unsupported(String),
    /// It has used up its budget of work, for this reason.
    GaveUp(String),
}

/// What a line says of its graph besides the edges. A space says that itself, so only a `diff` asks.
#[derive(Clone, Copy, Default)]
pub(super) struct Stated {
    pub nodes: Option<usize>,
    pub unused: usize,
    pub directed: Option<bool>,
}

impl Stated {
    pub(super) fn graph(self, edges: Vec<Edge>) -> Generated {
        Generated { nodes: self.nodes, unused: self.unused, directed: self.directed, ..edges.into() }
    }
}

/// Reads the start of a line that is too long, and says whether that alone has far more edges than a graph of `space`.
pub(super) fn has_too_many_edges(start: &[u8], space: &Space, edges: &mut Vec<Edge>) -> bool {
    parse(start.trim_ascii(), edges).is_err() && edges.len() > space.most_edges()
}

/// Reads a trimmed line, and leaves its graph in `edges`. An error says what was expected and found.
pub(super) fn parse(line: &[u8], edges: &mut Vec<Edge>) -> Result<Line, String> {
    let mut graph = ValuedGraph::default();
    let parsed = parse_stated(line, &mut graph);
    *edges = graph.edges;
    parsed.map(|(line, _)| line)
}

/// The same with what the edges carry, and with what else the line says.
pub(super) fn parse_stated(line: &[u8], graph: &mut ValuedGraph) -> Result<(Line, Stated), String> {
    graph.edges.clear();
    graph.values = Default::default();
    let mut cursor = Cursor { line, at: 0, stated: Stated::default() };
    let parsed = match cursor.peek() {
        Some(b'[') => cursor.edges(&mut graph.edges).map(|()| Line::Sample(0.0))?,
        Some(b'{') => cursor.object(graph)?,
        _ => return Err(format!("expected a sample line such as [[0,1],[1,2]], found {}", quoted(line))),
    };
    if cursor.peek().is_some() {
        Err(cursor.expected("the end of the line"))
    } else {
        Ok((parsed, cursor.stated))
    }
}

struct Cursor<'a> {
    line: &'a [u8],
    at: usize,
    stated: Stated,
}

impl<'a> Cursor<'a> {
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        while matches!(self.line.get(self.at), Some(b' ' | b'\t')) {
            self.at += 1;
        }
        self.line.get(self.at).copied()
    }

    #[inline]
    fn accept(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    #[inline]
    fn require(&mut self, byte: u8, wanted: &str) -> Result<(), String> {
        if self.accept(byte) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    #[cold]
    fn expected(&self, wanted: &str) -> String {
        let hint = match self.line.get(self.at) {
            None => return format!("expected {wanted}, but the line is cut short: {}", quoted(self.line)),
            Some(b'(' | b'\'') => "; write JSON, with json.dumps in Python",
            Some(b'[') if self.line.starts_with(b"[[[") => "; write one sample a line, not a list of them",
            _ => "",
        };
        format!("expected {wanted} at column {}, found {}{hint}", self.at + 1, quoted(&self.line[self.at..]))
    }

    fn edges(&mut self, edges: &mut Vec<Edge>) -> Result<(), String> {
        self.require(b'[', "a list of edges")?;
        if self.accept(b']') {
            return Ok(());
        }
        loop {
            self.require(b'[', "an edge such as [0,1]")?;
            let from = self.node()?;
            self.require(b',', "a comma and the edge's second node")?;
            edges.push((from, self.node()?));
            self.require(b']', "`]` after the two nodes of an edge")?;
            if !self.accept(b',') {
                return self.require(b']', "`,` or `]`");
            }
        }
    }

    #[inline]
    fn node(&mut self) -> Result<u32, String> {
        self.peek();
        let (start, mut node) = (self.at, 0);
        while let Some(digit @ b'0'..=b'9') = self.line.get(self.at).filter(|_| self.at < start + 9) {
            node = node * 10 + u32::from(digit - b'0');
            self.at += 1;
        }
        if self.at > start && matches!(self.line.get(self.at), Some(b',' | b']')) {
            return Ok(node);
        }
        // Numerical languages write whole numbers as 2.0 or 1e+05.
        self.at = start;
        match self.word().parse::<f64>() {
            Ok(number) if number == f64::from(number as u32) => Ok(number as u32),
            _ => {
                self.at = start;
                Err(self.expected("a node (a whole number from 0)"))
            }
        }
    }

    /// The characters of a number, `-Infinity` and `NaN` among them.
    fn word(&mut self) -> &'a str {
        self.peek();
        let rest = &self.line[self.at..];
        let length = rest.iter().take_while(|&byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte));
        let word = &rest[..length.count()];
        self.at += word.len();
        str::from_utf8(word).unwrap_or_default()
    }

    fn object(&mut self, ValuedGraph { edges, values }: &mut ValuedGraph) -> Result<Line, String> {
        let (mut has_edges, mut log_weight, mut declined, mut gave_up) = (false, None, None, None);
        self.at += 1;
        loop {
            let key: String = self.json("a key in double quotes")?;
            self.require(b':', "`:`")?;
            match key.as_str() {
                "edges" if has_edges => return Err("the key \"edges\" is repeated".into()),
                "edges" => has_edges = self.edges(edges).map(|()| true)?,
                "weight" | "log_weight" if log_weight.is_some() => {
                    return Err("it has two weights; give either \"weight\" or \"log_weight\"".into());
                }
                "weight" => log_weight = Some(self.boxed(|cursor| cursor.number(logarithm))?),
                "log_weight" => log_weight = Some(self.boxed(|cursor| cursor.number(|n| n.parse().ok()))?),
                "unsupported" => declined = Some(self.boxed(|cursor| cursor.json("a reason in quotes"))?),
                "gave_up" => gave_up = Some(self.json::<serde_json::Value>("a reason in quotes")?),
                "edge_weights" => values.weights = self.json("a list of numbers")?,
                // Any other value under these keys is the user's own.
                "edge_types" => {
                    let codes: Vec<f64> =
                        serde_json::from_value(self.json("a JSON value")?).unwrap_or_default();
                    values.types = codes
                        .into_iter()
                        .filter(|code| code.fract() == 0.0)
                        .map(|code| code as i32)
                        .collect();
                }
                "nodes" | "unused" | "directed" => {
                    let value: serde_json::Value = self.json("a JSON value")?;
                    let value =
                        value.as_array().filter(|list| list.len() == 1).map_or(&value, |list| &list[0]);
                    match &key[..] {
                        "nodes" => self.stated.nodes = value.as_f64().map(|nodes| nodes as usize),
                        "unused" => self.stated.unused = value.as_f64().unwrap_or(0.0) as usize,
                        _ => self.stated.directed = value.as_bool(),
                    }
                }
                // To ignore a misspelt weight would fail a correct sampler.
                _ if key.to_lowercase().contains("weight") => {
                    let key = quoted(key.as_bytes());
                    return Err(format!("expected \"weight\" or \"log_weight\", found the key {key}"));
                }
                _ => self.json("a JSON value").map(|IgnoredAny| ())?,
            }
            if !self.accept(b',') {
                break self.require(b'}', "`,` or `}`")?;
            }
        }
        match declined {
            Some(reason) => Ok(Line::Unsupported(reason)),
            None if has_edges || log_weight == Some(f64::NEG_INFINITY) => {
                Ok(Line::Sample(log_weight.unwrap_or(0.0)))
            }
            // Beside a graph, that key is the user's own.
            None => match gave_up.as_ref().map(|reason| reason.get(0).unwrap_or(reason).as_str()) {
                Some(Some(reason)) => Ok(Line::GaveUp(reason.into())),
                _ => Err(format!("expected the key \"edges\" in {}", quoted(self.line))),
            },
        }
    }

    /// A value, or a list of that one value, which is how jsonlite writes it by default.
    fn boxed<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, String>) -> Result<T, String> {
        let in_list = self.accept(b'[');
        let value = read(self)?;
        if in_list {
            self.require(b']', "`]` after one value")?;
        }
        Ok(value)
    }

    /// A number, which may be in quotes, as jsonlite's "-Inf" is.
    fn number(&mut self, read: fn(&str) -> Option<f64>) -> Result<f64, String> {
        let start = self.at;
        let in_quotes = self.accept(b'"');
        read(self.word()).filter(|_| !in_quotes || self.accept(b'"')).ok_or_else(|| {
            self.at = start;
            self.expected("a number")
        })
    }

    fn json<T: DeserializeOwned>(&mut self, wanted: &str) -> Result<T, String> {
        self.peek();
        let mut values = serde_json::Deserializer::from_slice(&self.line[self.at..]).into_iter();
        let value = values.next().and_then(Result::ok).ok_or_else(|| self.expected(wanted))?;
        self.at += values.byte_offset();
        Ok(value)
    }
}

/// The natural logarithm of a written number, even of one beyond the range of `f64`.
fn logarithm(number: &str) -> Option<f64> {
    let value: f64 = number.parse().ok()?;
    if value.is_normal() || !number.starts_with(|c: char| c.is_ascii_digit()) {
        return Some(value.ln());
    }
    let (digits, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let digits = format!("{whole}{fraction}");
    let significant = digits.trim_start_matches('0');
    let exponent = exponent.parse::<f64>().ok()? + significant.len() as f64 - fraction.len() as f64;
    Some(format!("0.{significant}").parse::<f64>().ok()?.ln() + exponent * std::f64::consts::LN_10)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::external::write_sample_line;

    fn read(line: &str) -> Result<(Vec<Edge>, Line), String> {
        let mut edges = Vec::new();
        parse(line.as_bytes(), &mut edges).map(|line| (edges, line))
    }

    #[test]
    fn reads_what_python_and_r_write() {
        let edges = vec![(0, 2), (100_000, 1)];
        for (line, log_weight) in [
            ("[[0, 2], [100000, 1]]", 0.0),
            ("[ [0.0,2.0] , [1e+05,1 ] ]", 0.0),
            (r#"{"weight": 0.25, "edges": [[0, 2], [100000, 1]]}"#, 0.25_f64.ln()),
            (r#"{"edges":[[0,2],[100000,1]],"weight":[0.25],"job":{"id":[1,"}"]},"try":3}"#, 0.25_f64.ln()),
            (r#"{"edges":[[0,2],[100000,1]],"log_weight":-Infinity}"#, f64::NEG_INFINITY),
            (r#"{"edges":[[0,2],[100000,1]],"log_weight":["-Inf"]}"#, f64::NEG_INFINITY),
        ] {
            assert_eq!(read(line), Ok((edges.clone(), Line::Sample(log_weight))), "{line}");
        }
        assert_eq!(read(r#"{"unsupported":["n\u00f6"]}"#), Ok((vec![], Line::Unsupported("nö".into()))));
    }

    #[test]
    fn weights_beyond_f64_keep_their_logarithm() {
        let huge = format!("25{}", "0".repeat(399));
        for (number, exponent) in [("2.5e-400", -400.0), ("0.025E-398", -400.0), (&huge, 400.0)] {
            let expected = 2.5_f64.ln() + exponent * 10_f64.ln();
            approx::assert_relative_eq!(logarithm(number).unwrap(), expected, max_relative = 1e-14);
        }
        assert_eq!(logarithm("0.0"), Some(f64::NEG_INFINITY));
        assert!(logarithm("-1").unwrap().is_nan());
    }

    #[test]
    fn errors_say_what_is_wrong() {
        for (line, cause) in [
            ("[[0,1],[1", "cut short"),
            ("[(0, 1)]", "json.dumps"),
            ("[[[0,1]],[[0,1]]]", "one sample a line"),
            ("[[0,1,{}]]", "two nodes"),
            ("[[0,-1]]", "at column 5, found `-1]]`"),
            ("[[0,1.5]]", "whole number"),
            ("[[0,4294967296]]", "whole number"),
            ("[[0,1]][[0,1]]", "the end of the line"),
            (r#"{"edges":[],"logWeight":1}"#, "logWeight"),
            (r#"{"edges":[],"weight":1,"log_weight":0}"#, "two weights"),
            (r#"{"edges":[],"weight":null}"#, "a number"),
            (r#"{"weight":1}"#, "\"edges\""),
        ] {
            assert!(read(line).unwrap_err().contains(cause), "{line}: {:?}", read(line));
        }
    }

    proptest! {
        #[test]
        fn written_lines_read_back(edges: Vec<Edge>, log_weight in proptest::option::of(-1e4..1e4)) {
            let mut line = Vec::new();
            write_sample_line(&mut line, &edges, log_weight).unwrap();
            let line = str::from_utf8(&line).unwrap().trim_end();
            prop_assert_eq!(read(line), Ok((edges, Line::Sample(log_weight.unwrap_or(0.0)))));
            prop_assert!((0..line.len()).all(|end| read(&line[..end]).is_err()));
        }
    }
}
