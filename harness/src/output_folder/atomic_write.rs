//! Writes a set of files so that none is ever left half-written.

use std::io::Write;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Error;

static WRITING: Mutex<()> = Mutex::new(());

/// Waits for a write in progress, and holds off others: for a process about to exit on a signal.
pub fn finish_writing() -> MutexGuard<'static, ()> {
    WRITING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes every file under a temporary name, and only then renames them into place.
pub fn write_files(folder: &Path, files: &[(String, String)]) -> Result<(), Error> {
    let failed = |path: &Path, source| Error::io(path.display(), source);
    let _writing = finish_writing();
    std::fs::create_dir_all(folder).map_err(|error| failed(folder, error))?;
    let mut staged = Vec::new();
    for (name, content) in files {
        let path = folder.join(name);
        // `File::create` gives the usual permissions; a temporary file's own are private.
        let file = tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path));
        let written =
            file.and_then(|mut file| file.write_all(content.as_bytes()).map(|()| file.into_temp_path()));
        staged.push((written.map_err(|error| failed(&path, error))?, path));
    }
    staged
        .into_iter()
        .try_for_each(|(file, path)| file.persist(&path).map_err(|error| failed(&path, error.error)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_files() {
        let folder = tempfile::tempdir().unwrap();
        let file = |name: &str, content: &str| (name.to_string(), content.to_string());
        write_files(folder.path(), &[file("a.json", "old")]).unwrap();
        assert!(write_files(folder.path(), &[file("missing/b.svg", "new"), file("a.json", "new")]).is_err());
        assert_eq!(std::fs::read_to_string(folder.path().join("a.json")).unwrap(), "old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
