//! The ways to give each pair of nodes a chance, and their written forms.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::degrees::spec::repeated_list;
use crate::ensemble::spec::{unexpected, wrong};
use crate::{Error, Kind};

/// The chance of each pair of nodes, for [`Space::independent`](crate::Space::independent). It prints as a spec.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Chances {
    /// The rows of a matrix. One that is not square is bipartite.
    Matrix(Vec<Vec<f64>>),
    /// A stochastic block model. The nodes are numbered block by block.
    Blocks {
        /// The number of nodes in each block.
        sizes: Vec<u32>,
        /// The chance of an edge from each block to each.
        chances: Vec<Vec<f64>>,
    },
    /// The model of Chung and Lu (2002): the pair i, j has the chance min(1, wᵢ·wⱼ/Σw).
    ChungLu {
        /// The weight of each node; as a source or a row, if there is a second list.
        out: Vec<f64>,
        /// The weight of each target or column, with the same sum. `None` if undirected.
        into: Option<Vec<f64>>,
    },
    /// The pair i, j has the odds xᵢ·yⱼ, which gives the greatest entropy for its expected degrees.
    Odds {
        /// The factor of each node; as a source or a row, if there is a second list.
        out: Vec<f64>,
        /// The factor of each target or column. `None` if undirected.
        into: Option<Vec<f64>>,
    },
}

/// Numbers that differ by less than this share differ by rounding, also in single precision.
const ROUNDING: f64 = 1e-6;

fn are_equal(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING * a.max(b)
}

impl Chances {
    /// Reads what follows `word:` in a spec.
    pub(super) fn parse(word: &str, body: &str) -> Result<Self, Error> {
        let lists = |text: &str, what: &str| -> Result<Vec<Vec<f64>>, Error> {
            text.split('/').map(|list| repeated_list(list, |item| unexpected(what, item))).collect()
        };
        match &*word.trim().to_lowercase() {
            "sbm" => {
                let form = "sbm:SIZES/CHANCES/..., such as sbm:3,2/0.5,0.1/0.1,0.7";
                let (sizes, rows) = body.split_once('/').ok_or_else(|| unexpected(form, body))?;
                let sizes = repeated_list(sizes, |item| unexpected("the number of nodes in a block", item))?;
                Ok(Self::Blocks { sizes, chances: lists(rows, "a chance from 0 to 1")? })
            }
            word @ ("chung-lu" | "odds") => {
                let mut lists = lists(body, "a weight, or AxN for N nodes of weight A")?.into_iter();
                match (lists.next(), lists.next(), lists.next()) {
                    (Some(out), into, None) if word == "odds" => Ok(Self::Odds { out, into }),
                    (Some(out), into, None) => Ok(Self::ChungLu { out, into }),
                    _ => Err(wrong(format!("expected {word}:WEIGHTS or {word}:OUT/IN; found more lists"))),
                }
            }
            _ => lists(body, "the rows of a matrix, such as independent:0,0.2/0.7,0").map(Self::Matrix),
        }
    }

    /// A square matrix that has only one of its triangles, with the other filled in.
    pub(crate) fn mirrored(mut self) -> Self {
        if let Self::Matrix(rows) = &mut self
            && rows.iter().all(|row| row.len() == rows.len())
        {
            let below = (0..rows.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
            if below.clone().all(|(i, j)| rows[i][j] == 0.0) || below.clone().all(|(i, j)| rows[j][i] == 0.0)
            {
                below.for_each(|(i, j)| [rows[i][j], rows[j][i]] = [rows[i][j] + rows[j][i]; 2]);
            }
        }
        self
    }

    /// The number of sources and of targets. Fails if a number is out of range, or a list too long or short.
    pub(super) fn sides(&self) -> Result<[usize; 2], Error> {
        match self {
            Self::Matrix(rows) => {
                let columns = rows.first().map_or(0, Vec::len);
                check_table(rows, columns).map(|()| [rows.len(), columns])
            }
            Self::Blocks { sizes, chances } if chances.len() != sizes.len() => Err(wrong(format!(
                "{} blocks need as many rows of chances, not {}",
                sizes.len(),
                chances.len()
            ))),
            Self::Blocks { sizes, chances } => {
                check_table(chances, sizes.len()).map(|()| [sizes.iter().map(|&size| size as usize).sum(); 2])
            }
            Self::ChungLu { out, into } | Self::Odds { out, into } => {
                let lists = [out, into.as_ref().unwrap_or(out)];
                let is_wrong = |weight: &&f64| !(0.0..=1e100).contains(*weight);
                if let Some(weight) = lists.into_iter().flatten().find(is_wrong) {
                    return Err(wrong(format!("a weight must be a number from 0, not {weight}")));
                }
                match lists.map(|list| list.iter().sum::<f64>()) {
                    [out, into] if are_equal(out, into) || matches!(self, Self::Odds { .. }) => {
                        Ok(lists.map(Vec::len))
                    }
                    [out, into] => Err(wrong(format!(
                        "the two lists of weights must have one sum, not {out} and {into}"
                    ))),
                }
            }
        }
    }

    /// The kind that they imply, or `wanted` if they allow it.
    pub(crate) fn kind(&self, wanted: Option<Kind>) -> Result<Kind, Error> {
        let ([sources, targets], is_blocks) = (self.sides()?, matches!(self, Self::Blocks { .. }));
        let is_symmetric = || match self {
            Self::Matrix(rows) | Self::Blocks { chances: rows, .. } => {
                (0..rows.len()).all(|i| (0..i).all(|j| are_equal(rows[i][j], rows[j][i])))
            }
            Self::ChungLu { into, .. } | Self::Odds { into, .. } => into.is_none(),
        };
        match wanted {
            Some(Kind::Mutual) => {
                Err(wrong("independent edges do not keep two-way pairs; use the directed kind"))
            }
            Some(Kind::Bipartite) if is_blocks => {
                Err(wrong("a bipartite block model is written as a matrix"))
            }
            Some(Kind::Bipartite) => Ok(Kind::Bipartite),
            None if sources != targets => Ok(Kind::Bipartite),
            Some(kind) if sources != targets => {
                Err(wrong(format!("{sources} rows and {targets} columns are bipartite, not {kind}")))
            }
            Some(Kind::Undirected) if !is_symmetric() => {
                Err(wrong("undirected chances must be symmetric, or fill only one triangle"))
            }
            Some(kind) => Ok(kind),
            None => Ok(if is_symmetric() { Kind::Undirected } else { Kind::Directed }),
        }
    }
}

fn check_table(rows: &[Vec<f64>], columns: usize) -> Result<(), Error> {
    for (i, row) in rows.iter().enumerate() {
        if row.len() != columns {
            return Err(wrong(format!("row {i} of the chances has {} of them, not {columns}", row.len())));
        }
        if let Some(j) = row.iter().position(|chance| !(0.0..=1.0).contains(chance)) {
            let place = format!("in row {i}, column {j} (counted from 0)");
            return Err(wrong(format!("a chance must be from 0 to 1, but that {place} is {}", row[j])));
        }
    }
    Ok(())
}

impl fmt::Display for Chances {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |values: &Vec<f64>| {
            let runs = values.chunk_by(|a, b| a == b).map(|run| {
                let value = if run[0].fract() == 0.0 { run[0].to_string() } else { format!("{:?}", run[0]) };
                if run.len() >= 4 {
                    format!("{value}x{}", run.len())
                } else {
                    vec![value; run.len()].join(",")
                }
            });
            if values.is_empty() { "0x0".into() } else { runs.collect::<Vec<_>>().join(",") }
        };
        let (word, lists): (_, Vec<String>) = match self {
            Self::Matrix(rows) => ("independent", rows.iter().map(list).collect()),
            Self::Blocks { sizes, chances } => (
                "sbm",
                [&sizes.iter().map(|&size| size.into()).collect()]
                    .into_iter()
                    .chain(chances)
                    .map(list)
                    .collect(),
            ),
            Self::ChungLu { out, into } => ("chung-lu", [out].into_iter().chain(into).map(list).collect()),
            Self::Odds { out, into } => ("odds", [out].into_iter().chain(into).map(list).collect()),
        };
        write!(f, "{word}:{}", lists.join("/"))
    }
}

/// The keys of the protocol's request.
impl Serialize for Chances {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut keys = serializer.serialize_map(None)?;
        match self {
            Self::Matrix(rows) => keys.serialize_entry("chances", rows)?,
            Self::Blocks { sizes, chances } => {
                keys.serialize_entry("sizes", sizes)?;
                keys.serialize_entry("block_chances", chances)?;
            }
            Self::ChungLu { out, into: None } => keys.serialize_entry("weights", out)?,
            Self::ChungLu { out, into: Some(into) } => {
                keys.serialize_entry("out_weights", out)?;
                keys.serialize_entry("in_weights", into)?;
            }
            Self::Odds { out, into: None } => keys.serialize_entry("odds", out)?,
            Self::Odds { out, into: Some(into) } => {
                keys.serialize_entry("out_odds", out)?;
                keys.serialize_entry("in_odds", into)?;
            }
        }
        keys.end()
    }
}
