//! Hypergeometric numbers, in a time that does not grow with their size.

use std::sync::LazyLock;

use super::Rng;

/// Up to this variance, a search outwards from the mode is the faster way.
const MOST_VARIANCE_TO_SEARCH: f64 = 64.0;
/// Beyond this, the terms of Stirling's series after 1/12n are below 10⁻¹³.
const TABULATED: usize = 1 << 13;

static LN_FACTORIALS: LazyLock<Vec<f64>> =
    LazyLock::new(|| (0..TABULATED as u64).map(statrs::function::factorial::ln_factorial).collect());

#[inline(always)]
fn ln_factorial(table: &[f64], n: u32) -> f64 {
    const HALF_LN_TAU: f64 = 0.918_938_533_204_672_8;
    table.get(n as usize).copied().unwrap_or_else(|| {
        let n = f64::from(n);
        (n + 0.5) * n.ln() - n + HALF_LN_TAU + 1.0 / (12.0 * n)
    })
}

/// How many of `marked` things among `total` are in a uniform set of `taken`.
#[inline]
pub(crate) fn hypergeometric(total: u32, marked: u32, taken: u32, rng: &mut Rng) -> u32 {
    let (least, most) = ((marked + taken).saturating_sub(total), marked.min(taken));
    if least == most {
        return least;
    }
    let ([n, a, b], table) = ([total, marked, taken].map(f64::from), &LN_FACTORIALS[..]);
    let ln = |k: u32| ln_factorial(table, k);
    // The logarithm of the chance of k, up to a constant.
    let ln_weight = |k: u32| -(ln(k) + ln(marked - k) + (ln(taken - k) + ln(total + k - marked - taken)));
    let mode = (((a + 1.0) * (b + 1.0) / (n + 2.0)) as u32).clamp(least, most);
    let (above, below) = (a * b * ((n - a) * (n - b)), n * n * (n - 1.0));
    if above <= MOST_VARIANCE_TO_SEARCH * below {
        let constant = ln(marked) + ln(taken) + (ln(total - marked) + ln(total - taken)) - ln(total);
        return search(mode, (ln_weight(mode) + constant).exp(), [n, a, b], rng);
    }
    // The ratio of uniforms, with the hat of Stadlober (1989): 2√(2/e), and 3 − 2√(3/e).
    let width = 1.715_527_769_921_413_5 * (above / below + 0.5).sqrt() + 0.898_916_162_058_898_8;
    let (centre, highest) = (a * b / n + 0.5, ln_weight(mode));
    loop {
        let u = 1.0 - rng.unit();
        let x = centre + width * (rng.unit() - 0.5) / u;
        if (f64::from(least)..f64::from(most) + 1.0).contains(&x) {
            // 2 ln u lies between these two bounds, which mostly spare the logarithm.
            let fall = ln_weight(x as u32) - highest;
            if u * (4.0 - u) - 3.0 <= fall || (u * (u - fall) < 1.0 && 2.0 * u.ln() <= fall) {
                return x as u32;
            }
        }
    }
}

/// Inversion, on the two sides of the mode in turn. Past either end the chances are 0.
#[inline(always)]
fn search(mode: u32, chance: f64, [n, a, b]: [f64; 3], rng: &mut Rng) -> u32 {
    // Rounding can leave the sum of the chances a little below 1, and the search then starts again.
    loop {
        let (mut left, mut k, mut chances) = (rng.unit() - chance, [f64::from(mode); 2], [chance; 2]);
        if left < 0.0 {
            return mode;
        }
        while chances[0] + chances[1] > f64::EPSILON * f64::EPSILON {
            let [up, down] = k;
            chances[0] *= (a - up) * (b - up) / ((up + 1.0) * (n - a - b + up + 1.0));
            chances[1] *= down * (n - a - b + down) / ((a - down + 1.0) * (b - down + 1.0));
            k = [up + 1.0, down - 1.0];
            let both = chances[0] + chances[1];
            if left < both {
                return std::hint::select_unpredictable(left < chances[0], k[0], k[1]) as u32;
            }
            left -= both;
        }
    }
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{DiscreteCDF, Hypergeometric};

    use super::*;

    #[test]
    fn both_methods_have_the_law_at_every_size() {
        const DRAWS: usize = 200_000;
        // By the Dvoretzky–Kiefer–Wolfowitz inequality, a right law strays this far once in ten million.
        let limit = (2e7f64.ln() / (2.0 * DRAWS as f64)).sqrt();
        let mut rng = Rng::new(std::env::var("FAIRDRAW_TEST_SEED").map_or(0, |seed| seed.parse().unwrap()));
        for [total, marked, taken] in [
            [2, 1, 1],
            [10, 9, 7],
            [50, 3, 40],
            [1_000, 500, 500],
            [1_100, 550, 550],
            [5_000, 4_000, 4_400],
            [1_000_000, 300, 8_200],
            [100_000_000, 2_000, 99_000_000],
            [100_000_000, 1_000, 30_000_000],
        ] {
            let law = Hypergeometric::new(total.into(), marked.into(), taken.into()).unwrap();
            let mut draws: Vec<u32> =
                (0..DRAWS).map(|_| hypergeometric(total, marked, taken, &mut rng)).collect();
            draws.sort_unstable();
            for k in draws[0].saturating_sub(1)..=draws[DRAWS - 1] {
                let share = draws.partition_point(|&draw| draw <= k) as f64 / DRAWS as f64;
                assert!((share - law.cdf(k.into())).abs() < limit, "{total} {marked} {taken} at {k}");
            }
        }
    }
}
