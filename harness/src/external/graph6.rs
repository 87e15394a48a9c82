//! nauty's graph6, digraph6 and sparse6, as its `formats.txt` defines them: six bits a character.

use super::lines::quoted;
use super::sample_parser::Stated;
use crate::{Edge, Kind, Space};

const HEADERS: [&[u8]; 3] = [b">>graph6<<", b">>digraph6<<", b">>sparse6<<"];

/// The most bytes that a line needs for a graph of `space`, up to 256 MiB.
pub(super) fn longest_line(space: &Space) -> usize {
    (space.nodes().saturating_mul(space.nodes()) / 6 + 32).min(256 << 20)
}

/// A line without the header that may start a file.
pub(super) fn without_header(line: &[u8]) -> &[u8] {
    HEADERS.iter().find_map(|header| line.strip_prefix(*header)).unwrap_or(line)
}

/// Whether a line is in one of the three formats rather than JSON. The graph6 of 28 or 60 nodes
/// starts with `[` or `{`, but has no digit, comma or quote.
pub(super) fn is_meant(line: &[u8], space: Option<&Space>) -> bool {
    let six_bits = |bytes: &[u8]| bytes.iter().all(|byte| (63..=126).contains(byte));
    match line {
        [b'&' | b':', rest @ ..] => six_bits(rest),
        [first @ (b'[' | b'{'), ..] => {
            space.is_none_or(|space| usize::from(first - 63) == space.nodes())
                && line != b"[]"
                && six_bits(line)
        }
        _ => six_bits(line),
    }
}

/// Reads a line for which [`is_meant`] holds into `edges`.
pub(super) fn parse(line: &[u8], kind: Kind, edges: &mut Vec<Edge>) -> Result<(), String> {
    edges.clear();
    let (format, body) = match line {
        [b'&', body @ ..] => ("digraph6", body),
        [b':', body @ ..] => ("sparse6", body),
        body => ("graph6", body),
    };
    let damaged = || format!("expected a sample line or a whole line of {format}, found {}", quoted(line));
    let (nodes, body) = split_size(body).ok_or_else(damaged)?;
    let n = u64::from(nodes);
    let fits = |cells: u64| body.len() as u64 == cells.div_ceil(6);
    match format {
        "sparse6" => read_sparse(n, body, edges),
        "digraph6" if fits(n * n) => {
            edges.extend(ones(body, n * n).map(|at| ((at / n) as u32, (at % n) as u32)))
        }
        "graph6" if fits(triangle(n)) => {
            // The upper triangle, column by column.
            let mut column = 1;
            for at in ones(body, triangle(n)) {
                while at >= triangle(column + 1) {
                    column += 1;
                }
                edges.push(((at - triangle(column)) as u32, column as u32));
            }
        }
        _ => return Err(damaged()),
    }
    match (format == "digraph6", kind) {
        (true, Kind::Undirected) => Err("digraph6 holds directed graphs, but the space is undirected".into()),
        (false, Kind::Directed | Kind::Mutual) => {
            Err(format!("{format} holds undirected graphs, but the space is {kind}; write digraph6"))
        }
        _ => Ok(()),
    }
}

/// What such a line says of its graph besides the edges.
pub(super) fn stated(line: &[u8]) -> Stated {
    let body = line.strip_prefix(b"&").or(line.strip_prefix(b":")).unwrap_or(line);
    Stated {
        nodes: split_size(body).map(|(nodes, _)| nodes as usize),
        unused: 0,
        directed: Some(line.starts_with(b"&")),
    }
}

/// The number of pairs among `n` nodes.
fn triangle(n: u64) -> u64 {
    n * n.saturating_sub(1) / 2
}

/// The number of nodes, written in 1, 4 or 8 characters, and the rest.
fn split_size(body: &[u8]) -> Option<(u32, &[u8])> {
    let (digits, rest) = match body {
        [126, 126, rest @ ..] => rest.split_at_checked(6)?,
        [126, rest @ ..] => rest.split_at_checked(3)?,
        _ => body.split_at_checked(1)?,
    };
    let nodes = digits.iter().fold(0, |number, digit| number << 6 | u64::from(digit - 63));
    Some((nodes.try_into().ok()?, rest))
}

fn bit(body: &[u8], at: u64) -> u64 {
    u64::from((body[(at / 6) as usize] - 63) >> (5 - at % 6) & 1)
}

/// The places of the ones among the first `length` bits.
fn ones(body: &[u8], length: u64) -> impl Iterator<Item = u64> {
    let occupied = (0..).step_by(6).zip(body).filter(|&(_, &byte)| byte != 63);
    occupied.flat_map(|(first, _)| first..first + 6).filter(move |&at| at < length && bit(body, at) == 1)
}

/// Each item is a bit that steps to the next node, and a node to jump to or to join.
fn read_sparse(nodes: u64, body: &[u8], edges: &mut Vec<Edge>) {
    let width = 1 + u64::from(u64::BITS - nodes.saturating_sub(1).leading_zeros());
    let mut current = 0;
    for first in (0..6 * body.len() as u64 / width).map(|item| item * width) {
        current += bit(body, first);
        let other = (first + 1..first + width).fold(0, |number, at| number << 1 | bit(body, at));
        if other > current {
            current = other;
        } else if current < nodes {
            edges.push((other as u32, current as u32));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(line: &str, kind: Kind) -> Result<Vec<Edge>, String> {
        let mut edges = Vec::new();
        parse(without_header(line.as_bytes()), kind, &mut edges).map(|()| edges)
    }

    #[test]
    fn reads_the_examples_of_the_format_description() {
        assert_eq!(read(">>graph6<<DQc", Kind::Undirected).unwrap(), [(0, 2), (1, 3), (0, 4), (3, 4)]);
        assert_eq!(read("&DI?AO?", Kind::Directed).unwrap(), [(0, 2), (0, 4), (3, 1), (3, 4)]);
        assert_eq!(read(":Fa@x^", Kind::Undirected).unwrap(), [(0, 1), (0, 2), (1, 2), (5, 6)]);
        assert_eq!(split_size(&[126, 66, 63, 120]), Some((12_345, &[][..])));
        assert_eq!(split_size(&[126, 126, 63, 90, 90, 90, 90, 90]), Some((460_175_067, &[][..])));
    }

    #[test]
    fn a_bracket_starts_graph6_only_on_28_nodes() {
        let line = format!("[_{}", "?".repeat(62));
        let space: Space = "undirected:1,1,0x26".parse().unwrap();
        assert!(
            is_meant(line.as_bytes(), Some(&space))
                && !is_meant(b"[[0,1]]", Some(&space))
                && !is_meant(b"[]", Some(&space))
        );
        assert_eq!(read(&line, Kind::Undirected).unwrap(), [(0, 1)]);
    }

    #[test]
    fn refuses_a_short_line_and_the_wrong_kind() {
        assert!(read("DQ", Kind::Undirected).unwrap_err().contains("whole line of graph6"));
        assert!(read("~", Kind::Undirected).is_err());
        assert!(read("DQc", Kind::Directed).unwrap_err().contains("write digraph6"));
        assert!(read("&DI?AO?", Kind::Undirected).unwrap_err().contains("space is undirected"));
    }
}
