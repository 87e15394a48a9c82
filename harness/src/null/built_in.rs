//! The built-in statistics by name.

use crate::network_statistics::for_null_tests::PreparedStatistic;
use crate::network_statistics::{
    assortativity, c_score, four_node_census, nodf, of_values, rich_club, small_world, transitivity, triads,
};
use crate::number_format::Joined;
use crate::{Error, Kind, Space};

pub(super) struct BuiltIn {
    pub name: &'static str,
    pub summary: &'static str,
    kinds: &'static [Kind],
    prepare: Prepare,
}

type Prepare = fn(&Space) -> Result<PreparedStatistic<'static>, Error>;

const fn entry(name: &'static str, summary: &'static str, on: &'static [Kind], prepare: Prepare) -> BuiltIn {
    BuiltIn { name, summary, kinds: on, prepare }
}

const ONE_MODE: &[Kind] = &[Kind::Undirected, Kind::Directed, Kind::Mutual];
const MATRIX: &[Kind] = &[Kind::Bipartite];

pub(super) const BUILT_IN: &[BuiltIn] = &[
    entry("triads", "three-node motifs", ONE_MODE, triads::prepare),
    entry("four-node", "four-node motifs, such as the bi-fan", Kind::ALL, four_node_census::prepare),
    entry("transitivity", "how often a node's neighbours are joined", ONE_MODE, transitivity::prepare),
    entry("assortativity", "whether hubs are joined to hubs", Kind::ALL, assortativity::prepare),
    entry("rich-club", "the density among the nodes above each degree", ONE_MODE, rich_club::prepare),
    entry(
        "weighted-rich-club",
        "the weight among those nodes, over the most that their edges could have",
        ONE_MODE,
        rich_club::weighted,
    ),
    entry(
        "clustering",
        "the mean over nodes of how often their neighbours are joined",
        ONE_MODE,
        small_world::clustering,
    ),
    entry("path-length", "the mean number of edges on a shortest path", ONE_MODE, small_world::path_length),
    entry(
        "small-world",
        "clustering, path length, and the ratio of the two to their null means",
        ONE_MODE,
        small_world::ratio,
    ),
    entry(
        "balance",
        "the share of triangles whose signs have a positive product",
        ONE_MODE,
        of_values::balance,
    ),
    entry("c-score", "how much the rows of a matrix avoid each other", MATRIX, c_score::prepare),
    entry("nodf", "the nestedness of a matrix", MATRIX, nodf::prepare),
];

impl BuiltIn {
    pub(super) fn prepare(&self, space: &Space) -> Result<PreparedStatistic<'static>, Error> {
        if !self.kinds.contains(&space.kind()) {
            let others = BUILT_IN.iter().filter(|entry| entry.kinds.contains(&space.kind()));
            return Err(Error::Setting(format!(
                "`{}` is not defined for {} networks; choose from {}, or read the network with the kind {}",
                self.name,
                space.kind(),
                others.map(|entry| entry.name).joined(", "),
                self.kinds.iter().joined(" or ")
            )));
        }
        // These need no fixed degrees, and must see the signs.
        let mut prepared = if space.fixes_neighbour_counts() || self.name == "balance" {
            (self.prepare)(space)
        } else {
            self.on_simplified(space)
        }?;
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
        let prepared = PreparedStatistic::cloning(quantities, move |edges: &[crate::Edge]| {
            let simple = space.simplified(edges);
            prepare(&simple)
                .map_or_else(|_| undefined.clone(), |prepared| prepared.measurer()(simple.start_graph()))
        });
        Ok(prepared.costing(seconds))
    }
}
