//! What views need to know of a result. Reports that were saved before these facts had fields hold them only as
//! text, which is read here and nowhere else.

use crate::exchangeability::OVERLAP;
use crate::{Basis, Finding, Ranked, SpaceReport};

pub(super) fn is_class(finding: &Finding) -> bool {
    finding.is_class.unwrap_or_else(|| finding.subject.starts_with("type"))
}

/// Whether the message of a failure speaks of the finding or the probe with this name.
pub(super) fn speaks_of(space: &SpaceReport, name: &str) -> bool {
    match &space.subjects {
        Some(subjects) => subjects.iter().any(|subject| subject == name),
        None if name == OVERLAP => space.message.contains("start"),
        None => space.message.contains(&format!("{name} ")),
    }
}

pub(super) fn has_upper_bound(sampler: &Ranked) -> bool {
    let in_words = || sampler.basis == Basis::Measured && sampler.note.starts_with("no bias found");
    sampler.bias_is_bound.unwrap_or_else(in_words)
}
