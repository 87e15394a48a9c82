//! The edges in sets of independent pairs: all of them, those of like chance, and those at each node.
//!
//! A sum of independent coins has tails no heavier than Chernoff's bound for coins of their mean chance (Hoeffding,
//! 1963), which needs no more than one draw. Its squared deviation has the mean σ², and a mean square of at most
//! 3σ⁴ + σ². That bounds too little spread (Maurer, 2003) and, with the squares cut at a cap, too much (Bernstein).

use super::arranged_tally::Evidence;
use crate::ensemble::GroupSums;
use crate::number_format::distinct_shares;
use crate::stats::Score;
use crate::stats::binomial::Count;

/// The oddest group of one family, by its mean or by its spread.
struct Oddest {
    family: usize,
    place: usize,
    sums: GroupSums,
    is_spread: bool,
    score: Score,
}

fn mean_test(GroupSums { group, edges, .. }: GroupSums, draws: f64) -> Score {
    Count { hits: edges, trials: group.pairs * draws }.chernoff_test(group.expected / group.pairs)
}

/// The statistic is the variance that was seen.
fn spread_test(GroupSums { group, squares, .. }: GroupSums, draws: f64) -> Score {
    let greatest = group.greatest_variance();
    let mean_squares = draws * (3.0 * greatest + 1.0) * greatest;
    let (short, over) =
        ((draws * group.least_variance - squares[0]).max(0.0), (squares[1] - draws * greatest).max(0.0));
    let exponent =
        (short * short / mean_squares).max(over * over / (mean_squares + group.cap() * over / 3.0)) / 2.0;
    Score { statistic: squares[0] / draws, ln_p: -exponent }.best_of(2)
}

fn oddest(evidence: &Evidence<'_>) -> Vec<Oddest> {
    let (draws, mut rest) = (evidence.weights().graphs as f64, &evidence.tally.groups[..]);
    let groups = evidence.plan.pair_groups().filter(|_| !evidence.weights().weighted);
    let mut found = Vec::new();
    for (family, groups) in groups.into_iter().flat_map(|groups| groups.families()).enumerate() {
        // Sums that should be 0, or all the pairs, may be off by rounding.
        let varies = |(_, GroupSums { group, .. }): &(usize, GroupSums)| {
            group.pairs > 0.5 && group.expected > 0.0 && group.expected < group.pairs * (1.0 - 1e-9)
        };
        let tested =
            rest.split_off(..groups.len()).unwrap_or_default().iter().copied().enumerate().filter(varies);
        for is_spread in [false, true] {
            let test = if is_spread { spread_test } else { mean_test };
            let all = tested.clone().map(|(place, sums)| Oddest {
                family,
                place,
                sums,
                is_spread,
                score: test(sums, draws),
            });
            let best = all.min_by(|a, b| a.score.ln_p.total_cmp(&b.score.ln_p));
            found.extend(
                best.map(|best| Oddest { score: best.score.best_of(tested.clone().count()), ..best }),
            );
        }
    }
    found
}

pub(crate) fn test(evidence: &Evidence<'_>) -> Option<Score> {
    Score::most_extreme(oddest(evidence).into_iter().map(|oddest| oddest.score))
}

/// Says which group is the most surely wrong. A mean that fails at `level` is told first, as it spoils the spread too.
pub(crate) fn fault(evidence: &Evidence<'_>, level: f64) -> Option<String> {
    let order = |oddest: &Oddest| (oddest.is_spread || oddest.score.ln_p > level.ln(), oddest.score.ln_p);
    let oddest = oddest(evidence).into_iter().reduce(|a, b| if order(&b) < order(&a) { b } else { a })?;
    let (name, GroupSums { group, edges, .. }) =
        (evidence.plan.pair_groups()?.name(oddest.family, oddest.place), oddest.sums);
    let values = match oddest.is_spread {
        true => [oddest.score.statistic, group.greatest_variance()].map(f64::sqrt),
        false => [edges / evidence.weights().graphs as f64, group.expected],
    };
    let ([seen, due], is_more) = (distinct_shares(values, 3), values[0] > values[1]);
    Some(match oddest.is_spread {
        true => {
            let way = if is_more { "much" } else { "little" };
            format!(
                "the number of {name} varies too {way}: its standard deviation is {seen}, instead of about {due}"
            )
        }
        false => {
            let way = if is_more { "many" } else { "few" };
            format!("the graphs have too {way} {name}: {seen} on average, instead of {due}")
        }
    })
}
