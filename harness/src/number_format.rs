//! Numbers and lists as a reader wants them.

use std::fmt::Display;

/// `value` to this many significant digits, in scientific form when very small or large.
pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return if value == 0.0 { "0".into() } else { value.to_string() };
    }
    let scientific = format!("{value:.*e}", digits - 1);
    let exponent: i32 = scientific.rsplit('e').next().and_then(|exponent| exponent.parse().ok()).unwrap_or(0);
    match exponent {
        -5..=8 => format!("{value:.*}", (digits as i32 - 1 - exponent).max(0) as usize),
        _ => scientific,
    }
}

/// A share with this many significant digits of itself or, near 1, of its distance from 1.
pub fn share(value: f64, digits: usize) -> String {
    match 1.0 - value {
        rest @ 1e-9..0.1 => format!("{value:.*}", digits - 1 + (-rest.log10()).ceil() as usize),
        _ => significant(value, digits),
    }
}

/// Two shares with at least this many digits, and with enough to show how far apart they are.
pub fn distinct_shares(values: [f64; 2], digits: usize) -> [String; 2] {
    let gap = (values[0] - values[1]).abs();
    let is_faithful = |texts: &[String; 2]| {
        let [first, second] = texts.each_ref().map(|text| text.parse().unwrap_or(0.0f64));
        ((first - second).abs() - gap).abs() <= gap / 4.0
    };
    let texts = |digits| values.map(|value| share(value, digits));
    (digits..9).map(texts).find(is_faithful).unwrap_or_else(|| texts(digits))
}

/// A whole number with commas between the thousands.
pub fn grouped(value: u64) -> String {
    let digits = value.to_string();
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).joined(",")
}

/// A number and its noun: `1 graph`, `1,000 graphs`.
pub fn counted(value: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(value), if value == 1 { "" } else { "s" })
}

/// The positive number with this decimal logarithm, to two digits; it never prints as 0.
pub fn from_log10(log10: f64) -> String {
    if log10.abs() < 3.0 {
        return significant(10f64.powf(log10), 2);
    }
    scientific(log10, 2)
}

/// The positive number with this decimal logarithm, in scientific form, however large or small.
pub fn scientific(log10: f64, digits: usize) -> String {
    let mantissa = |exponent: f64| format!("{:.*}", digits - 1, 10f64.powf(log10 - exponent));
    let exponent = log10.floor() + f64::from(mantissa(log10.floor()).starts_with("10"));
    format!("{}e{}", mantissa(exponent), exponent + 0.0)
}

/// A value with its standard error in the last digit, as in `7.57(5)`.
pub fn with_error(value: f64, error: f64) -> String {
    if !(error > 0.0 && error.is_finite()) {
        return significant(value, 3);
    }
    let decimals = (-(error / 0.95).log10().floor()).clamp(0.0, 12.0) as usize;
    format!("{value:.decimals$}({:.0})", error * 10f64.powi(decimals as i32))
}

/// A count as it is, and any other statistic to four digits.
pub fn statistic(value: f64) -> String {
    if value.fract() == 0.0 { value.to_string() } else { significant(value, 4) }
}

/// A duration in a fitting unit.
pub fn seconds(value: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (unit, name) = units.into_iter().find(|&(unit, _)| value >= unit).unwrap_or((1e-9, "ns"));
    format!("{} {name}", significant(value / unit, 3))
}

/// A value in full for CSV, or nothing.
pub fn unrounded(value: impl Into<Option<f64>>) -> String {
    value.into().map(|value| format!("{value:?}")).unwrap_or_default()
}

/// A list as text.
pub trait Joined: Iterator<Item: Display> + Sized {
    /// The items, with `separator` between each two.
    fn joined(self, separator: &str) -> String {
        self.map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
    }
}

impl<I: Iterator<Item: Display>> Joined for I {}
