//! The rates that were measured, and their page.

use serde::{Deserialize, Serialize};

use super::mutation_score::{self, Mutation};
use crate::number_format;
use crate::report::{Document, Report, Table, Tone, View};

#[derive(Serialize, Deserialize)]
pub(super) struct Rate {
    pub sampler: String,
    pub space: String,
    pub method: String,
    pub samples: u64,
    /// The size of the planted bias, if there is one.
    pub planted: Option<f64>,
    pub alpha: f64,
    pub failures: u64,
    pub inconclusive: u64,
    pub holds: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Calibration {
    pub seeds: u64,
    pub rates: Vec<Rate>,
    /// Those of stated laws, `diff` and `symmetry`, which are measured apart.
    #[serde(default)]
    pub generators: Vec<Rate>,
    #[serde(default)]
    pub null_tests: Vec<Rate>,
    #[serde(default)]
    pub null_models: Vec<Rate>,
    #[serde(default)]
    pub mutations: Vec<Mutation>,
}

/// The null models are slower to draw from, and get fewer seeds.
pub(super) const MODEL_SEEDS: u64 = 500;

impl Report for Calibration {
    const NAME: &'static str = "calibration";
}

impl View for Calibration {
    fn document(&self) -> Document {
        let all: Vec<&Rate> = self.rates.iter().chain(&self.generators).collect();
        let every = || all.iter().copied().chain(&self.null_tests).chain(&self.null_models);
        let count = every().count();
        let share = |count: u64, seeds: u64| format!("{:.2}%", 100.0 * count as f64 / seeds as f64);
        let percent = |count: u64| share(count, self.seeds);
        let head = |rate: &Rate| {
            [
                rate.sampler.clone(),
                rate.space.clone(),
                rate.method.clone(),
                number_format::grouped(rate.samples),
            ]
        };
        let mut alarms = Table::new([
            "sampler",
            "space",
            "method",
            "samples",
            "fails at 5%",
            "fails at 1%",
            "inconclusive",
        ]);
        let mut power = Table::new(["planted bias", "space", "method", "samples", "stated size", "caught"]);
        for rates in all.chunk_by(|a, b| a.planted.is_none() && a.alpha > b.alpha && b.planted.is_none()) {
            let failures = rates.iter().map(|rate| percent(rate.failures));
            match rates[0].planted {
                None => alarms
                    .row(head(rates[0]).into_iter().chain(failures).chain([percent(rates[0].inconclusive)])),
                Some(size) => power.row(
                    head(rates[0]).into_iter().chain([number_format::significant(size, 2)]).chain(failures),
                ),
            };
        }
        let wrong = every().filter(|rate| !rate.holds).count();
        let (tone, label) = if wrong == 0 { (Tone::Good, "holds") } else { (Tone::Bad, "fails") };
        let mut page = Document::new(format!("Calibration on {} seeds", number_format::grouped(self.seeds)));
        page.outcome(
            tone,
            label,
            format!(
                "{wrong} of {count} rates are on the wrong side of their bound by more than sampling error"
            ),
        );
        page.heading("False alarms")
            .text("A correct sampler may fail at most as often as alpha.")
            .table(alarms);
        page.heading("Power").text("A bias of the size that a passing run states, at alpha 0.001, must be caught at least 90% of the time.").table(power);
        let nulls = |rates: &[Rate], seeds: u64| {
            let mut table = Table::new(["chosen most", "space", "draws", "p ≤ 5%", "p ≤ 1%", "not mixed"]);
            for rates in rates.chunks(3) {
                let [sampler, space, _, samples] = head(&rates[0]);
                table.row(
                    [sampler, space, samples]
                        .into_iter()
                        .chain(rates.iter().map(|rate| share(rate.failures, seeds))),
                );
            }
            table
        };
        let promise = "Each network is a draw from its null model, and `auto` measures its length from it. The least adjusted p of \
                       three statistics may be at most alpha as often as alpha, and the draws be called not mixed in 0.1% of runs.";
        page.heading("Null tests").text(promise).table(nulls(&self.null_tests, self.seeds));
        let models = format!(
            "The same under each null model, on {MODEL_SEEDS} seeds. The networks for `strengths` have shuffled weights, \
                       and its tolerance is 0.5."
        );
        page.heading("Null models").text(models).table(nulls(&self.null_models, MODEL_SEEDS));
        if !self.mutations.is_empty() {
            mutation_score::describe(&mut page, &self.mutations);
        }
        page
    }

    fn rows(&self) -> Table {
        let mut table =
            Table::new("sampler,space,method,samples,planted,alpha,seeds,failures,inconclusive".split(','));
        let others =
            self.rates.iter().chain(&self.generators).chain(&self.null_tests).map(|rate| (rate, self.seeds));
        for (Rate { sampler, space, method, samples, planted, alpha, failures, inconclusive, .. }, seeds) in
            others.chain(self.null_models.iter().map(|rate| (rate, MODEL_SEEDS)))
        {
            let figures = [samples.to_string(), number_format::unrounded(*planted), alpha.to_string()];
            let counts = [seeds, *failures, *inconclusive].map(|count| count.to_string());
            table.row([&[sampler.clone(), space.clone(), method.clone()][..], &figures, &counts].concat());
        }
        table
    }
}
