//! The score of the default audit on the mutation suite, and its part of the page.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::report::{Document, Table};
use crate::{Cause, Family, Verdict};

#[path = "../../../tests/library/mutations/mod.rs"]
mod suite;

/// The share of the slips that must be caught.
const LEAST_SCORE: f64 = 0.9;

/// The audit of one generator.
#[derive(Serialize, Deserialize)]
pub(super) struct Mutation {
    generator: String,
    family: Family,
    /// The slip and its sort; `None` for a control.
    slip: Option<[String; 2]>,
    verdict: Verdict,
    cause: Option<Cause>,
    /// For a slip that was missed: how much it matters.
    harm: Option<String>,
}

/// Audits the mutants whose names start with `only`, and those that `kept` has no verdict for.
pub(super) fn measure(seed: u64, only: &str, kept: &[Mutation]) -> Vec<Mutation> {
    let audit = |mutant: suite::Mutant| {
        let slip = mutant.slip.map(|(slip, class)| [slip.into(), class.name().into()]);
        let earlier = kept.iter().find(|kept| kept.generator == mutant.generator && kept.slip == slip);
        let (verdict, cause) = match earlier.filter(|_| !crate::Sampler::name(&mutant).starts_with(only)) {
            Some(earlier) => (earlier.verdict, earlier.cause),
            None => {
                let report = mutant.run(seed);
                eprintln!("{}: {}", report.sampler, report.verdict);
                (report.verdict, report.cause)
            }
        };
        let harm = mutant.harm().filter(|_| !verdict.is_failure()).map(Into::into);
        Mutation { generator: mutant.generator.into(), family: mutant.family, slip, verdict, cause, harm }
    };
    suite::all().into_iter().map(audit).collect()
}

/// How many of some slips were caught, and how many there are.
fn score<'a>(mutations: impl Iterator<Item = &'a Mutation>) -> [usize; 2] {
    let slips = mutations.filter(|mutation| mutation.slip.is_some());
    slips.fold([0, 0], |[caught, all], slip| [caught + usize::from(slip.verdict.is_failure()), all + 1])
}

pub(super) fn holds(mutations: &[Mutation]) -> bool {
    let [caught, all] = score(mutations.iter());
    let is_settled = |mutation: &Mutation| match mutation.slip {
        None => mutation.verdict == Verdict::Pass,
        Some(_) => mutation.verdict.is_failure() || mutation.harm.is_some(),
    };
    all >= 100 && caught as f64 >= LEAST_SCORE * all as f64 && mutations.iter().all(is_settled)
}

pub(super) fn describe(page: &mut Document, mutations: &[Mutation]) {
    let ([caught, all], controls) =
        (score(mutations.iter()), mutations.iter().filter(|it| it.slip.is_none()));
    let passed = controls.clone().filter(|reference| reference.verdict == Verdict::Pass).count();
    page.heading("Mutation suite").text(format!(
        "Generators of every family were each given one slip, and audited once with the standard battery of one kind \
         of space. The audit caught {caught} of the {all} slips, and passed {passed} of the {} generators without \
         one. The batteries were chosen with this suite in view, so other slips may be missed more often.",
        controls.count()
    ));
    let mut by_class: BTreeMap<&str, Vec<&Mutation>> = BTreeMap::new();
    let mut missed = Table::new(["missed", "how much it matters"]);
    let mut found = Table::new(["generator", "slip", "verdict", "cause"]);
    for (mutation, [slip, class]) in mutations.iter().filter_map(|it| Some((it, it.slip.as_ref()?))) {
        by_class.entry(class).or_default().push(mutation);
        let (generator, cause) = (mutation.generator.clone(), mutation.cause.map(|cause| cause.to_string()));
        match mutation.verdict.is_failure() {
            true => {
                found.row([generator, slip.clone(), mutation.verdict.to_string(), cause.unwrap_or_default()])
            }
            false => missed.row([format!("{generator}: {slip}"), mutation.harm.clone().unwrap_or_default()]),
        };
    }
    let mut classes = Table::new(["sort of slip", "caught", "of"]);
    for (class, mutations) in by_class {
        classes.row(
            [class.into()].into_iter().chain(score(mutations.into_iter()).map(|count| count.to_string())),
        );
    }
    page.table(classes).table(missed).folded("The slips that were caught", |page| _ = page.table(found));
}
