//! Count tables under independence, cell by cell, each from a hypergeometric law.

use fairdraw::Kind::Bipartite;
use fairdraw::{Degrees, Edge, Family, Space};
use statrs::function::factorial::ln_factorial;

use super::Class::*;
use super::Source::*;
use super::{Generator, Random};
use Slip::*;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Slip {
    #[default]
    Nothing,
    /// A binomial stands in once the total is so large.
    BinomialFromTotal(u64),
    /// It stands in once the total is so many times the row.
    BinomialFromRatio(u64),
    NormalFromTotal(u64),
    NormalFromVariance(u64),
    NormalWithoutCorrection,
    TruncatedNormal,
    Float32Logarithms,
    Product32,
    Cells16,
    SearchOf(u64),
    StaleTotal,
}

#[rustfmt::skip]
pub(super) const TABLES: Generator<Slip> = Generator {
    name: "hypergeometric table", family: Family::Stubs, takes: |space| space.kind() == Bipartite, draw,
    slips: &[
        (Method, Bipartite, Sound, StaleTotal, "does not lower the total along a row"),
        (Approximation, Bipartite, Sound, BinomialFromTotal(0), "draws each cell from a binomial"),
        (Approximation, Bipartite, Sound, BinomialFromTotal(1_000), "uses a binomial above a total of 1,000"),
        (Approximation, Bipartite, Sound, BinomialFromTotal(100_000), "uses a binomial above a total of 100,000"),
        (Approximation, Bipartite, Sound, BinomialFromRatio(10), "uses a binomial for a row below a tenth of the total"),
        (Approximation, Bipartite, Sound, NormalFromTotal(0), "draws each cell from a rounded normal"),
        (Approximation, Bipartite, Sound, NormalFromTotal(500), "uses a rounded normal above a total of 500"),
        (Approximation, Bipartite, Sound, NormalFromVariance(25), "uses a rounded normal above a variance of 25"),
        (Approximation, Bipartite, Sound, NormalWithoutCorrection, "uses a normal with the binomial's variance above a mean of 100"),
        (Approximation, Bipartite, Sound, TruncatedNormal, "rounds a normal down above a mean of 30"),
        (WordSize, Bipartite, Sound, Float32Logarithms, "keeps the logarithms of factorials in float32"),
        (WordSize, Bipartite, Sound, Product32, "multiplies a row and a column in 32 bits"),
        (WordSize, Bipartite, Sound, Cells16, "keeps a cell in 16 bits"),
        (Cap, Bipartite, Sound, SearchOf(20), "searches at most 20 values on each side of the mode"),
        (Cap, Bipartite, Sound, SearchOf(100), "searches at most 100 values on each side of the mode"),
    ],
};

fn draw(space: &Space, random: &mut Random, slip: Slip) -> Vec<Edge> {
    let Degrees::Bipartite { rows, columns } = space.degrees() else { unreachable!() };
    let (mut columns, mut edges) =
        (columns.iter().map(|&sum| u64::from(sum)).collect::<Vec<_>>(), Vec::new());
    for (u, &row) in (0..).zip(rows) {
        let (mut row, whole) = (u64::from(row), columns.iter().sum::<u64>());
        let mut total = whole;
        for (v, column) in (rows.len() as u32..).zip(&mut columns) {
            let (least, most) = ((row + *column).saturating_sub(total), row.min(*column));
            let of = if slip == StaleTotal { whole } else { total };
            let count =
                if least == most { least } else { cell([of, row, *column], random, slip).clamp(least, most) };
            (total, row, *column) = (total - *column, row - count, *column - count);
            edges.extend(std::iter::repeat_n(
                (u, v),
                if slip == Cells16 { count % (1 << 16) } else { count } as usize,
            ));
        }
    }
    edges
}

fn cell([total, row, column]: [u64; 3], random: &mut Random, slip: Slip) -> u64 {
    let (share, n) = (column as f64 / total as f64, row as f64);
    let (mean, loose) = (n * share, n * share * (1.0 - share));
    let variance = loose * (total - row) as f64 / (total - 1) as f64;
    let mut normal = |variance: f64| {
        mean + (-2.0 * variance * (1.0 - random.unit()).ln()).sqrt()
            * (std::f64::consts::TAU * random.unit()).cos()
    };
    match slip {
        NormalFromTotal(least) if total > least => normal(variance).round() as u64,
        NormalFromVariance(least) if variance > least as f64 => normal(variance).round() as u64,
        NormalWithoutCorrection if mean > 100.0 => normal(loose).round() as u64,
        TruncatedNormal if mean > 30.0 => normal(variance) as u64,
        BinomialFromTotal(least) if total > least => (0..row).filter(|_| random.chance(share)).count() as u64,
        BinomialFromRatio(least) if total > least * row => {
            (0..row).filter(|_| random.chance(share)).count() as u64
        }
        _ => by_inversion([total, row, column], random, slip),
    }
}

/// Walks out from the mode until the probabilities add up to a uniform number (Patefield, 1981).
fn by_inversion([total, row, column]: [u64; 3], random: &mut Random, slip: Slip) -> u64 {
    let (least, most) = ((row + column).saturating_sub(total), row.min(column));
    let product = (row + 1) * (column + 1);
    let mode =
        (if slip == Product32 { product % (1 << 32) } else { product } / (total + 2)).clamp(least, most);
    let ln =
        |n: u64| if slip == Float32Logarithms { f64::from(ln_factorial(n) as f32) } else { ln_factorial(n) };
    let above: f64 = [row, column, total - row, total - column].map(ln).iter().sum();
    let below: f64 =
        [total, mode, row - mode, column - mode, total + mode - row - column].map(ln).iter().sum();
    // The probability of k + 1 over that of k.
    let ratio =
        |k: u64| ((row - k) * (column - k)) as f64 / ((k + 1) * (total + k + 1 - row - column)) as f64;
    let ([mut low, mut high], mut chances) = ([mode; 2], [(above - below).exp(); 2]);
    let mut rest = random.unit() - chances[0];
    let mut last = mode;
    while rest >= 0.0 && chances[0] + chances[1] > 1e-30 && slip != SearchOf((high - mode).max(mode - low)) {
        chances[1] *= ratio(high);
        (high, rest) = ((high + 1).min(most), rest - chances[1]);
        last = high;
        if rest >= 0.0 {
            chances[0] = if low > least { chances[0] / ratio(low - 1) } else { 0.0 };
            (low, rest) = (low.saturating_sub(1).max(least), rest - chances[0]);
            last = low;
        }
    }
    if rest < 0.0 { last } else { mode }
}
