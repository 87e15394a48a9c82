//! A folder that a command writes into, and in which it replaces or removes only its own files.
//!
//! A hidden record beside the files has a fingerprint of each, so a file that someone else has put
//! there or changed since is told from ours whatever its name.

mod atomic_write;

use std::collections::BTreeSet;
use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

pub(crate) use atomic_write::{finish_writing, write_files};

use crate::Error;

const RECORD_HEADING: &str = "# The files that fairdraw wrote here, and may replace.\n";

/// The files that one command writes.
pub trait FileSet {
    /// The name of the set, which its record carries.
    fn stem(&self) -> &str;

    /// Whether some run of the command could give a file this name.
    fn includes(&self, name: &str) -> bool;

    /// Whether this run may give a file this name.
    fn needs(&self, name: &str) -> bool;

    /// Whether the content shows that fairdraw wrote a file that is in no record.
    fn recognises(&self, folder: &Path, name: &str, content: &str) -> bool;

    /// Whether a file that is written now should go into the record.
    fn records(&self, _content: &str) -> bool {
        true
    }
}

/// A folder in which a set of files can be written with no loss.
pub struct Folder<S> {
    path: PathBuf,
    set: S,
    inputs: Vec<PathBuf>,
    /// The input that is itself one of the set, and stays as it is.
    kept: Option<String>,
    started: bool,
}

/// The files of the set that are in the folder already.
#[derive(Default)]
struct Present {
    ours: BTreeSet<String>,
    others: Vec<String>,
}

impl<S: FileSet> Folder<S> {
    /// Fails if writing the set would replace one of `inputs`, or a file that fairdraw did not write.
    ///
    /// The file `keep` is neither written nor removed if it is an input.
    pub fn claim(path: &Path, set: S, inputs: &[PathBuf], keep: Option<&str>) -> Result<Self, Error> {
        if let Some(file) = path.ancestors().find(|part| part.exists()).filter(|part| !part.is_dir()) {
            return Err(Error::Setting(format!("{} is a file, not a folder", file.display())));
        }
        let mut folder = Self { path: path.into(), set, inputs: inputs.into(), kept: None, started: false };
        folder.kept = keep.filter(|name| folder.is_input(name)).map(String::from);
        folder.survey()?;
        Ok(folder)
    }

    /// The folder, as it was named.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The files that are named like the set's, but that fairdraw did not write and will leave alone.
    pub fn strangers(&self) -> Result<Vec<String>, Error> {
        Ok(self.survey()?.others)
    }

    /// Writes files of the set. The first call removes those of earlier runs, and says how many there were.
    pub fn write(&mut self, mut files: Vec<(String, String)>) -> Result<usize, Error> {
        files.retain(|(name, _)| Some(name) != self.kept.as_ref());
        fs::create_dir_all(&self.path).map_err(|error| Error::io(self.path.display(), error))?;
        // The folder may have changed during a long run, so it is looked at again.
        let mut earlier = if self.started { BTreeSet::new() } else { self.survey()?.ours };
        let count = earlier.len();
        for (name, _) in &files {
            if !earlier.remove(name) && self.path.join(name).symlink_metadata().is_ok() {
                return Err(self.not_ours(name));
            }
        }
        let recorded = files.iter().filter(|(_, content)| self.set.records(content));
        let entries: String =
            recorded.map(|(name, content)| entry(name, content.as_bytes()) + "\n").collect();
        if std::mem::replace(&mut self.started, true) {
            // An entry comes before its file, so that an interrupted run leaves no file unrecorded.
            self.append(&entries)?;
            return write_files(&self.path, &files).map(|()| 0);
        }
        earlier.iter().try_for_each(|name| self.remove(name))?;
        if entries.is_empty() {
            self.remove(&self.record_name())?;
        } else {
            files.push((self.record_name(), format!("{RECORD_HEADING}{entries}")));
        }
        write_files(&self.path, &files).map(|()| count)
    }

    fn survey(&self) -> Result<Present, Error> {
        let failed = |error| Error::io(self.path.display(), error);
        let entries = match self.path.read_dir() {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Present::default()),
            entries => entries.map_err(failed)?,
        };
        let mut names = BTreeSet::new();
        for entry in entries {
            names.extend(entry.map_err(failed)?.file_name().into_string());
        }
        let record = self.read_record()?;
        let mut present = Present::default();
        for name in names.into_iter().filter(|name| self.set.includes(name)) {
            if Some(&name) == self.kept.as_ref() {
                continue;
            }
            let (is_ours, is_needed) = (self.is_ours(&name, &record), self.set.needs(&name));
            if (is_ours || is_needed) && self.is_input(&name) {
                return Err(self.refusal(&name, "is an input of this command, and would be lost"));
            } else if is_ours {
                present.ours.insert(name);
            } else if is_needed {
                return Err(self.not_ours(&name));
            } else {
                present.others.push(name);
            }
        }
        Ok(present)
    }

    fn is_ours(&self, name: &str, record: &BTreeSet<String>) -> bool {
        let Some(content) = plain_file(&self.path.join(name)) else { return false };
        let prefix = format!("{name} ");
        if record.range(prefix.clone()..).next().is_some_and(|entry| entry.starts_with(&prefix)) {
            return record.contains(&entry(name, &content));
        }
        str::from_utf8(&content).is_ok_and(|content| self.set.recognises(&self.path, name, content))
    }

    /// Whether a file is an input under any name: through a link of either kind, or as standard input.
    fn is_input(&self, name: &str) -> bool {
        // Opening a named pipe would wait for its other end.
        let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let Some(file) = open(&self.path.join(name)) else { return false };
        let handle =
            |input: &PathBuf| if input == Path::new("-") { Handle::stdin().ok() } else { open(input) };
        self.inputs.iter().filter_map(handle).any(|input| input == file)
    }

    fn record_name(&self) -> String {
        format!(".fairdraw-{}", self.set.stem())
    }

    fn read_record(&self) -> Result<BTreeSet<String>, Error> {
        let path = self.path.join(self.record_name());
        if path.symlink_metadata().is_err() {
            return Ok(BTreeSet::new());
        }
        let text = String::from_utf8(plain_file(&path).unwrap_or_default()).unwrap_or_default();
        if !text.starts_with(RECORD_HEADING.trim_end()) {
            return Err(self.not_ours(&self.record_name()));
        }
        Ok(text.lines().skip(1).map(String::from).collect())
    }

    fn append(&self, entries: &str) -> Result<(), Error> {
        if entries.is_empty() {
            return Ok(());
        }
        let path = self.path.join(self.record_name());
        let heading = if path.exists() { "" } else { RECORD_HEADING };
        let record = fs::File::options().append(true).create(true).open(&path);
        let written =
            record.and_then(|mut record| record.write_all(format!("{heading}{entries}").as_bytes()));
        written.map_err(|error| Error::io(path.display(), error))
    }

    fn remove(&self, name: &str) -> Result<(), Error> {
        let path = self.path.join(name);
        match fs::remove_file(&path) {
            Err(error) if error.kind() != ErrorKind::NotFound => Err(Error::io(path.display(), error)),
            _ => Ok(()),
        }
    }

    fn not_ours(&self, name: &str) -> Error {
        self.refusal(name, "would be replaced, but fairdraw did not write it, or it was changed since")
    }

    fn refusal(&self, name: &str, why: &str) -> Error {
        let file = self.path.join(name);
        Error::Setting(format!("{} {why}; name another folder with --out, or move the file", file.display()))
    }
}

/// The content of a file that is no link, folder or device; fairdraw writes none of those.
pub(crate) fn plain_file(path: &Path) -> Option<Vec<u8>> {
    path.symlink_metadata().ok().filter(fs::Metadata::is_file).and_then(|_| fs::read(path).ok())
}

/// A line of the record: the name, the length and the 64-bit FNV-1a hash, which no release may change.
fn entry(name: &str, content: &[u8]) -> String {
    let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{name} {} {:016x}", content.len(), content.iter().fold(0xcbf2_9ce4_8422_2325, mix))
}
