//! What the words of a heading say about its column. They are evidence to weigh, beside the content.

use crate::io::rows::keyword;

/// Words that say which end of an edge a column holds, the surest first.
const SOURCES: &str =
    "source from src sender origin regulator tf presynaptic pre citing resource prey parent ego row";
const TARGETS: &str = "target to dst dest destination tgt receiver recipient regulated postsynaptic post cited \
    consumer predator child alter column col";
/// Words for a column of nodes, whichever end it holds.
const NODES: &str = "node vertex id name gene protein interactor neuron operon species site island plant \
    pollinator host parasite user item person actor movie author paper event group head tail start end bait";
/// Words for how often or how strongly two nodes are joined.
const COUNTS: &str = "weight weights count counts freq frequency n value visits abundance strength presence \
    present occurrence occurrences interactions individuals number num amount flow synapses w";
/// Words for anything else that describes an edge, where 0 is a value like any other.
const QUALITIES: &str = "type kind class category sign effect interaction relation score rating distance length \
    cost key layer time timestamp t color colour family order genus guild method evidence selected pvalue degree";
/// Words for where and when a record was made.
const SETTINGS: &str = "site plot transect location locality region habitat study network dataset sample \
    replicate treatment year month day date season wave observer";
const SERIALS: &str = "id suid index idx no nr number unnamed row rowid x record edge";

fn among(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The words and numbers of a heading, in lower case: `2)regulatorName` has three.
pub(super) fn words(heading: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in heading.chars().take(200) {
        if c.is_alphanumeric() {
            let is_new = !last.is_alphanumeric()
                || last.is_numeric() != c.is_numeric()
                || (last.is_lowercase() && c.is_uppercase());
            match words.last_mut() {
                Some(word) if !is_new => word.extend(c.to_lowercase()),
                _ => words.push(c.to_lowercase().collect()),
            }
        }
        last = c;
    }
    words
}

fn is_node_word(word: &str) -> bool {
    among(NODES, word) || word.strip_suffix("id").is_some_and(|stem| among(NODES, stem))
}

/// Whether a word, as [`keyword`] gives it, is usual above a column of nodes.
pub(super) fn heads_nodes(word: &str) -> bool {
    is_node_word(word) || among(SOURCES, word) || among(TARGETS, word)
}

/// A heading, as it is compared.
#[derive(Default)]
pub(super) struct Heading {
    whole: String,
    words: Vec<String>,
}

/// How plainly a heading names one end of an edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Naming {
    /// As in `source_country`.
    Mentioned,
    /// As in `source_id`.
    OfNode,
    /// As in `source`.
    Bare,
}

impl Heading {
    pub(super) fn new(text: &str) -> Self {
        Self { whole: keyword(text), words: words(text) }
    }

    fn has(&self, list: &str) -> bool {
        self.words.iter().any(|word| among(list, word))
    }

    fn ends_in(&self, list: &str) -> bool {
        among(list, &self.whole) || self.words.last().is_some_and(|word| word.len() > 1 && among(list, word))
    }

    /// How it names the source (`end` 0) or the target (1), and the rank of its word for that.
    pub(super) fn names_end(&self, end: usize) -> Option<(Naming, usize)> {
        let roles = [SOURCES, TARGETS][end].split(' ').enumerate();
        let naming = |role: &str| match self.whole.strip_prefix(role).or(self.whole.strip_suffix(role)) {
            Some("") => Some(Naming::Bare),
            Some(rest) if is_node_word(rest) => Some(Naming::OfNode),
            _ => self.words.iter().any(|word| word == role).then_some(Naming::Mentioned),
        };
        roles.filter_map(|(rank, role)| Some((naming(role)?, rank))).max_by_key(|&(naming, _)| naming)
    }

    pub(super) fn is_of_nodes(&self) -> bool {
        heads_nodes(&self.whole) || self.words.iter().any(|word| is_node_word(word))
    }

    pub(super) fn is_count(&self) -> bool {
        !self.is_quality() && (among(COUNTS, &self.whole) || (self.has(COUNTS) && !self.is_of_nodes()))
    }

    pub(super) fn is_quality(&self) -> bool {
        self.ends_in(QUALITIES)
    }

    pub(super) fn is_setting(&self) -> bool {
        self.has(SETTINGS)
    }

    /// Whether it may stand above the numbers or the identifiers of rows.
    pub(super) fn is_serial(&self) -> bool {
        self.whole.is_empty() || self.has(SERIALS)
    }

    pub(super) fn shares_a_word(&self, other: &Self) -> bool {
        self.words.iter().any(|word| other.words.contains(word))
    }

    /// What two headings have in common, if they differ only as `Gene A` and `Gene B`, or `u` and `v`, do.
    pub(super) fn twin_stem(&self, next: &Self) -> Option<String> {
        const MARKS: [(char, char); 6] =
            [('0', '1'), ('1', '2'), ('a', 'b'), ('i', 'j'), ('u', 'v'), ('x', 'y')];
        let pairs = || self.whole.chars().zip(next.whole.chars());
        let mut differences = pairs().filter(|(a, b)| a != b);
        let marks = differences.next().filter(|marks| MARKS.contains(marks))?;
        let stands_alone = self.whole.ends_with(marks.0) || self.words.contains(&marks.0.to_string());
        (stands_alone && differences.next().is_none() && self.whole.len() == next.whole.len())
            .then(|| pairs().filter(|(a, b)| a == b).map(|(a, _)| a).collect())
    }

    /// Whether three headings count on, as `sp1`, `sp2` and `sp3` do: the first two are then no pair.
    pub(super) fn runs_on(&self, second: &Self, third: &Self) -> bool {
        self.twin_stem(second).is_some_and(|stem| {
            third.whole.strip_prefix(&stem).is_some_and(|mark| ["2", "3", "c", "k", "z"].contains(&mark))
        })
    }
}

/// Whether the label of a matrix's row or column says how much was sampled, and so is no node.
pub(super) fn is_effort(label: &str) -> bool {
    const AMOUNTS: &str = "number num no nr n nb frequency freq count hours days";
    const EFFORTS: &str = "abundance abundances effort sampled examined analysed analyzed surveyed";
    let words = words(label);
    match &words[..] {
        [amount, of, _, ..] if among(AMOUNTS, amount) && of == "of" => true,
        [first, second] if first == "sample" && second == "size" => true,
        _ => words.iter().any(|word| among(EFFORTS, word)),
    }
}

/// Whether a label may stand for sums. Only the cells can show that it does.
pub(super) fn may_be_margin(label: &str) -> bool {
    const SUMS: &str = "all total totals tot sum sums margin margins overall richness degree \
        rowsums colsums mean average";
    label == "Σ" || words(label).iter().any(|word| among(SUMS, word))
}
