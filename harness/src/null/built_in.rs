//! The built-in statistics by name.

use super::gauge::Gauge;
use crate::motifs::{assortativity, checkerboard, four_node, nestedness, rich_club, transitivity, triads};
use crate::{Error, Kind, Space};

pub(super) struct BuiltIn {
    pub name: &'static str,
    pub summary: &'static str,
    kinds: &'static [Kind],
    gauge: fn(&Space) -> Result<Gauge<'static>, Error>,
}

const ONE_MODE: &[Kind] = &[Kind::Undirected, Kind::Directed, Kind::Mutual];
const MATRIX: &[Kind] = &[Kind::Bipartite];

pub(super) const BUILT_IN: &[BuiltIn] = &[
    BuiltIn { name: "triads", summary: "three-node motifs", kinds: ONE_MODE, gauge: triads::gauge },
    BuiltIn {
        name: "four-node",
        summary: "four-node motifs, such as the bi-fan",
        kinds: Kind::ALL,
        gauge: four_node::gauge,
    },
    BuiltIn {
        name: "transitivity",
        summary: "how often a node's neighbours are joined",
        kinds: ONE_MODE,
        gauge: transitivity::gauge,
    },
    BuiltIn {
        name: "assortativity",
        summary: "whether hubs are joined to hubs",
        kinds: Kind::ALL,
        gauge: assortativity::gauge,
    },
    BuiltIn {
        name: "rich-club",
        summary: "the density among the nodes above each degree",
        kinds: ONE_MODE,
        gauge: rich_club::gauge,
    },
    BuiltIn {
        name: "c-score",
        summary: "how much the rows of a matrix avoid each other",
        kinds: MATRIX,
        gauge: checkerboard::gauge,
    },
    BuiltIn { name: "nodf", summary: "the nestedness of a matrix", kinds: MATRIX, gauge: nestedness::gauge },
];

impl BuiltIn {
    pub(super) fn gauge(&self, space: &Space) -> Result<Gauge<'static>, Error> {
        if !self.kinds.contains(&space.kind()) {
            let others = BUILT_IN.iter().filter(|entry| entry.kinds.contains(&space.kind()));
            return Err(Error::Setting(format!(
                "`{}` is not defined for {} networks; choose from {}, or read the network with the kind {}",
                self.name,
                space.kind(),
                others.map(|entry| entry.name).collect::<Vec<_>>().join(", "),
                self.kinds.iter().map(ToString::to_string).collect::<Vec<_>>().join(" or ")
            )));
        }
        let mut gauge =
            if space.rules().is_some() { self.on_simplified(space) } else { (self.gauge)(space) }?;
        gauge.quantities.iter_mut().for_each(|quantity| quantity.statistic = self.name);
        Ok(gauge)
    }

    /// The statistics are defined on simple graphs, and prepared for one degree sequence.
    fn on_simplified(&self, space: &Space) -> Result<Gauge<'static>, Error> {
        let (prepare, space) = (self.gauge, space.clone());
        let of_start = prepare(&space.simplified(space.start()))?;
        let drops_edges = space.options().loops || space.options().multi;
        if space.family().fixes_degrees() && !drops_edges {
            return Ok(of_start);
        }
        let mut quantities = of_start.quantities;
        if quantities.iter().any(|quantity| quantity.at.is_some()) {
            return Err(Error::Setting(format!(
                "`{}` has a value for each number of neighbours, and the graphs of this space differ in those",
                self.name
            )));
        }
        if drops_edges {
            let rule =
                "In the network and in each null graph, loops are left out and a repeated edge counts once";
            for quantity in &mut quantities {
                let own = quantity.convention.take();
                quantity.convention = Some(own.map_or(rule.into(), |own| format!("{own}. {rule}")));
            }
        }
        let undefined = vec![f64::NAN; quantities.len()];
        let whole = space.clone();
        let seconds = move |edges: &[crate::Edge]| {
            let simple = whole.simplified(edges);
            prepare(&simple).map_or(0.0, |gauge| gauge.seconds(simple.start()))
        };
        let gauge = Gauge::new(quantities, move || {
            let (space, undefined) = (space.clone(), undefined.clone());
            move |edges: &[crate::Edge]| {
                let simple = space.simplified(edges);
                prepare(&simple).map_or_else(|_| undefined.clone(), |gauge| gauge.measurer()(simple.start()))
            }
        });
        Ok(gauge.costing(seconds))
    }
}
