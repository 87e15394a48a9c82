//! Edge lists: one edge a row, with or without a header, and in the forms of SNAP, KONECT and mfinder.

use super::column_profile::Class;
use super::count_column::Counts;
use super::header_rows::{Doubt, Layout};
use super::row_warnings::{RowWarnings, check_names_are_whole};
use super::table_interpretation::{Fit, Reading, undecided};
use super::{Content, Format, Source, matrix};
use crate::Kind;
use crate::io::Separator;
use crate::io::caveat::MAY_BE_HEADER;
use crate::io::edge_values::WEIGHT_NAMES;
use crate::io::multi_edges::Mark;
use crate::io::names::Numbering;
use crate::io::network::Network;
use crate::io::read_error::{Fault, refuse, shown};
use crate::io::rows::{Row, is_total, keyword, number_or_truth, whole_number};
use crate::io::table_layout::Table;
use crate::io::write::SIGNATURE;

pub(super) const FORMAT: Format = Format { name: "edges", recognises: |_| false, read };

/// The table as an edge list, once for each pair of columns that may hold the ends.
pub(super) fn readings(source: &Source) -> Vec<Reading> {
    let table = source.table();
    let reading = |fit, (flags, meaning)| Reading { format: &FORMAT, fit, flags, meaning };
    let Ok((layout, columns)) = source.list() else {
        return vec![reading(Fit::Fair, ("--input-format edges".into(), "an edge list".into()))];
    };
    let (mut pairs, fit) = columns.candidates();
    // Reading names the line of a row that is cut short or has too many words, which says more.
    if check_names_are_whole(table, layout, columns).is_err() {
        return vec![reading(Fit::Fair, offer(table, layout, pairs[0]))];
    }
    if let Some(first) = default_pair(source, layout, &pairs) {
        pairs = vec![first];
    }
    let mut readings: Vec<_> = pairs.iter().map(|&ends| reading(fit, offer(table, layout, ends))).collect();
    if columns.is_matrix_with_labels(pairs[0]) {
        let is_text = |&at: &usize| columns.profiles[at].class == Class::Text;
        let label = (0..columns.profiles.len()).filter(is_text).find(|&at| columns.profiles[at].is_key);
        let others = (0..columns.profiles.len()).filter(|at| is_text(at) && Some(*at) != label);
        let others: Vec<String> = others.map(|at| table.number_of(at).to_string()).collect();
        readings.extend((!others.is_empty()).then(|| Reading {
            format: &matrix::FORMAT,
            fit: Fit::Poor,
            flags: format!("--skip-columns {}", others.join(",")),
            meaning: "a matrix, with further columns of text".into(),
        }));
    }
    readings
}

/// The flag that asks for these ends, and what it means.
fn offer(table: &Table, layout: &Layout, ends: [usize; 2]) -> (String, String) {
    let [from, to] = ends.map(|column| layout.called(column, table));
    let [first, second] = ends.map(|column| table.number_of(column));
    (format!("--columns {first},{second}"), format!("an edge list from {from} to {to}"))
}

/// The first two columns, if the user has said that this is a plain list and no other pair is clearly better.
fn default_pair(source: &Source, layout: &Layout, pairs: &[[usize; 2]]) -> Option<[usize; 2]> {
    let is_plain = own_kind(source.table()).is_some()
        || source.options.header == Some(false)
        || source.options.format.is_some();
    Some([0, 1]).filter(|first| is_plain && layout.header.is_none() && pairs.contains(first))
}

/// The columns of the two ends, and that of the counts if the user has named one.
fn choose_columns(source: &Source) -> Result<([usize; 2], Option<usize>), Fault> {
    let (table, (layout, columns)) = (source.table(), source.list()?);
    match source.chosen_columns(layout)?[..] {
        [] => {}
        [from, to] if from != to => return Ok(([from, to], None)),
        [from, to, count] if from != to => return Ok(([from, to], Some(count))),
        _ => {
            let wanted = "two different columns, the source and the target, and may add a third with counts";
            refuse!("for an edge list, --columns takes {wanted}");
        }
    }
    if source.options.header != Some(false) && own_kind(table).is_none() {
        check_names_are_whole(table, layout, columns)?;
    }
    let ((mut pairs, fit), types) = (columns.candidates(), source.type_column(layout)?);
    pairs.retain(|ends| types.is_none_or(|types| !ends.contains(&types)));
    if pairs.is_empty() {
        refuse!("--types names a column that seems to hold nodes; name the two that do with --columns");
    }
    match (default_pair(source, layout, &pairs), &pairs[..]) {
        (Some(ends), _) => Ok((ends, None)),
        (_, &[ends]) if fit > Fit::Poor || source.options.format.is_some() => Ok((ends, None)),
        _ => Err(undecided(table, pairs.iter().map(|&ends| offer(table, layout, ends)))),
    }
}

fn read(source: &Source, notes: &mut Vec<String>) -> Result<Content, Fault> {
    let (table, (layout, columns)) = (source.table(), source.list()?);
    let own = own_kind(table);
    let choice = source.options.header.or(own.map(|_| false));
    let (ends, count) = choose_columns(source)?;
    table.note_layout(layout.titles, notes);
    note_header(table, layout, ends, choice, notes)?;
    let (header, skip) = (layout.header.as_ref(), layout.skip);
    let direction = header.and_then(|header| direction_column(header, table.head.get(skip)?, layout));
    let types = source.type_column(layout)?;
    // Weights that are asked for are in the one column of numbers that is left, whatever its heading. Our own
    // files have them before any types.
    let is_left =
        |&at: &usize| !ends.contains(&at) && Some(at) != types && columns.profiles[at].class != Class::Text;
    let left: Vec<usize> =
        (0..columns.profiles.len()).filter(is_left).filter(|&at| !columns.profiles[at].counts_rows).collect();
    let is_plain = left.len() == 1 || own_kind(table).is_some();
    let headed = header.and_then(|header| WEIGHT_NAMES.iter().find_map(|name| header.find(name)));
    let asked = headed.filter(|at| !ends.contains(at)).or(left.first().copied().filter(|_| is_plain));
    let count = count.or(asked.filter(|_| source.options.reads_values()));
    let counts = Counts::find(table, layout, columns, ends, count, source.options.drop_zeros);
    let mut counts = counts.filter(|counts| Some(counts.column) != types);
    let needs_weights = source.options.weights || (types.is_none() && source.options.reads_values());

    let mut network = Network::default();
    let mut nodes = Numbering::default();
    let mut warnings = RowWarnings::default();
    table.each_row(skip, notes, |row| {
        if header.is_some_and(|header| header.text == row.text) {
            warnings.headers += 1;
            return Ok(());
        }
        let known = nodes.names.len();
        let [from, to] = ends.map(|column| row.fields.get(column).filter(|name| !name.is_empty()));
        let is_sums = !ends.contains(&0) && row.get(0).len() <= 11 && is_total(row.get(0));
        let (Some(from), Some(to), false) = (from, to, is_sums) else {
            warnings.totals += 1;
            return if is_total(row.get(0)) { Ok(()) } else { Err(not_an_edge(row, table.separator)) };
        };
        let edge = (nodes.node(from)?, nodes.node(to)?);
        (known..nodes.names.len()).for_each(|node| warnings.see_name(nodes.names.get(node), row.line));
        warnings.see_row(row, layout, ends);
        let directed = direction.is_none_or(|column| !row.get(column).eq_ignore_ascii_case("undirected"));
        let count = counts.as_mut().map_or(Some(1.0), |counts| counts.of(row));
        let weight = match counts.as_ref().filter(|_| needs_weights && count.is_some()) {
            Some(Counts { column, .. }) => {
                Some(number_or_truth(row.get(*column)).ok_or_else(|| row.field_is_not(*column, "a weight"))?)
            }
            None => count,
        };
        network.add_marked(Mark {
            count,
            ..Mark::of_edge(edge, directed, weight, types.map(|column| row.get(column)))
        })
    })?;
    if nodes.names.len() == 0 {
        refuse!("it has a header but no edges; if that line is an edge, give --header no");
    }
    let as_it_stands = choice == Some(false) || !source.options.columns.is_empty();
    warnings.used_columns =
        usize::from(counts.is_some() && source.options.uses_weights()) + usize::from(types.is_some());
    warnings.report(table.separator, as_it_stands, notes)?;
    notes.extend(counts.and_then(|counts| counts.note()));
    network.name_nodes(nodes.names, notes);
    if let Some(first) = table
        .head
        .get(skip)
        .filter(|first| choice.is_none() && header.is_none() && gives_sizes(first, &network))
    {
        let line = first.line;
        notes.push(format!(
            "line {line} is read as an edge; if it gives the network's size, use --skip-lines {line}"
        ));
    }
    if direction.is_some() {
        return Ok(Content::Network(network.with_kind_of_edges()));
    }
    network.kind = own.or_else(|| read_comments(table, network.listed(), notes));
    if network.kind == Some(Kind::Undirected) {
        network.forget_directions();
    }
    Ok(Content::Network(network))
}

/// The kind that the first line of one of our own edge lists states. Such a list has no header.
pub(super) fn own_kind(table: &Table) -> Option<Kind> {
    table.comments.first()?.strip_prefix(SIGNATURE)?.parse().ok()
}

/// Says what is taken as the header and as the ends. Fails if the first row is as likely a header as an edge.
fn note_header(
    table: &Table,
    layout: &Layout,
    ends: [usize; 2],
    choice: Option<bool>,
    notes: &mut Vec<String>,
) -> Result<(), Fault> {
    let [from, to] = ends.map(|column| layout.called(column, table));
    let flag = if table.width() > 2 { " (--columns)" } else { "" };
    if let Some(header) = &layout.header {
        let line = header.line;
        notes.push(format!(
            "line {line} is taken as a header (--header), with edges from {from} to {to}{flag}"
        ));
    } else if choice.is_none() || ends != [0, 1] {
        notes.push(format!("no header is assumed (--header), with edges from {from} to {to}{flag}"));
    }
    let Some(doubt) = layout.doubt(table, ends).filter(|_| choice.is_none()) else { return Ok(()) };
    let (line, text) = (table.head[layout.skip].line, shown(table.head[layout.skip].text));
    notes.push(match doubt {
        Doubt::Slight => {
            format!("line {line} is read as an edge; if pandas wrote {text} as a header, give --header yes")
        }
        Doubt::Real => {
            format!("line {line}, {text}, is read as an edge but {MAY_BE_HEADER}; give --header yes or no")
        }
        Doubt::Even => {
            let yes = ("--header yes".into(), format!("line {line} names the columns"));
            let no =
                ("--header no".into(), format!("line {line} is an edge, the only one that touches no other"));
            return Err(undecided(table, [yes, no]));
        }
    });
    Ok(())
}

/// Gephi's `Type` column, which calls each edge `Directed` or `Undirected`.
fn direction_column(header: &Row, first: &Row, layout: &Layout) -> Option<usize> {
    let column = header.iter().position(|heading| keyword(heading) == "type")? + layout.shift;
    keyword(first.get(column)).ends_with("directed").then_some(column)
}

fn not_an_edge(row: &Row, separator: Separator) -> Fault {
    let advice = "if the file is laid out otherwise, give --separator, --columns or --input-format";
    let found = shown(row.text.trim());
    Fault::at(row.line, format!("expected two nodes separated by {separator}, found {found}; {advice}"))
}

/// The kind that comments in the style of SNAP or KONECT state. Checks their count of edges too.
fn read_comments(table: &Table, listed: usize, notes: &mut Vec<String>) -> Option<Kind> {
    let (mut stated, mut by_size) = (None, None);
    for comment in &table.comments {
        let words: Vec<String> = comment.split_whitespace().take(8).map(keyword).collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let kind = match words[..] {
            ["asym" | "directed", ..] => Some(Kind::Mutual),
            ["sym" | "undirected", ..] => Some(Kind::Undirected),
            ["bip" | "bipartite", ..] => Some(Kind::Bipartite),
            _ => None,
        };
        // `# directed: false` says the opposite of its first word.
        let denied = words.get(1).is_some_and(|word| ["false", "no", "0"].contains(word));
        stated = stated.or(kind.filter(|_| !denied).map(|kind| (kind, comment)));
        let sizes: Result<Vec<usize>, _> = comment.split_whitespace().take(4).map(str::parse).collect();
        let declared = match (&words[..], sizes.as_deref()) {
            (["nodes", _, "edges", edges], _) => edges.parse().ok(),
            (_, Ok(&[edges, rows, columns])) => {
                by_size = (edges == listed && rows != columns).then_some((Kind::Bipartite, comment));
                Some(edges)
            }
            _ => None,
        };
        if let Some(declared) = declared.filter(|&declared| declared != listed) {
            notes.push(format!("a comment declares {declared} edges, but the file lists {listed}"));
        }
    }
    let (kind, comment) = stated.or(by_size)?;
    let called = if kind == Kind::Mutual { Kind::Directed } else { kind };
    notes.push(format!("the comment {} is taken to mean that the network is {called}", shown(comment)));
    Some(kind)
}

/// Whether a row could be the numbers of nodes and edges, with which some programs start a list.
fn gives_sizes(row: &Row, network: &Network) -> bool {
    let size = |column| whole_number(row.get(column)).map(|size| size as usize);
    size(row.width() - 1).is_some_and(|edges| Some(edges) == network.listed().checked_sub(1))
        && size(0).is_some_and(|nodes| nodes.saturating_add(2) >= network.names.len())
}
