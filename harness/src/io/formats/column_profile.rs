//! What each column of a table holds, and what two columns have in common.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::io::rows::{Row, is_missing, number_or_truth, whole_number};

/// Columns beyond these are not weighed as the ends of edges; `--columns` can still name them.
const MAX_COLUMNS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Whole,
    Text,
    /// Fractions or dates, which are seldom names.
    Measured,
    /// Mostly without a value.
    Empty,
}

pub(super) struct Profile {
    pub class: Class,
    /// Each row's value, as a number that is the same in all columns.
    values: Vec<u32>,
    /// The different values, sorted.
    set: Vec<u32>,
    /// Whether it counts the rows: 0, 1, 2 and so on, or from 1.
    pub counts_rows: bool,
    /// Whether no value comes twice.
    pub is_key: bool,
    /// Each row's number, or NaN.
    numbers: Vec<f64>,
    pub is_binary: bool,
    pub zeros: usize,
    /// The letters that all its values have before a number, as in `gene1` and `gene27`.
    stem: Option<String>,
}

impl Profile {
    pub(super) fn of_columns(body: &[Row], width: usize) -> Vec<Self> {
        let mut codes = FxHashMap::default();
        let profile = |column: usize| {
            let cells =
                || body.iter().map(move |row| if column < row.plain_width() { row.get(column) } else { "" });
            let code = |cell| {
                let next = codes.len() as u32;
                *codes.entry(cell).or_insert(next)
            };
            let values: Vec<u32> = cells().map(code).collect();
            let filled = || cells().zip(&values).filter(|(cell, _)| !cell.is_empty() && !is_missing(cell));
            let mut set: Vec<u32> = filled().map(|(_, &value)| value).collect();
            let is_empty = 2 * set.len() < body.len();
            set.sort_unstable();
            set.dedup();
            let all = |test: fn(&str) -> bool| filled().all(|(cell, _)| test(cell));
            let class = match () {
                () if is_empty => Class::Empty,
                () if all(|cell| number_or_truth(cell).is_some_and(|value| value.fract() == 0.0)) => {
                    Class::Whole
                }
                () if all(|cell| number_or_truth(cell).is_some() || is_date(cell)) => Class::Measured,
                () => Class::Text,
            };
            Self {
                class,
                counts_rows: counts_up(cells()),
                is_key: values.iter().collect::<FxHashSet<_>>().len() == values.len(),
                numbers: cells().map(|cell| number_or_truth(cell).unwrap_or(f64::NAN)).collect(),
                is_binary: all(|cell| matches!(number_or_truth(cell), Some(0.0 | 1.0))),
                zeros: cells().filter(|cell| number_or_truth(cell) == Some(0.0)).count(),
                stem: common_stem(filled().map(|(cell, _)| cell)),
                values,
                set,
            }
        };
        (0..width.min(MAX_COLUMNS)).map(profile).collect()
    }

    pub(super) fn distinct(&self) -> usize {
        self.set.len()
    }

    /// Whether its number is the larger in every row, as a child's is beside its parent's.
    pub(super) fn exceeds(&self, other: &Self) -> bool {
        self.numbers.iter().zip(&other.numbers).all(|(own, other)| own > other)
    }

    pub(super) fn has_fractions(&self) -> bool {
        self.class == Class::Measured && self.numbers.iter().any(|number| number.fract().abs() > 0.0)
    }

    fn shared(&self, other: &Self) -> usize {
        self.set.iter().filter(|value| other.set.binary_search(value).is_ok()).count()
    }

    /// Whether the two draw on one stock of values, without being copies of each other.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let shared = self.shared(other);
        shared > 0 && 10 * shared >= self.distinct().min(other.distinct()) && self.loops(other) < 0.5
    }

    /// Whether both hold names of one series, such as `gene1` and `gene27`.
    pub(super) fn is_named_like(&self, other: &Self) -> bool {
        self.stem.is_some() && self.stem == other.stem && self.loops(other) < 0.5
    }

    /// The share of their values that both have (Jaccard's index).
    pub(super) fn likeness(&self, other: &Self) -> f64 {
        let shared = self.shared(other);
        shared as f64 / (self.distinct() + other.distinct() - shared).max(1) as f64
    }

    /// The share of rows that would be loops, if these were the two ends.
    pub(super) fn loops(&self, other: &Self) -> f64 {
        self.values.iter().zip(&other.values).filter(|(u, v)| u == v).count() as f64 / self.rows()
    }

    /// The number of different pairs.
    pub(super) fn pairs(&self, other: &Self) -> usize {
        self.values.iter().zip(&other.values).collect::<FxHashSet<_>>().len()
    }

    /// The share of rows that would repeat an edge.
    pub(super) fn repeats(&self, other: &Self) -> f64 {
        1.0 - self.pairs(other) as f64 / self.rows()
    }

    /// Whether the two would give a graph that is simple, or nearly so.
    pub(super) fn is_simple_with(&self, other: &Self) -> bool {
        self.loops(other) + self.repeats(other) < 0.05
    }

    fn rows(&self) -> f64 {
        self.values.len().max(1) as f64
    }
}

/// Whether values are 0, 1, 2 and so on, or the same from 1.
pub(super) fn counts_up<'a>(values: impl Iterator<Item = &'a str> + Clone) -> bool {
    (0..2u64).any(|start| values.clone().zip(start..).all(|(value, at)| whole_number(value) == Some(at)))
}

fn common_stem<'a>(names: impl Iterator<Item = &'a str>) -> Option<String> {
    let stem = |name: &'a str| {
        Some(name.trim_end_matches(|c: char| c.is_ascii_digit())).filter(|stem| stem.len() < name.len())
    };
    let mut stems = names.map(stem);
    let first = stems.next()?.filter(|stem| stem.starts_with(char::is_alphabetic))?;
    stems.all(|stem| stem == Some(first)).then(|| first.into())
}

/// `2020-05-31` or `31/05/2020`, with or without a time.
fn is_date(cell: &str) -> bool {
    let day = cell.split([' ', 'T']).next().unwrap_or_default();
    let lengths = day.split(['-', '/', '.']).map(|part| part.parse::<u16>().map_or(0, |_| part.len()));
    matches!(lengths.take(4).collect::<Vec<_>>()[..], [4, 1 | 2, 1 | 2] | [1 | 2, 1 | 2, 4])
}
