//! The built-in statistics by name.

use crate::network_statistics::prepared::PreparedStatistic;
use crate::network_statistics::{
    assortativity, c_score, four_node_census, nodf, rich_club, transitivity, triads,
};
use crate::{Error, Kind, Space};

pub(super) struct BuiltIn {
    pub name: &'static str,
    pub summary: &'static str,
    kinds: &'static [Kind],
    prepare: fn(&Space) -> Result<PreparedStatistic<'static>, Error>,
}

const ONE_MODE: &[Kind] = &[Kind::Undirected, Kind::Directed, Kind::Mutual];
const MATRIX: &[Kind] = &[Kind::Bipartite];

pub(super) const BUILT_IN: &[BuiltIn] = &[
    BuiltIn { name: "triads", summary: "three-node motifs", kinds: ONE_MODE, prepare: triads::prepare },
    BuiltIn {
        name: "four-node",
        summary: "four-node motifs, such as the bi-fan",
        kinds: Kind::ALL,
        prepare: four_node_census::prepare,
    },
    BuiltIn {
        name: "transitivity",
        summary: "how often a node's neighbours are joined",
        kinds: ONE_MODE,
        prepare: transitivity::prepare,
    },
    BuiltIn {
        name: "assortativity",
        summary: "whether hubs are joined to hubs",
        kinds: Kind::ALL,
        prepare: assortativity::prepare,
    },
    BuiltIn {
        name: "rich-club",
        summary: "the density among the nodes above each degree",
        kinds: ONE_MODE,
        prepare: rich_club::prepare,
    },
    BuiltIn {
        name: "c-score",
        summary: "how much the rows of a matrix avoid each other",
        kinds: MATRIX,
        prepare: c_score::prepare,
    },
    BuiltIn { name: "nodf", summary: "the nestedness of a matrix", kinds: MATRIX, prepare: nodf::prepare },
];

impl BuiltIn {
    pub(super) fn prepare(&self, space: &Space) -> Result<PreparedStatistic<'static>, Error> {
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
        let mut prepared =
            if space.fixes_neighbour_counts() { (self.prepare)(space) } else { self.on_simplified(space) }?;
        prepared.quantities.iter_mut().for_each(|quantity| quantity.statistic = self.name);
        Ok(prepared)
    }

    /// The statistics are defined on simple graphs, and prepared for one degree sequence.
    fn on_simplified(&self, space: &Space) -> Result<PreparedStatistic<'static>, Error> {
        let (prepare, space) = (self.prepare, space.clone());
        let of_start = prepare(&space.simplified(space.start()))?;
        let drops_edges = space.options().loops || space.options().multi;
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
            prepare(&simple).map_or(0.0, |prepared| prepared.seconds(simple.start()))
        };
        let prepared = PreparedStatistic::new(quantities, move || {
            let (space, undefined) = (space.clone(), undefined.clone());
            move |edges: &[crate::Edge]| {
                let simple = space.simplified(edges);
                prepare(&simple)
                    .map_or_else(|_| undefined.clone(), |prepared| prepared.measurer()(simple.start()))
            }
        });
        Ok(prepared.costing(seconds))
    }
}
