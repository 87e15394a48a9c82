//! GML: nested lists of keys and values, of which `graph`, `node`, `edge` and `directed` matter here.

use std::borrow::Cow;

use html_escape::decode_html_entities;

use super::declared_nodes::{Declared, EdgeAttributes, check_depth, note_attributes};
use super::{Content, Format, Source};
use crate::Kind;
use crate::io::ReadOptions;
use crate::io::read_error::{Fault, line_ends, refuse, shown};
use crate::io::rows::whole_number;

pub(super) const FORMAT: Format = Format { name: "gml", recognises, read };

#[derive(PartialEq)]
enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Text(&'a str),
    End,
}

struct Tokens<'a> {
    rest: &'a str,
    line: u64,
}

/// A key, and its value unless a list follows.
type Element<'a> = (&'a str, Option<&'a str>);

impl<'a> Tokens<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += line_ends(taken.as_bytes());
        self.rest = rest;
        taken
    }

    fn next(&mut self) -> Result<Token<'a>, Fault> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let (token, length) = match self.rest.bytes().next() {
                None => (Token::End, 0),
                Some(b'[') => (Token::Open, 1),
                Some(b']') => (Token::Close, 1),
                Some(b'#' | b'`') => {
                    self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
                    continue;
                }
                Some(b'"') => {
                    let end = self.rest[1..]
                        .find('"')
                        .ok_or_else(|| Fault::at(self.line, "a quote is never closed"))?;
                    (Token::Text(&self.rest[1..=end]), end + 2)
                }
                Some(_) => {
                    let end = self.rest.find(|c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"'));
                    let word = &self.rest[..end.unwrap_or(self.rest.len())];
                    (Token::Word(word), word.len())
                }
            };
            self.take(length);
            return Ok(token);
        }
    }

    /// The next entry of the list at `depth`, which is 0 for the file itself.
    fn entry(&mut self, depth: usize) -> Result<Option<Element<'a>>, Fault> {
        let key = match self.next()? {
            Token::Word(key) => key,
            Token::End if depth == 0 => return Ok(None),
            Token::Close if depth > 0 => return Ok(None),
            Token::End => refuse!(self.line, "the file ends inside a list; is it cut short?"),
            Token::Text(text) => return Err(Fault::expected(self.line, "a key", text)),
            Token::Open | Token::Close => refuse!(self.line, "expected a key, found a bracket"),
        };
        match self.next()? {
            Token::Word(value) | Token::Text(value) => Ok(Some((key, Some(value)))),
            Token::Open => Ok(Some((key, None))),
            Token::Close | Token::End => refuse!(self.line, "the key {} has no value", shown(key)),
        }
    }

    /// Reads to the end of a list. Returns the values of `keys`, and its other entries.
    fn values<const N: usize>(
        &mut self,
        depth: usize,
        keys: [&str; N],
    ) -> Result<([Option<&'a str>; N], Vec<Element<'a>>), Fault> {
        check_depth(depth, self.line)?;
        let (mut values, mut others) = ([None; N], Vec::new());
        while let Some((key, value)) = self.entry(depth)? {
            match keys.iter().position(|wanted| wanted.eq_ignore_ascii_case(key)) {
                Some(at) => values[at] = value,
                None => others.push((key, value)),
            }
            if value.is_none() {
                self.values(depth + 1, [])?;
            }
        }
        Ok((values, others))
    }
}

fn recognises(source: &Source) -> bool {
    let mut tokens = Tokens { rest: source.body(), line: 1 };
    let mut entries = std::iter::from_fn(|| tokens.entry(0).ok().flatten()).take(10);
    source.has_extension("gml")
        || entries
            .find(|(_, value)| value.is_none())
            .is_some_and(|(key, _)| key.eq_ignore_ascii_case("graph"))
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let mut tokens = Tokens { rest: source.text, line: source.first_line };
    let mut content = None;
    while let Some((key, value)) = tokens.entry(0)? {
        if value.is_some() {
            continue;
        }
        if !key.eq_ignore_ascii_case("graph") {
            tokens.values(1, [])?;
        } else if content.replace(graph(&mut tokens, source.options, notes)?).is_some() {
            refuse!(tokens.line, "a second graph ends here; put each in a file of its own");
        }
    }
    content.ok_or_else(|| {
        Fault::new("expected GML, with a list `graph [ ... ]`; or name another --input-format")
    })
}

fn graph(tokens: &mut Tokens, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let (mut found, mut directed, mut attributes) = (Declared::default(), None, false);
    let mut edges = Vec::new();
    while let Some((key, value)) = tokens.entry(1)? {
        let (is, line) = (|name: &str| key.eq_ignore_ascii_case(name), tokens.line);
        match value {
            Some(value) if is("directed") => directed = Some(is_directed(value, line)?),
            Some(_) => {}
            None if is("node") => {
                let ([id, label, name, side, kind], _) =
                    tokens.values(2, ["id", "label", "name", "bipartite", "type"])?;
                let node = found.node(id.filter(|id| !id.trim().is_empty()).map(identifier), line)?;
                let label = name.or(label).unwrap_or_default();
                found.label(node, decode_html_entities(label));
                found.side(node, side.or(kind).unwrap_or_default());
            }
            None if is("edge") => {
                let ([from, to, own], others) = tokens.values(2, ["source", "target", "directed"])?;
                let mut taken = EdgeAttributes::default();
                for (name, value) in others.iter().filter_map(|&(name, value)| Some((name, value?))) {
                    taken.take(name, &decode_html_entities(value), options, line)?;
                }
                attributes |= !others.is_empty();
                // The graph's `directed` may follow the edges, so they are added at the end.
                edges.push(([from, to], own.map(|value| is_directed(value, line)).transpose()?, taken, line));
            }
            None => drop(tokens.values(2, [])?),
        }
    }
    let is_unstated = directed.is_none() && edges.iter().any(|edge| edge.1.is_none());
    for (ends, own, taken, line) in edges {
        found.edge(ends.map(|end| end.map(identifier)), own.or(directed).unwrap_or(false), taken, line)?;
    }
    let mut network = found.finish(notes)?.with_kind_of_edges();
    note_attributes(attributes, options, notes);
    notes.extend(is_unstated.then(|| "there is no `directed 1`, so edges are undirected".into()));
    if directed == Some(true) && network.links.is_empty() {
        network.kind = Some(Kind::Mutual);
    }
    Ok(Content::Network(network))
}

fn is_directed(value: &str, line: u64) -> Result<bool, Fault> {
    match value.to_ascii_lowercase().as_str() {
        "1" | "true" => Ok(true),
        "0" | "false" => Ok(false),
        _ => Err(Fault::expected(line, "0 or 1 after `directed`", value)),
    }
}

/// Identifiers are numbers, so `07` and `7` are one node.
fn identifier(id: &str) -> Cow<'_, str> {
    let plain = !id.starts_with('0') && id.bytes().all(|byte| byte.is_ascii_digit());
    whole_number(id).filter(|_| !plain).map_or(id.trim().into(), |number| number.to_string().into())
}
