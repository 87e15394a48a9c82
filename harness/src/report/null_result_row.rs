//! The figures of one value of a null test, as the cells of a row.

use crate::null::NullResult;
use crate::number_format::{significant, statistic, with_error};

/// The headings of [`figures`].
pub(super) const FIGURES: [&str; 8] = ["observed", "mean", "s.d.", "Z", "p high", "p low", "p", "adjusted"];

pub(super) fn figures(result: &NullResult) -> [String; 8] {
    let or_dash = |text: Option<String>| text.unwrap_or("-".into());
    let moment = |value, error| if result.sd > 0.0 { with_error(value, error) } else { statistic(value) };
    let p = |p: Option<f64>| p.map(|p| significant(p, 2));
    [
        or_dash(result.observed.map(statistic)),
        moment(result.mean, result.mean_se),
        moment(result.sd, result.sd_se),
        or_dash(result.z.zip(result.z_se).map(|(z, error)| with_error(z, error))),
        p(result.p_above).unwrap_or_default(),
        p(result.p_below).unwrap_or_default(),
        or_dash(p(result.p)),
        p(result.p_adjusted).unwrap_or_default(),
    ]
}
