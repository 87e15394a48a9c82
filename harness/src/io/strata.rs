//! A file that gives each node its stratum.

use std::fs::File;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::read_error::{Fault, refuse, shown};
use super::rows::{Row, check_unlike, is_missing, whole_number};
use super::table_layout::Table;
use super::{ReadOptions, Separator, decode, workbook};
use crate::Error;
use crate::graph::distinct;

/// The stratum of each of the nodes with these `names`, of which the first `rows` are the rows of a bipartite
/// network.
///
/// The file is a table of two columns, a node and its stratum, or one column with a stratum for each node in
/// turn. It may have a header. Of a bipartite network it may give just the rows, or just the columns.
pub fn read_strata(path: &Path, names: &[String], rows: usize) -> Result<Vec<u32>, Error> {
    let (name, mut options) = (path.display().to_string(), ReadOptions::default());
    let bytes = decode::bytes(&name, File::open(path).map_err(|error| Error::io(&name, error))?)?;
    let text = if workbook::is_workbook(&bytes) {
        options.separator = Some(Separator::Byte(b'\t'));
        let sheets = workbook::sheets(&bytes, None).map_err(|fault| fault.in_file(&name))?;
        sheets.into_iter().next().map(|sheet| sheet.text).unwrap_or_default()
    } else {
        decode::text(&name, bytes, &options, &mut Vec::new())?
    };
    strata(&Table::new(&text, 1, &options), names, rows).map_err(|fault| fault.in_file(&name))
}

fn strata(table: &Table, names: &[String], rows: usize) -> Result<Vec<u32>, Fault> {
    let mut records: Vec<Row> = Vec::new();
    table.each_row(0, &mut Vec::new(), |row| {
        records.push(row.clone());
        Ok(())
    })?;
    let width = records.iter().map(Row::width).max().unwrap_or(0);
    let empty = Vec::from_iter((0..width).filter(|&at| records.iter().all(|row| row.get(at).is_empty())));
    records.iter_mut().for_each(|row| row.remove(&empty, 0));
    if let Some(wide) = records.iter().find(|row| row.width() > 2) {
        return Err(wide.is_not("two columns, a node and its stratum"));
    }
    let sides = [0..rows, rows..names.len()];
    let mut found: Vec<Option<&Row>> = vec![None; names.len()];
    // The nodes are in the column that names more of them.
    let known: FxHashSet<&str> = names.iter().map(String::as_str).collect();
    let named =
        |at| distinct(records.iter().map(|row| row.get(at)).filter(|name| known.contains(name))).len();
    let (is_list, of_nodes) = (records.iter().all(|row| row.width() < 2), usize::from(named(1) > named(0)));
    let column = if is_list { 0 } else { 1 - of_nodes };
    if is_list {
        let mut choices = [0, 1].into_iter().flat_map(|header| {
            sides.iter().cloned().chain(std::iter::once(0..names.len())).map(move |side| (header, side))
        });
        let Some((header, side)) =
            choices.find(|(header, side)| !side.is_empty() && header + side.len() == records.len())
        else {
            let due = if rows > 0 { format!("{rows} rows") } else { format!("{} nodes", names.len()) };
            refuse!(
                "it has {} lines of one column, for {due}; give one stratum for each, or two columns: a node and its stratum",
                records.len()
            );
        };
        found[side].iter_mut().zip(&records[header..]).for_each(|(entry, row)| *entry = Some(row));
    } else {
        // `7.0` is the node `7`, as in a network's own file.
        let key = |name: &str| {
            whole_number(name)
                .filter(|_| !name.starts_with('0'))
                .map_or(name.into(), |number| number.to_string())
        };
        let mut by_name: FxHashMap<String, &Row> = FxHashMap::default();
        // A header may start with the name of a node, but then names no stratum.
        let is_header = records[1..].iter().all(|row| row.get(column) != records[0].get(column))
            && records[1..].iter().any(|row| row.get(of_nodes) == records[0].get(of_nodes));
        for row in records[usize::from(is_header)..].iter().rev() {
            match by_name.get(&key(row.get(of_nodes))) {
                Some(later) if later.get(column) != row.get(column) => {
                    refuse!(
                        later.line,
                        "{} has another stratum on line {}",
                        shown(row.get(of_nodes)),
                        row.line
                    )
                }
                Some(_) => {}
                None => _ = by_name.insert(key(row.get(of_nodes)), row),
            }
        }
        found.iter_mut().zip(names).for_each(|(entry, name)| *entry = by_name.get(&key(name)).copied());
        // A row and a column may have the same name, which then means the row.
        let is_row_name: FxHashSet<&String> = names[..rows].iter().collect();
        let is_own = |&node: &usize| found[node].is_some() && !is_row_name.contains(&names[node]);
        if found[..rows].iter().all(Option::is_some)
            && !sides[1].clone().any(|node| is_own(&node))
            && rows > 0
        {
            found[rows..].fill(None);
        }
    }
    let is_given = |side: &&std::ops::Range<usize>| found[(*side).clone()].iter().any(Option::is_some);
    let given: Vec<usize> = sides.iter().filter(is_given).flat_map(Clone::clone).collect();
    if let Some(&node) = given.iter().find(|&&node| found[node].is_none()).or(given.is_empty().then_some(&0))
    {
        refuse!("it gives no stratum for the node {}", shown(names.get(node).map_or("", |name| name)));
    }
    let mut codes: FxHashMap<&str, u32> = FxHashMap::default();
    let mut strata = vec![0; names.len()];
    for (node, row) in found.into_iter().enumerate().filter_map(|(node, row)| Some((node, row?))) {
        let (label, next) = (row.get(column), codes.len() as u32);
        if label.is_empty() || (is_missing(label) && label.len() > 1) {
            return Err(row.field_is_not(column, "the name of a stratum"));
        }
        strata[node] = *codes.entry(label).or_insert(next);
    }
    if let Err(cause) = check_unlike(codes.into_keys()) {
        refuse!("{cause}");
    }
    Ok(strata)
}
