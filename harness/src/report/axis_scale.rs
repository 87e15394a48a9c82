//! Maps values onto an axis, and chooses its ticks.

/// A linear or logarithmic map from values to pixels.
pub(super) struct Scale {
    log: bool,
    /// The ends of the axis, as logarithms if it is logarithmic.
    low: f64,
    high: f64,
    pixels: (f64, f64),
}

impl Scale {
    /// Covers those of `values` that the axis can show, with a small margin.
    pub(super) fn new(log: bool, values: impl Iterator<Item = f64>, pixels: (f64, f64)) -> Self {
        let shown =
            values.map(|value| if log { value.log10() } else { value }).filter(|value| value.is_finite());
        let (low, high) = shown
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0.0, 1.0));
        let margin = match high - low {
            span if span > 1e-9 * high.abs() => 0.04 * span,
            _ if log || high == 0.0 => 0.5,
            _ => 0.1 * high.abs(),
        };
        Self {
            log,
            low: if low == 0.0 && !log && high > 0.0 { 0.0 } else { low - margin },
            high: high + margin,
            pixels,
        }
    }

    /// The pixel of a value, to a tenth; values beyond the axis stop at its ends.
    pub(super) fn pixel(&self, value: f64) -> f64 {
        let value = if self.log { value.max(0.0).log10() } else { value };
        let share = ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0);
        (10.0 * (self.pixels.0 + share * (self.pixels.1 - self.pixels.0))).round() / 10.0
    }

    /// Round values on the axis, with their labels.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        let span = self.high - self.low;
        let round: Vec<(i64, i32)> = if self.log {
            let digits: &[i64] = if span > 3.0 {
                &[1]
            } else if span > 0.8 {
                &[1, 2, 5]
            } else {
                &[1, 2, 3, 4, 5, 6, 7, 8, 9]
            };
            let powers =
                (self.low.floor() as i32..=self.high.ceil() as i32).step_by((span / 8.0).ceil() as usize);
            powers.flat_map(|power| digits.iter().map(move |&digit| (digit, power))).collect()
        } else {
            let power = (span / 7.0).log10().floor() as i32;
            let unit = 10f64.powi(power);
            let step = [1, 2, 5].into_iter().find(|&step| span / (step as f64 * unit) <= 7.0).unwrap_or(10);
            let first = (self.low / (step as f64 * unit)).floor() as i64;
            (first..first + 10).map(|i| (i.saturating_mul(step), power)).collect()
        };
        // Parsing gives the nearest double, which prints without stray digits.
        let values =
            round.into_iter().filter_map(|(digits, power)| format!("{digits}e{power}").parse::<f64>().ok());
        let within =
            |value: &f64| (self.low..=self.high).contains(&if self.log { value.log10() } else { *value });
        let plain = |value: f64| value == 0.0 || (1e-4..1e7).contains(&value.abs());
        values
            .filter(within)
            .map(|value| (value, if plain(value) { value.to_string() } else { format!("{value:e}") }))
            .collect()
    }
}
