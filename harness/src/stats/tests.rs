//! Expected values are from SciPy 1.17.1, statsmodels 0.15.0 and mpmath, by the call named.

use approx::assert_relative_eq;

use super::autocorrelation::{FORGOTTEN, autocorrelation};
use super::binomial::Count;
use super::chi_square::Cells;
use super::moments::Moments;
use super::weights::Weights;
use super::*;

#[test]
fn chi_square_tails_match_scipy_and_do_not_underflow() {
    // chi2.logsf and chi2.logcdf; past underflow, mpmath.gammainc.
    for (x, dof, expected) in
        [(3.5, 2.0, -1.75), (170.0, 90.0, -14.135_203_751), (103_000.0, 99_999.0, -24.918_985_407)]
    {
        assert_relative_eq!(tail_probabilities::ln_upper(x, dof), expected, max_relative = 1e-7);
    }
    assert_relative_eq!(tail_probabilities::ln_lower(20.0, 90.0), -35.264_081_058, max_relative = 1e-7);
    assert_relative_eq!(tail_probabilities::ln_upper(1400.0, 5.0), -690.455_920_277, epsilon = 1e-3);
    assert_relative_eq!(tail_probabilities::ln_upper(5000.0, 90.0), -2_281.041_497_239, epsilon = 1e-3);
    assert_relative_eq!(tail_probabilities::ln_lower(10.0, 1000.0), -1_811.601_472_271, epsilon = 1e-3);
}

#[test]
fn chi_square_matches_scipy() {
    // stats.chisquare
    let score =
        Cells { observed: vec![130.0, 95.0, 110.0, 145.0], expected: vec![120.0; 4], whole: true }.test();
    assert_relative_eq!(score.statistic, 12.083_333_333, max_relative = 1e-9);
    assert_relative_eq!(score.ln_p.exp(), 0.007_103_079_660, max_relative = 1e-7);
    // stats.multinomial.pmf, summed over the outcomes that are as far out
    let exact =
        Cells { observed: vec![23.0, 7.0, 10.0], expected: vec![10.0, 12.0, 18.0], whole: true }.test();
    assert_relative_eq!(exact.ln_p, -10.822_470_811, max_relative = 1e-7);
}

#[test]
fn the_tail_for_small_counts_errs_on_the_safe_side() {
    // Exact multinomial tails, by convolving Poisson laws over (draws, colliding pairs) in NumPy.
    // Chi-square alone is too small by factors from 1.1 to 73 here.
    for (cells, each, statistic, exact) in [
        (6, 10.0, 20.8, 9.625e-4),
        (12, 10.0, 51.8, 9.994e-7),
        (30, 10.0, 98.6, 9.785e-9),
        (50, 3.0, 139.3333, 9.769e-9),
        (91, 3.0, 163.3333, 9.612e-6),
    ] {
        let ratio = Cells { observed: vec![], expected: vec![each; cells], whole: true }.approximate_tail()(
            statistic,
        )
        .exp()
            / exact;
        assert!((1.0..4.0).contains(&ratio), "{cells} cells: {ratio}");
    }
}

#[test]
fn the_noncentrality_for_90_percent_power_matches_scipy() {
    // The root of ncx2.sf(critical, dof, x) = 0.9. Three moments get it to within 1%.
    for (dof, critical, expected) in
        [(1.0, 15.1367, 26.751), (90.0, 159.0187, 99.169), (5000.0, 5489.82, 632.80)]
    {
        assert_relative_eq!(chi_square::noncentrality(critical, dof, 1e4), expected, max_relative = 0.01);
    }
}

#[test]
fn tests_of_shares_match_scipy() {
    let count = |hits, trials| Count { hits, trials };
    // ln 2 + binom.logcdf or binom.logsf; twice the one-sided fisher_exact
    assert_relative_eq!(count(3.0, 2000.0).test(1.0 / 91.0).ln_p, -13.758_615_462, max_relative = 1e-7);
    assert_relative_eq!(count(50_800.0, 1e5).test(0.5).ln_p, -14.666_881_131, max_relative = 1e-7);
    assert_relative_eq!(
        count(45.0, 300.0).test_against(count(60.0, 200.0)).ln_p,
        -9.205_958_906,
        max_relative = 1e-7
    );
    // binomtest.proportion_ci
    let [low, high] = count(60.0, 1e5).interval();
    assert_relative_eq!(low, 0.000_457_893_466, max_relative = 1e-6);
    assert_relative_eq!(high, 0.000_772_252_386, max_relative = 1e-6);
    // binom.pmf times the deviation, summed: 91 of these, halved, are the noise floor 0.012
    assert_relative_eq!(binomial::mean_deviation(1e5, 1.0 / 91.0), 0.000_263_029_703, max_relative = 1e-7);
}

#[test]
fn kolmogorov_and_lilliefors_match_scipy_and_statsmodels() {
    // kstwobign.sf(0.1·√600), whose later terms are negligible
    let score = kolmogorov::test([(0.3, 0.25), (0.3, 0.25), (0.4, 0.5)].into_iter(), 600.0);
    assert_relative_eq!(score.ln_p, -11.306_852_819, max_relative = 1e-7);
    // kstest against N(100, 100·7/8), and statsmodels' lilliefors
    let [given, fitted] = normality::statistics(&mut [98.0, 110.0, 87.0, 104.0, 121.0, 95.0, 99.0, 86.0]);
    assert_relative_eq!(given, 0.167_698_881_642, max_relative = 1e-8);
    assert_relative_eq!(fitted, 0.159_167_141_703, max_relative = 1e-8);
}

#[test]
fn the_occupancy_bounds_hold_against_the_exact_law() {
    for (size, trials) in [(2, 30), (10, 40), (91, 300), (2000, 1500)] {
        let mut law = vec![0.0; size + 2];
        law[0] = 1.0;
        for _ in 0..trials {
            for seen in (0..=size).rev() {
                law[seen + 1] += law[seen] * (size - seen) as f64 / size as f64;
                law[seen] *= seen as f64 / size as f64;
            }
        }
        for seen in 1..=size.min(trials) {
            let (few, many): (f64, f64) = (law[..=seen].iter().sum(), law[seen..].iter().sum());
            let bounds = [occupancy::ln_so_few, occupancy::ln_so_many]
                .map(|bound| bound(seen as f64, trials as f64, size as f64));
            for (exact, bound) in [few, many].into_iter().zip(bounds).filter(|&(exact, _)| exact > 1e-12) {
                // A Chernoff bound loses a factor of about z·√(2π), under 20 here; grouping the waits, as much again.
                assert!(
                    bound >= exact.ln() - 1e-9 && bound <= exact.ln() + 400f64.ln(),
                    "{seen} of {size}: {bound} {exact}"
                );
            }
        }
    }
}

#[test]
fn weights_of_any_scale_give_the_same_effective_size() {
    for offset in [0.0, -5000.0] {
        let mut weights = Weights::default();
        for log_weight in [-900.0, 1f64.ln(), 2f64.ln(), 3f64.ln()] {
            weights.admit(Some(((), log_weight + offset)), |_| ());
        }
        assert_relative_eq!(weights.effective(), 36.0 / 14.0, max_relative = 1e-9);
        assert_relative_eq!(weights.ln_mean().0, 1.5f64.ln() + offset, max_relative = 1e-9);
    }
}

#[test]
fn standard_errors_match_the_scatter_of_weighted_estimates() {
    // Draws from Exp(1/2), weighted to Exp(1), which has mean 1, deviation 1, and z = 2 at 3.
    let (runs, mut rng) = (1000, crate::Rng::new(3));
    let mut squares = [0.0; 3];
    for _ in 0..runs {
        let mut moments = Moments::default();
        for _ in 0..2000 {
            let x = -2.0 * (1.0 - rng.unit()).ln();
            moments.add(x, (-x / 2.0).exp());
        }
        let estimates = [(moments.mean(), 1.0), (moments.sd(), 1.0), (moments.z(3.0).unwrap(), 2.0)];
        (0..3).for_each(|i| {
            squares[i] += ((estimates[i].0.value - estimates[i].1) / estimates[i].0.error).powi(2)
        });
    }
    // The mean of 1,000 squared standard normals is 1 ± 0.045; allow five of those.
    assert!(squares.iter().all(|sum| (sum / f64::from(runs) - 1.0).abs() < 0.225), "{squares:?}");
}

/// Each of 32 signs is drawn anew with chance 1 − ρ, so the correlation at lag k is ρ^k.
#[test]
fn a_geometric_memory_is_measured() {
    for rho in [0.0, 0.5, 0.9, 0.98] {
        let (mut rng, mut state) = (crate::Rng::new(1), [1.0; 32]);
        let step = |_| {
            state = state.map(|x| if rng.unit() < rho { x } else { [-1.0, 1.0][rng.below(2)] });
            state
        };
        let run: Vec<_> = (0..60_000).map(step).collect();
        let found = autocorrelation(&[&run[1000..]]).unwrap();
        // At ρ = 0.98 a correlation has an error of about √(50 / (32·59,000)) = 0.005, which is 5% of
        // the last mark and 4% of the rate between the marks. Five of those are allowed.
        assert_relative_eq!(found.time, (1.0 + rho) / (1.0 - rho), max_relative = 0.2);
        assert_relative_eq!(found.gap as f64, (FORGOTTEN.ln() / rho.ln()).max(1.0), max_relative = 0.2);
        assert!(found.is_sure);
    }
}
