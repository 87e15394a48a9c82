//! The view of an exact analysis.

use super::node_names::{Names, named};
use super::{Axis, Document, Drawing, Plot, Table, Tone, View};
use crate::Edge;
use crate::exact_analysis::{ChainAnalysis, DirectAnalysis, ExactAnalysis, Law, sample_line};
use crate::number_format::{counted, grouped, significant, unrounded};

/// The significant digits shown. Rounding error is far below the last.
const DIGITS: usize = 9;
const TERMS: &str = "Total variation is the share of the draws that fall on the wrong graphs. A communicating class is a set \
    of graphs that can all reach each other. The spectral gap is about the part of its memory that the chain loses in a step.";
/// A curve is drawn through about this many of its points.
const PLOTTED: usize = 500;

impl View for ExactAnalysis {
    fn document(&self) -> Document {
        match self {
            Self::Chain(analysis) => chain(analysis),
            Self::Direct(analysis) => direct(analysis),
        }
    }

    /// The curve of a chain; otherwise the figures of the law.
    fn rows(&self) -> Table {
        let mut table;
        match self {
            Self::Chain(analysis) => {
                table = Table::new(["steps", "total_variation"]);
                for &(steps, distance) in &analysis.curve {
                    table.row([steps.to_string(), unrounded(distance)]);
                }
            }
            Self::Direct(analysis) => {
                let DirectAnalysis { sampler, space, law, .. } = &**analysis;
                let names = ["least_probability", "greatest_probability", "total_variation"];
                let figures = [law.least_probability, law.greatest_probability, law.total_variation];
                table = Table::new(["sampler", "space", "graphs"].into_iter().chain(names));
                let subject = [sampler.clone(), space.clone(), law.graphs.to_string()];
                table.row(subject.into_iter().chain(figures.map(unrounded)));
            }
        }
        table
    }
}

impl ExactAnalysis {
    /// Gives the drawings these names for their nodes, instead of numbers.
    pub fn name_nodes(&mut self, name: impl Fn(u32) -> String) {
        let law = match self {
            Self::Chain(analysis) => &mut analysis.law,
            Self::Direct(analysis) => &mut analysis.law,
        };
        let nodes = law.least_likely.iter().chain(&law.most_likely).flat_map(|&(u, v)| [u, v]);
        law.node_names = named(nodes, name);
    }
}

/// A title, and the first rows of the table of figures.
fn begin(sampler: &str, space: &str, law: &Law) -> (Document, Table) {
    let mut table = Table::new(["quantity", "value"]);
    table.row(["graphs".into(), grouped(law.graphs as u64)]);
    (Document::new(format!("Exact analysis of {sampler} on {space}")), table)
}

/// A total variation to twelve decimals, or to three digits if that is finer.
fn distance(value: f64) -> String {
    match value {
        ..1e-9 => significant(value, 3),
        _ => format!("{value:.12}"),
    }
}

fn direct(analysis: &DirectAnalysis) -> Document {
    let law = &analysis.law;
    let (mut page, mut table) = begin(&analysis.sampler, &analysis.space, law);
    let (target, fair) = law.words();
    if law.total_variation == 0.0 {
        let share = if law.against_target.is_some() { "as likely as it should be" } else { "equally likely" };
        page.outcome(Tone::Good, fair, format!("Every graph is {share}."));
    } else {
        let text = format!("A draw is at total variation {} from {target}.", distance(law.total_variation));
        page.outcome(Tone::Bad, "biased", text);
    }
    table.row(["total variation".into(), distance(law.total_variation)]);
    table.row(["least probability of a graph".into(), significant(law.least_probability, DIGITS)]);
    table.row(["greatest probability of a graph".into(), significant(law.greatest_probability, DIGITS)]);
    if let Some(success) = analysis.success_probability {
        table.row(["probability that an attempt finishes".into(), significant(success, DIGITS)]);
    }
    page.table(table);
    bias(&mut page, law);
    page
}

fn chain(analysis: &ChainAnalysis) -> Document {
    let ChainAnalysis { law, epsilon, .. } = analysis;
    let (mut page, mut table) = begin(&analysis.sampler, &analysis.space, law);
    conclusions(&mut page, analysis);
    let never = || "never".to_string();
    let gap = analysis.spectral_gap.map_or("did not settle".into(), |gap| significant(gap, DIGITS));
    table
        .row(["communicating classes".into(), grouped(analysis.classes as u64)])
        .row(["period".into(), analysis.period.to_string()])
        .row(["total variation in the long run".into(), distance(law.total_variation)])
        .row(["reversible", if analysis.reversible { "yes" } else { "no" }])
        .row(["spectral gap".into(), gap])
        .row([format!("steps to {epsilon}, worst start"), analysis.mixing_steps.map_or_else(never, grouped)])
        .row([
            "swaps per edge (Q)".into(),
            analysis.swaps_per_edge.map_or_else(never, |q| significant(q, 3)),
        ]);
    page.figure(
        "curve",
        format!("Total variation from {} after each step, from the worst start.", law.words().0),
        plot(analysis).svg(),
    );
    page.table(table).text(TERMS);

    if let Some([from, to]) = &analysis.unreachable {
        page.heading("A graph that cannot be reached");
        pair(&mut page, "reach", law, [("From", from), ("It never reaches", to)]);
    } else {
        bias(&mut page, law);
    }
    let balance = |page: &mut Document| {
        let Some(imbalance) = &analysis.imbalance else { return };
        let [forward, backward] = [imbalance.forward, imbalance.backward].map(|p| significant(p, DIGITS));
        let excuse = if analysis.is_uniform() {
            format!(" The chain is {} all the same.", law.words().1)
        } else {
            String::new()
        };
        page.heading("A pair that breaks detailed balance")
            .text(format!("The step has probability {forward}, and the step back {backward}.{excuse}"));
        pair(page, "balance", law, [("From", &imbalance.from), ("To", &imbalance.to)]);
    };
    if analysis.is_uniform() {
        page.detail(balance);
    } else {
        balance(&mut page);
    }
    page.detail(|page| {
        let symmetry = match analysis.symmetric {
            true => "The chain treats nodes of equal degrees alike",
            false => "The chain does not treat all nodes of equal degrees alike",
        };
        page.heading("Method").text(format!(
            "The step was run from every graph through every sequence of its choices, which gave {}. \
             {symmetry}, so the curve is the worst of {}.",
            counted(analysis.transitions as u64, "transition"),
            counted(analysis.starts as u64, "start"),
        ));
        page.text("The worst start:").verbatim(sample_line(&analysis.worst_start));
    });
    page
}

fn conclusions(page: &mut Document, analysis: &ChainAnalysis) {
    let ChainAnalysis { law, classes, period, epsilon, .. } = analysis;
    let (target, fair) = law.words();
    let mixing = match analysis.mixing_steps.zip(analysis.swaps_per_edge) {
        Some((steps, swaps)) => format!(
            "Every start is within {epsilon} of {target} after {} (Q = {}).",
            counted(steps, "step"),
            significant(swaps, 3)
        ),
        None => format!(
            "The worst start never comes nearer than {} to {target}.",
            significant(analysis.worst_limit, 4)
        ),
    };
    if analysis.is_uniform() {
        page.outcome(Tone::Good, fair, mixing);
    } else if *classes > 1 {
        let missed = counted(law.missed_graphs as u64, "graph");
        let text =
            format!("In the long run the chain misses {missed} of {}. {mixing}", grouped(law.graphs as u64));
        page.outcome(Tone::Bad, "unreachable", text);
    } else if *period > 1 {
        let text = format!("The chain returns to a graph only after multiples of {period} steps. {mixing}");
        page.outcome(Tone::Bad, "periodic", text);
    } else {
        let text = format!(
            "The limit is at total variation {} from {target}. {mixing}",
            distance(law.total_variation)
        );
        page.outcome(Tone::Bad, "biased", text);
    }
}

fn plot(analysis: &ChainAnalysis) -> Plot {
    let curve = &analysis.curve;
    let shown = curve
        .iter()
        .step_by(curve.len().div_ceil(PLOTTED).max(1))
        .chain(curve.last().filter(|_| curve.len() > PLOTTED));
    let label = &format!("total variation from {}", analysis.law.words().0);
    let y =
        if analysis.mixing_steps.is_some() { Axis::log(label) } else { Axis::linear(label).including(0.0) };
    let plot = Plot::new(Axis::linear("steps").whole().including(1.0), y.including(1.0))
        .line("worst start", shown.map(|&(steps, distance)| (steps as f64, distance)))
        .level(&format!("ε = {}", analysis.epsilon), analysis.epsilon);
    match analysis.mixing_steps {
        Some(steps) => plot.marker(&counted(steps, "step"), steps as f64),
        None => plot,
    }
}

/// Where a law departs from uniform; nothing if it does not.
fn bias(page: &mut Document, law: &Law) {
    if law.total_variation == 0.0 {
        return;
    }
    let which = match law.against_target {
        Some(_) => ["most under-sampled", "most over-sampled"],
        None => ["least likely", "most likely"],
    };
    let graphs = law.most_skewed();
    let labels = [0, 1]
        .map(|at| format!("The {} graph, at {} times its share", which[at], significant(graphs[at].0, 4)));
    page.heading("Where the bias lies");
    pair(page, "bias", law, [0, 1].map(|at| (&*labels[at], graphs[at].1)));
    let mut table = Table::new([
        "graphs in class",
        "probability",
        if law.against_target.is_some() { "due" } else { "if uniform" },
        "example",
    ]);
    for shape in &law.shapes {
        let [found, fair] = [shape.probability, shape.uniform_probability].map(|p| significant(p, 6));
        table.row([grouped(shape.graphs), found, fair, sample_line(&shape.example)]);
    }
    if !law.shapes.is_empty() {
        page.detail(|page| {
            _ = page.text("The isomorphism classes that are farthest from their shares:").table(table)
        });
    }
}

/// Two graphs, written out and then drawn side by side.
fn pair(page: &mut Document, key: &str, law: &Law, graphs: [(&str, &[Edge]); 2]) {
    for (label, edges) in graphs {
        page.text(format!("{label}:")).verbatim(sample_line(edges));
    }
    for (at, (label, edges)) in graphs.into_iter().enumerate() {
        if let Some(svg) =
            Drawing::new(law.kind, edges).named(Names(&law.node_names)).against(graphs[1 - at].1).svg()
        {
            page.figure(
                format!("{key}-{}", at + 1),
                format!("{label}. Orange edges are not in the other."),
                svg,
            );
        }
    }
}
