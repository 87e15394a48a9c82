//! Degree tables: a row for each node, or for each `count` nodes with the same degrees.

use super::degree_vector::{Vector, read_single_row};
use super::header_rows::named_ends;
use super::{Content, Format, Source};
use crate::io::names::{Names, check_nodes};
use crate::io::read_error::{Fault, refuse, shown};
use crate::io::rows::{Row, Rows, is_total, keyword, number, whole_number};
use crate::io::table_layout::Table;
use crate::{Degrees, Kind};

pub(super) const FORMAT: Format = Format { name: "degrees", recognises, read };

const DEGREE: &[&str] = &["degree", "degrees", "deg"];
const OUT: &[&str] = &["out", "outdegree", "outdeg", "kout", "degreeout"];
const IN: &[&str] = &["in", "indegree", "indeg", "kin", "degreein"];
const MUTUAL: &[&str] = &["mutual", "mutualdegree", "twoway", "reciprocal"];
const SIDE: &[&str] = &["side"];
const COUNT: &[&str] = &["count", "counts", "frequency", "freq"];
const NODE: &[&str] = &["node", "name", "nodename", "label", "nodeid", "id", "vertex"];

/// The sides that are the rows, and the columns, wherever they stand in the table.
const SIDES: [&[&str]; 2] = [
    &["row", "rows", "r", "left", "top", "0", "false"],
    &["column", "columns", "col", "cols", "c", "right", "bottom", "2", "true"],
];

/// Where the values of a table are.
struct Columns {
    kind: Kind,
    /// In the order of a spec's lists.
    degrees: Vec<usize>,
    side: Option<usize>,
    count: Option<usize>,
    node: Option<usize>,
}

impl Columns {
    fn of(header: &Row, wanted: Option<Kind>) -> Option<Self> {
        let headings: Vec<String> = header.iter().take(100).map(keyword).collect();
        let find = |names: &[&str]| names.iter().find_map(|name| headings.iter().position(|h| h == name));
        let (kind, degrees) = match (find(DEGREE), find(OUT).zip(find(IN)), find(MUTUAL)) {
            (Some(degree), ..) if find(SIDE).is_some() => (Kind::Bipartite, vec![degree]),
            (_, Some((out, into)), Some(mutual)) => (Kind::Mutual, vec![out, into, mutual]),
            (Some(degree), ..) if wanted == Some(Kind::Undirected) => (Kind::Undirected, vec![degree]),
            (_, Some((out, into)), None) => (Kind::Directed, vec![out, into]),
            (degree, ..) => (Kind::Undirected, vec![degree?]),
        };
        let side = find(SIDE).filter(|_| kind == Kind::Bipartite);
        Some(Self { kind, degrees, side, count: find(COUNT), node: find(NODE) })
    }

    fn used(&mut self) -> impl Iterator<Item = &mut usize> {
        self.degrees.iter_mut().chain(&mut self.side).chain(&mut self.count).chain(&mut self.node)
    }
}

/// The header, the number of rows down to the first of data, and the columns.
fn find_header<'a>(source: &Source<'a>) -> Option<(Row<'a>, usize, Columns)> {
    let (table, wanted) = (source.table(), source.options.kind);
    // A title such as "Degree table" has the word too, but no numbers below it.
    let heads_numbers = |columns: &Columns, below: usize| {
        let has_number = |row: &Row| row.iter().any(|field| whole_number(field).is_some());
        let is_header = |row: &Row| Columns::of(row, wanted).is_some();
        let rows = &table.head[below..];
        !rows.iter().take(3).any(is_header)
            && (rows.is_empty() || rows.iter().take(3).any(has_number))
            && columns
                .degrees
                .iter()
                .all(|&column| rows.is_empty() || rows.iter().any(|row| row.cells > column))
    };
    let found = table.find_header(|at, row| {
        // Further down, a row with numbers is that of a node called `degree`.
        let is_worded = at == 0 || row.iter().all(|field| number(field).is_none());
        Columns::of(row, wanted).filter(|found| is_worded && heads_numbers(found, at + 1))
    });
    if let Some((at, columns)) = found {
        return Some((table.head[at].clone(), at + 1, columns));
    }
    // NumPy writes a header as a comment.
    let mut row = Row::default();
    Rows::new(table.comments.last()?, 1, table.separator).read(&mut row).ok()?;
    let mut columns = Columns::of(&row, wanted)?;
    (columns.used().count() == row.width() && row.width() == table.width()).then_some((row, 0, columns))
}

fn is_bare_list(table: &Table) -> bool {
    !table.head.is_empty()
        && table.head.iter().all(|row| row.width() == 1 && whole_number(row.get(0)).is_some())
}

/// A header with half of a directed table's columns, which as an edge list would be nonsense.
fn is_incomplete(table: &Table) -> bool {
    let known =
        |heading: &str, lists: &[&[&str]]| lists.iter().any(|list| list.contains(&keyword(heading).as_str()));
    let [header, first, ..] = &table.head[..] else { return false };
    header
        .iter()
        .zip(first.iter())
        .any(|(heading, value)| known(heading, &[OUT, IN, MUTUAL]) && whole_number(value).is_some())
        && header.iter().all(|heading| known(heading, &[OUT, IN, MUTUAL, COUNT, NODE]))
}

fn recognises(source: &Source) -> bool {
    let table = source.table();
    let has_header = || find_header(source).is_some() || is_incomplete(table);
    (is_bare_list(table) && source.options.header != Some(true))
        || (source.options.header != Some(false) && named_ends(table).is_none() && has_header())
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let table = source.table();
    if let Some(content) = read_single_row(source, notes) {
        return Ok(content);
    }
    let (skip, columns) = layout(source, notes)?;
    let mut found = Entries { lists: vec![Vec::new(); columns.degrees.len()], ..Entries::default() };
    table.each_row(skip, notes, |row| found.add(row, &columns))?;
    if let Some(line) = found.total {
        notes.push(format!("skipped the totals on line {line}"));
    }
    let Entries { mut lists, mut names, sides, side_of, .. } = found;
    if lists[0].is_empty() {
        refuse!("the degree table has no nodes");
    }
    if columns.kind == Kind::Bipartite {
        let rows = row_side(&sides, notes)?;
        let members =
            |is_row: bool| side_of.iter().enumerate().filter(move |&(_, &side)| (side == rows) == is_row);
        if names.len() > 0 {
            names = members(true).chain(members(false)).map(|(v, _)| names.get(v)).collect();
        }
        lists = [true, false].map(|is_row| members(is_row).map(|(v, _)| lists[0][v]).collect()).into();
    }
    let first_side = lists[0].len().min(names.len());
    let distinct =
        |range: std::ops::Range<usize>| range.map(|v| names.get(v)).collect::<Names>().are_distinct();
    let named = names.len() > 0 && distinct(0..first_side) && distinct(first_side..names.len());
    if columns.node.is_some() && !named {
        notes.push(
            "some names are missing, repeated or shared by a count, so nodes are numbered from 0".into(),
        );
    }
    let degrees = Degrees::of_lists(columns.kind, lists);
    degrees.check_shape().map_err(|error| Fault::new(error.to_string()))?;
    let names = Some(names).filter(|names| named && names.len() == degrees.nodes());
    Ok(Content::Degrees(degrees, names))
}

/// The number of rows above the data, and the columns.
fn layout(source: &Source, notes: &mut Vec<String>) -> Result<(usize, Columns), Fault> {
    let table = source.table();
    let found = find_header(source).filter(|_| source.options.columns.is_empty());
    let Some((header, skip, mut columns)) = found else {
        if let Some(vector) =
            Vector::of(source)?.filter(|_| !is_incomplete(table) || !source.options.columns.is_empty())
        {
            vector.note(table, notes);
            let Vector { skip, node, degrees } = vector;
            let kind = [Kind::Undirected, Kind::Directed, Kind::Mutual][degrees.len() - 1];
            return Ok((skip, Columns { kind, degrees, side: None, count: None, node }));
        }
        let (line, found) = table.head.first().map_or((source.first_line, ""), |row| (row.line, row.text));
        let wanted = "a header with `degree`, `out,in`, `out,in,mutual` or `side,degree`, or --columns";
        return Err(Fault::expected(line, wanted, found));
    };
    if skip > 1 {
        table.note_layout(skip - 1, notes);
    }
    let used: Vec<usize> = columns.used().map(|column| *column).collect();
    let unused = header.iter().enumerate().filter(|(at, heading)| !used.contains(at) && !heading.is_empty());
    let unused: Vec<String> = unused.take(10).map(|(_, heading)| shown(heading)).collect();
    if !unused.is_empty() {
        notes.push(format!("columns ignored: {}", unused.join(", ")));
    }
    // R starts each row with a label, and gives that column no heading.
    let body = &table.head[skip..];
    if !body.is_empty()
        && body.iter().all(|row| row.cells == header.cells + 1 && row.width() > header.width())
    {
        notes.push(
            "rows are one field longer than the header, so the first is taken as the node's name".into(),
        );
        columns.used().for_each(|column| *column += 1);
        columns.node.get_or_insert(0);
    } else if let Some(row) = body.iter().find(|row| row.width() > header.cells) {
        let wanted = format!("at most {} fields, as in the header", header.cells);
        return Err(row.is_not(&wanted));
    }
    Ok((skip, columns))
}

/// The nodes read so far.
#[derive(Default)]
struct Entries {
    lists: Vec<Vec<u32>>,
    names: Names,
    /// The values of the `side` column, and which of them each node has.
    sides: Vec<String>,
    side_of: Vec<u8>,
    /// The line of a row of totals, which must be the last.
    total: Option<u64>,
}

impl Entries {
    fn add(&mut self, row: &Row, columns: &Columns) -> Result<(), Fault> {
        if let Some(line) = self.total {
            refuse!(line, "a row of totals stands above further rows; remove it");
        }
        if self.is_totals(row, columns) {
            self.total = Some(row.line);
            return Ok(());
        }
        let count = columns.count.map_or(Ok(1), |column| row.whole(column, "a count of nodes"))?;
        check_nodes(count.saturating_add(self.lists[0].len() as u64))?;
        let nodes = self.lists[0].len() + count as usize;
        for (list, &column) in self.lists.iter_mut().zip(&columns.degrees) {
            let wanted = "a degree, which is a whole number from 0";
            let degree = u32::try_from(row.whole(column, wanted)?);
            list.resize(nodes, degree.map_err(|_| row.field_is_not(column, "a smaller degree"))?);
        }
        if let Some(column) = columns.node.filter(|_| count > 0) {
            self.names.push(if count == 1 { row.get(column) } else { "" });
        }
        if self.names.len() != nodes {
            self.names = Names::default();
        }
        if let Some(column) = columns.side {
            let side =
                whole_number(row.get(column)).map_or_else(|| keyword(row.get(column)), |n| n.to_string());
            let at = self.sides.iter().position(|known| *known == side).unwrap_or(self.sides.len());
            if at == 2 || side.is_empty() {
                return Err(row.field_is_not(column, "one of two sides, such as row and column"));
            }
            self.sides.extend((at == self.sides.len()).then_some(side));
            self.side_of.resize(nodes, at as u8);
        }
        Ok(())
    }

    /// A node may be called `Total`, so the row must also have the sums, or the word in place of a number.
    fn is_totals(&self, row: &Row, columns: &Columns) -> bool {
        let is_sum = |(list, &column): (&Vec<u32>, &usize)| {
            whole_number(row.get(column)) == Some(list.iter().map(|&degree| u64::from(degree)).sum())
        };
        is_total(row.get(0))
            && (columns.degrees.contains(&0)
                || [columns.count, columns.side].contains(&Some(0))
                || self.lists.iter().zip(&columns.degrees).all(is_sum))
    }
}

/// Which of the two sides are the rows: the first, unless their names say otherwise.
fn row_side(sides: &[String], notes: &mut Vec<String>) -> Result<u8, Fault> {
    let [first, second] = sides else {
        refuse!("the `side` column needs two values, such as row and column, and has one");
    };
    let is = |side: usize, name: &str| SIDES[side].contains(&name);
    let rows = u8::from(!is(0, first) && (is(0, second) || (is(1, first) && !is(1, second))));
    if !sides[usize::from(rows)].starts_with("row") {
        notes.push(format!("the side {} is taken as the rows", shown(&sides[usize::from(rows)])));
    }
    Ok(rows)
}
