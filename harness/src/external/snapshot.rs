//! A snapshot of a law: a small file of draws, against which later versions of a generator are tested.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use flate2::{Compression, write::GzEncoder};

use super::stored::open;
use crate::diff::settle_matrices;
use crate::graph::sort_edges;
use crate::{Diff, DiffReport, Error, Generated, Generator, Kind, Stored};

/// The first line, by which a snapshot is known. To a reader of sample lines it is a comment.
const HEADER: &str = "# A snapshot of a law, written by fairdraw. Each line is one draw.";
/// By default it holds about so many edges and nodes, which take some hundred kB, within these bounds on its draws.
const SIZE: f64 = 200_000.0;
const DRAWS: (f64, f64) = (64.0, 2_048.0);
/// The variable that asks for snapshots to be replaced.
const UPDATE: &str = "FAIRDRAW_UPDATE_SNAPSHOTS";

fn is_set(variable: &str) -> bool {
    std::env::var(variable).is_ok_and(|value| !["", "0", "false", "no"].contains(&&*value.to_lowercase()))
}

impl Diff<'_> {
    /// Writes a snapshot of a generator's law if there is none, and says whether it did. Test against it with
    /// [`Diff::run`] and [`Stored`], or do both with [`Diff::run_snapshot`].
    ///
    /// The file holds sample lines, packed with gzip if its name ends in `.gz`. A snapshot is replaced only with
    /// `update`, or if the variable `FAIRDRAW_UPDATE_SNAPSHOTS` is set, and another file never. Nothing is written
    /// where the variable `CI` is set: a snapshot that was not committed would test nothing.
    pub fn write_snapshot(
        &self,
        generator: &dyn Generator,
        path: &Path,
        update: bool,
    ) -> Result<bool, Error> {
        let failed = |error| Error::io(path.display(), error);
        let refuse = |cause: &str| {
            Err(Error::Input { file: path.display().to_string(), line: None, cause: cause.into() })
        };
        let exists = path.try_exists().map_err(failed)?;
        match (exists, is_set("CI")) {
            (true, _) if !update && !is_set(UPDATE) => return Ok(false),
            (true, true) => {
                return refuse(
                    "a snapshot is not replaced under CI; update it on your own machine, and commit it",
                );
            }
            (false, true) => {
                return refuse(
                    "the snapshot is missing, and none is written under CI; run the test on your own machine, and commit the file",
                );
            }
            _ => {}
        }
        let first_line = || BufReader::new(open(path)?).lines().next().transpose();
        if exists
            && !first_line().is_ok_and(|line: Option<String>| line.is_some_and(|line| line.trim() == HEADER))
        {
            return refuse("this is no snapshot that fairdraw wrote, so it is not replaced");
        }
        let mut graphs = self.first_draws(generator, |size| (SIZE / size).clamp(DRAWS.0, DRAWS.1) as u64)?;
        if (graphs.len() as f64) < DRAWS.0 {
            return refuse(&format!("a snapshot needs at least {} draws, or it could show nothing", DRAWS.0));
        }
        settle_matrices(&mut graphs);
        write(path, graphs, exists).map(|()| true).map_err(failed)
    }

    /// Tests a generator against the snapshot of its law, which is [written](Diff::write_snapshot) first if it is missing.
    pub fn run_snapshot(
        &self,
        generator: &dyn Generator,
        path: impl AsRef<Path>,
    ) -> Result<DiffReport, Error> {
        self.write_snapshot(generator, path.as_ref(), false)?;
        self.run(&Stored::new([path.as_ref()]), generator)
    }
}

/// Writes under a temporary name, and only then renames the file into place.
fn write(path: &Path, graphs: Vec<Generated>, replaces: bool) -> std::io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(".".as_ref());
    std::fs::create_dir_all(folder)?;
    let mut text = Vec::new();
    writeln!(text, "{HEADER}")?;
    for Generated { mut edges, nodes, directed, unused, .. } in graphs {
        // Sorted edges pack well. Where no direction is stated, each keeps the order of its ends.
        sort_edges(if directed == Some(false) { Kind::Undirected } else { Kind::Directed }, &mut edges);
        let known = nodes
            .map(|nodes| format!("\"nodes\":{nodes},"))
            .into_iter()
            .chain(directed.map(|it| format!("\"directed\":{it},")));
        write!(
            text,
            "{{{}\"edges\":",
            known.chain((unused > 0).then(|| format!("\"unused\":{unused},"))).collect::<String>()
        )?;
        serde_json::to_writer(&mut text, &edges)?;
        writeln!(text, "}}")?;
    }
    let mut file = tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
    if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz")) {
        let mut packer = GzEncoder::new(&mut file, Compression::best());
        packer.write_all(&text).and_then(|()| packer.try_finish())?;
    } else {
        file.write_all(&text)?;
    }
    if replaces { file.persist(path) } else { file.persist_noclobber(path) }
        .map(drop)
        .map_err(|error| error.error)
}
