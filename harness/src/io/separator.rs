//! What divides the fields of a table, as its first lines show.

use super::Separator;
use super::rows::{TOP_ROWS, is_comment, number};

/// The usual types of interaction in Cytoscape's SIF.
pub(super) const SIF_TYPES: [&str; 8] = ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"];

/// The mark that divides most of the first lines, if it divides half of them; otherwise blanks.
pub(super) fn guess(text: &str) -> Separator {
    let lines = text.lines().filter(|line| !line.trim().is_empty() && !is_comment(line));
    let lines: Vec<&str> = lines.take(TOP_ROWS).collect();
    let count = |test: &dyn Fn(&str) -> bool| lines.iter().filter(|line| test(line)).count();
    // Of two marks on as many lines the later wins: `a;b;0,5` has a decimal comma.
    let marks = [b'|', b',', b';', b'\t'].map(|mark| (count(&|line| has_mark(line, mark)), mark));
    let (divided, mark) = marks.into_iter().max_by_key(|&(divided, _)| divided).unwrap_or_default();
    let mark =
        if mark == b'\t' && count(&|line| outside_quotes(line).any(|part| part.contains(",\t"))) >= divided {
            b','
        } else {
            mark
        };
    let blanks_suffice = count(&|line| has_mark(line, mark) && is_blank_separated(line, mark));
    // A bar is more often part of a name, as in `sp|P69905 sp|P68871`.
    let in_names =
        mark == b'|' && count(&|line| line.split_whitespace().count() > 1 && !line.contains(" | ")) > 0;
    if divided == 0 || 2 * divided < lines.len() || blanks_suffice == divided || in_names {
        Separator::Space
    } else {
        Separator::Byte(mark)
    }
}

fn has_mark(line: &str, mark: u8) -> bool {
    outside_quotes(line).any(|part| part.as_bytes().contains(&mark))
}

fn outside_quotes(line: &str) -> impl Iterator<Item = &str> {
    line.trim().split('"').step_by(2)
}

/// Whether a line has its mark only by the way: `1 2<tab>5`, `a b 0,5` or `a b {'x': 1, 'y': 2}`.
fn is_blank_separated(line: &str, mark: u8) -> bool {
    if mark == b'\t' {
        let has_empty_field = line.trim_end().split('\t').any(|field| field.trim().is_empty());
        return !has_empty_field && line.split_whitespace().all(|word| number(word).is_some());
    }
    // The names before networkx's attributes, or around a type of interaction, may hold any mark.
    let names =
        line.trim_end().strip_suffix('}').and_then(|line| line.split_once(" {")).map(|(names, _)| names);
    let is_sif = line.split_whitespace().nth(1).is_some_and(|word| SIF_TYPES.contains(&word));
    if is_sif
        || names.is_some_and(|names| {
            names.contains(' ') && !names.contains(['{', '"']) && !names.ends_with(char::from(mark))
        })
    {
        return true;
    }
    let mut words = line.split_whitespace();
    let ends_are_clean = words.by_ref().take(2).all(|word| !word.as_bytes().contains(&mark));
    ends_are_clean && words.next().is_some_and(|word| word.starts_with(['{', '#']) || number(word).is_some())
}
