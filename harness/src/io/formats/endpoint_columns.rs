//! Which two columns of a list hold the ends of its edges.
//!
//! Each pair of columns gets points for its headings, for drawing on one stock of names, and for standing
//! first. A pair is clearly best if it leads by [`MARGIN`].

use super::column_profile::{Class, Profile};
use super::header_rows::{Layout, ends_named_by};
use super::heading_words::{Heading, Naming};
use super::table_interpretation::Fit;

use crate::io::table_layout::Table;

const MARGIN: i32 = 2;
/// The most pairs that a refusal offers.
const MAX_OFFERED: usize = 5;

/// The columns of a list, with what they hold.
pub(super) struct Columns {
    pub headings: Vec<Heading>,
    pub profiles: Vec<Profile>,
    rows: usize,
    /// The first column after an index.
    first: usize,
}

/// The pair that stands first, and what follows it.
struct Lead {
    pair: [usize; 2],
    /// The next column that could hold nodes.
    third: Option<usize>,
    /// Whether the first column looks like an identifier or a grouping, so that the edge may come after it.
    is_doubtful: bool,
}

impl Columns {
    pub(super) fn of(table: &Table, layout: &Layout) -> Self {
        let body = &table.head[layout.skip..];
        let width = body.iter().map(|row| row.plain_width()).max().unwrap_or(0);
        let profiles = Profile::of_columns(body, width.max(layout.first_column() + 2));
        Self {
            headings: (0..profiles.len()).map(|column| Heading::new(layout.heading(column))).collect(),
            profiles,
            rows: body.len(),
            first: layout.first_column(),
        }
    }

    /// The best pair, as source and target; or, if none is clearly best, those that are too close to call.
    pub(super) fn candidates(&self) -> (Vec<[usize; 2]>, Fit) {
        let (width, named) = (self.profiles.len(), ends_named_by(&self.headings));
        if width <= self.first + 2 {
            let ends = named.unwrap_or([self.first, self.first + 1]);
            return (vec![ends], if width < self.first + 2 { Fit::Fair } else { self.fit(ends) });
        }
        let lead = self.lead();
        let pairs = (self.first..width).flat_map(|a| (a + 1..width).map(move |b| [a, b]));
        let pairs =
            pairs.map(|[a, b]| if self.naming([b, a]) > self.naming([a, b]) { [b, a] } else { [a, b] });
        let mut scored: Vec<(i32, [usize; 2])> =
            pairs.filter_map(|ends| Some((self.points(ends, &lead, named)?, ends))).collect();
        scored.sort_by_key(|&(points, _)| -points);
        let (best, ends) = scored.first().copied().unwrap_or((0, lead.pair));

        if best < 1 {
            let offered = scored.iter().map(|&(_, ends)| ends).take(MAX_OFFERED);
            return (if scored.is_empty() { vec![ends] } else { offered.collect() }, Fit::Poor);
        }
        let close = scored.iter().take_while(|&&(points, _)| points > best - MARGIN).take(MAX_OFFERED);
        (close.map(|&(_, ends)| ends).collect(), self.fit(ends))
    }

    /// Whether the first words of the rows come again further on, each followed by a word like the second.
    pub(super) fn repeat_as_cut_names(&self) -> bool {
        let [first, second, rest @ ..] = &self.profiles[..] else { return false };
        first.class == Class::Text
            && !first.overlaps(second)
            && rest.windows(2).any(|two| first.likeness(&two[0]) > 0.0 && two[1].class == second.class)
    }

    /// How plainly the headings call one column the source and the other the target.
    fn naming(&self, [from, to]: [usize; 2]) -> Option<Naming> {
        Some(self.headings[from].names_end(0)?.0.min(self.headings[to].names_end(1)?.0))
    }

    fn are_twins(&self, [a, b]: [usize; 2]) -> bool {
        let (first, second) = (&self.headings[a], &self.headings[b]);
        let in_series = self.headings.get(b + 1).is_some_and(|third| first.runs_on(second, third))
            || a.checked_sub(1).is_some_and(|before| self.headings[before].runs_on(first, second));
        first.twin_stem(second).is_some() && !in_series
    }

    fn describes_edges(&self, column: usize) -> bool {
        let heading = &self.headings[column];
        heading.is_quality() || (heading.is_count() && self.profiles[column].class != Class::Text)
    }

    fn may_hold_nodes(&self, column: usize) -> bool {
        match self.profiles[column].class {
            Class::Whole | Class::Text => true,
            // Names such as 1.2 are known by standing first, and in both columns.
            Class::Measured => column < 2 && self.profiles[0].overlaps(&self.profiles[1]),
            Class::Empty => false,
        }
    }

    /// Whether two columns of numbers look like the two ends of a simple graph's edges.
    fn are_numbered_ends(&self, a: usize, b: usize) -> bool {
        let (a, b) = (&self.profiles[a], &self.profiles[b]);
        a.likeness(b) >= 0.3 && a.is_simple_with(b) && !(a.is_binary || b.is_binary)
    }

    fn lead(&self) -> Lead {
        let eligible: Vec<usize> =
            (self.first..self.profiles.len()).filter(|&at| self.may_hold_nodes(at)).collect();
        let mut eligible = &eligible[..];
        loop {
            let &[a, b, ref rest @ ..] = eligible else {
                return Lead { pair: [self.first, self.first + 1], third: None, is_doubtful: false };
            };
            let third = rest.iter().copied().find(|&at| !self.describes_edges(at));
            match third {
                Some(c) if self.is_serial(a, b, c) => eligible = &eligible[1..],
                _ => {
                    return Lead {
                        pair: [a, b],
                        third,
                        is_doubtful: third.is_some_and(|c| self.doubts(a, b, c)),
                    };
                }
            }
        }
    }

    /// Whether the heading and the values of `a` both say that it identifies the rows.
    fn is_serial(&self, a: usize, b: usize, c: usize) -> bool {
        let [first, second, third] = [a, b, c].map(|at| &self.profiles[at]);
        let has_heading = self.headings.iter().any(|heading| !heading.is_serial());
        has_heading
            && self.headings[a].is_serial()
            && first.is_key
            && second.class == third.class
            && (self.are_twins([b, c]) || !self.headings[a].shares_a_word(&self.headings[b]))
            && !self.are_twins([a, b])
            && !(first.class == Class::Text && first.overlaps(second))
    }

    /// Whether the edge may well be in `b` and `c`, and not in `a` and `b`.
    fn doubts(&self, a: usize, b: usize, c: usize) -> bool {
        let [first, second, third] = [a, b, c].map(|at| &self.profiles[at]);
        if self.rows < 2 || (first.class == Class::Text && first.overlaps(second)) {
            return false;
        }
        if first.is_named_like(second) != second.is_named_like(third) {
            return second.is_named_like(third);
        }
        if second.class == Class::Whole && third.class == Class::Whole {
            // Rows that are counted may be an index, unless the numbers make a path, a ring or a tree.
            let is_index = first.counts_rows && !second.is_key && !first.exceeds(second);
            let is_group =
                first.class == Class::Text && (self.headings[a].is_setting() || first.repeats(second) > 0.1);
            if (is_index || is_group) && third.distinct() > 2 && second.is_simple_with(third) {
                return true;
            }
            let stands_apart = first.counts_rows || first.likeness(second) == 0.0;
            return stands_apart
                && self.are_numbered_ends(b, c)
                && second.likeness(third) > first.likeness(second);
        }
        if second.class != Class::Text || third.class != Class::Text {
            return false;
        }
        let repeats = first.repeats(second) > 0.1;
        let is_coarsest = first.distinct() <= second.distinct().min(third.distinct());
        // An identifier beside its name, or the two words of one name, go together one to one.
        let go_together = first.pairs(second) == first.distinct().min(second.distinct());
        let is_setting = self.headings[a].is_setting() && (repeats || is_coarsest);
        let is_identifier = first.is_key && (first.counts_rows || !second.is_key);
        // A few rows need not repeat a pair to be grouped by their first column.
        let is_group = self.rows < 20
            && first.distinct() < second.distinct().min(third.distinct())
            && third.distinct() > 1 + usize::from(second.is_key)
            && !(third.is_key && first.distinct() > 1)
            && second.repeats(third) == 0.0;
        is_setting
            || is_group
            || (repeats && (is_coarsest || go_together))
            || (is_identifier && third.distinct() > 1)
    }

    fn points(&self, ends: [usize; 2], lead: &Lead, named: Option<[usize; 2]>) -> Option<i32> {
        let (sorted, [a, b]) =
            ([ends[0].min(ends[1]), ends[0].max(ends[1])], ends.map(|at| &self.profiles[at]));
        let is_named = named == Some(ends);
        if !is_named && sorted != lead.pair && !ends.iter().all(|&at| self.may_hold_nodes(at)) {
            return None;
        }
        let for_headings = match self.naming(ends) {
            Some(Naming::Bare) => 6,
            Some(Naming::OfNode) => 5,
            Some(Naming::Mentioned) => 3,
            None if self.are_twins(ends) && !(a.is_binary && b.is_binary) => 3,
            None => ends.iter().all(|&at| self.headings[at].is_of_nodes()).into(),
        };
        // Any two columns of small numbers overlap, so for numbers that counts only with the headings.
        let is_text = a.class == Class::Text && b.class == Class::Text;
        let for_overlap = if a.overlaps(b) && (is_text || for_headings > 1) { 4 } else { 0 };
        let [first, second] = lead.pair;
        let is_mixed =
            (self.profiles[first].class == Class::Text) != (self.profiles[second].class == Class::Text);
        let is_after_setting = lead.is_doubtful && self.headings[first].is_setting();
        let for_place = match lead.third {
            _ if sorted == lead.pair && !lead.is_doubtful => 2,
            // Where a place or a time stands first, two columns of nodes after it are the edge.
            Some(third) if is_after_setting && sorted == [second, third] && for_headings > 0 => 2,
            _ if sorted == lead.pair => 1 - 2 * i32::from(is_after_setting),
            Some(third) if lead.is_doubtful && sorted == [second, third] => 1,
            // A number may stand between the two names.
            Some(third) if is_mixed && is_text && sorted == [first, third] && b.distinct() > 2 => 1,
            _ => 0,
        };
        let against = ends.iter().filter(|&&at| self.describes_edges(at)).count() as i32;
        Some(for_headings + for_overlap + for_place + 2 * i32::from(is_named) - 3 * against)
    }

    /// How well the table fits being an edge list at all, with these ends.
    fn fit(&self, ends: [usize; 2]) -> Fit {
        let [a, b] = ends.map(|at| &self.profiles[at]);
        let of_nodes = ends.iter().all(|&at| self.headings[at].is_of_nodes());
        let is_text = a.class == Class::Text && b.class == Class::Text;
        // `sp1` and `sp2` after a column of labels are rather two columns of a matrix.
        let is_labelled = self.profiles[0].class == Class::Text && self.profiles[0].is_key;
        let may_be_cells = is_labelled
            && !is_text
            && self.headings[ends[0]].twin_stem(&self.headings[ends[1]]).is_some_and(|stem| !stem.is_empty());
        let are_alike = a.class == b.class && a.likeness(b) >= 0.2 && a.zeros + b.zeros == 0;
        if self.naming(ends) > Some(Naming::Mentioned) {
            Fit::Strong
        } else if a.is_binary && b.is_binary && !self.is_matrix_with_labels(ends) {
            Fit::Fair
        } else if is_text && a.overlaps(b) {
            Fit::Good
        } else if self.is_matrix_with_labels(ends) || ((a.has_fractions() || b.has_fractions()) && !are_alike)
        {
            Fit::Poor
        } else if self.are_twins(ends) && of_nodes && a.is_simple_with(b) {
            Fit::Strong
        } else if self.naming(ends).is_some()
            || (self.are_twins(ends) && a.is_simple_with(b) && !may_be_cells)
        {
            Fit::Good
        } else {
            Fit::Fair
        }
    }

    /// Whether the table is rather a matrix with its labels out of place, or with further columns of text:
    /// one column is different in every row, and at least three have numbers that no heading explains.
    pub(super) fn is_matrix_with_labels(&self, ends: [usize; 2]) -> bool {
        let [Some(a), Some(b)] = ends.map(|at| self.profiles.get(at)) else { return false };
        let is_cell = |&at: &usize| self.profiles[at].class != Class::Text && !self.describes_edges(at);
        let cells: Vec<_> =
            (self.first..self.profiles.len()).filter(is_cell).map(|at| &self.profiles[at]).collect();
        let is_label = |profile: &Profile| profile.class == Class::Text && profile.is_key;
        if cells.len() < 3 || self.rows < 2 || self.are_twins(ends) {
            return false;
        }
        match [a, b].map(|end| end.class == Class::Text) {
            [true, true] => {
                (a.is_key || b.is_key)
                    && 4 * cells.iter().map(|cell| cell.zeros).sum::<usize>() >= cells.len() * self.rows
            }
            [false, false] => !a.is_simple_with(b) && self.profiles.iter().any(is_label),
            _ => is_label(a) || is_label(b),
        }
    }

    /// The column that says how often each pair is joined, and whether its heading says so.
    pub(super) fn count_column(&self, ends: [usize; 2]) -> Option<(usize, bool)> {
        let is_numeric = |&at: &usize| !ends.contains(&at) && self.profiles[at].class != Class::Text;
        let numeric = || (self.first..self.profiles.len()).filter(is_numeric);
        let is_count = |&at: &usize| self.headings[at].is_count() && !self.profiles[at].counts_rows;
        let after_ends = || numeric().filter(|&at| at > ends[0].max(ends[1]));
        if let Some(at) = after_ends().find(|&at| self.headings[at].is_count()).or(numeric().find(is_count)) {
            return Some((at, true));
        }
        let is_open = |&at: &usize| {
            let heading = &self.headings[at];
            !heading.is_quality() && !heading.is_setting() && !heading.is_of_nodes()
        };
        // Of several columns of scores, none is the count.
        let mut open = after_ends().filter(is_open);
        let next = open.next().filter(|&at| open.next().is_none() && after_ends().next() == Some(at));
        next.filter(|&at| self.profiles[at].class != Class::Empty).map(|at| (at, false))
    }

    /// Whether every source is listed with every target, as in a table that was made long.
    pub(super) fn is_full_grid(&self, ends: [usize; 2]) -> bool {
        let [Some(a), Some(b)] = ends.map(|at| self.profiles.get(at)) else { return false };
        a.distinct().min(b.distinct()) > 1 && a.pairs(b) == a.distinct() * b.distinct()
    }
}
