//! The modules of the library form no cycle: each uses only those before it in the table of docs/architecture.md.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The files of a module, without its tests.
fn files(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        _ if matches!(path.file_stem().unwrap().to_str(), Some("tests" | "calibration")) => Vec::new(),
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => {
            Vec::from_iter(path.extension().filter(|&extension| extension == "rs").map(|_| path.into()))
        }
    }
}

/// What follows each `crate::` in the code of a file: a module, or items that the crate root hands on.
fn imports(source: &str) -> Vec<String> {
    let lines = source.lines().take_while(|&line| line != "mod tests {");
    let code: String =
        lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join(" ");
    let names = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => words(group.split(';').next().unwrap()).collect::<Vec<_>>(),
        None => words(rest).take(1).collect(),
    });
    names.map(String::from).collect()
}

#[test]
fn each_module_uses_only_those_before_it() {
    let (manual, root) = (read("../docs/architecture.md"), read("src/lib.rs"));
    let table = manual.split("## Modules").nth(1).unwrap().split("\n## ").next().unwrap();
    let rows = table.lines().filter(|line| line.starts_with("| `"));
    let order: Vec<&str> = rows.flat_map(|row| words(row.split('|').nth(1).unwrap())).collect();
    let mut place: BTreeMap<&str, usize> = order.iter().copied().zip(0..).collect();
    for statement in root.split("\npub use ").skip(1).map(|rest| rest.split(';').next().unwrap()) {
        if let Some(&owner) = place.get(words(statement).next().unwrap()) {
            place.extend(words(statement.rsplit("::").next().unwrap()).map(|item| (item, owner)));
        }
    }
    let (source, mut checked) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), 0);
    for file in files(&source).into_iter().filter(|file| !file.ends_with("lib.rs")) {
        let module = file
            .strip_prefix(&source)
            .unwrap()
            .iter()
            .next()
            .unwrap()
            .to_str()
            .unwrap()
            .trim_end_matches(".rs");
        let own =
            *place.get(module).unwrap_or_else(|| panic!("docs/architecture.md lacks the module `{module}`"));
        for name in imports(&read(&file)) {
            let used =
                *place.get(&name[..]).unwrap_or_else(|| panic!("{}: what is `{name}`?", file.display()));
            assert!(used <= own, "{} uses `{name}`, of the later module `{}`", file.display(), order[used]);
            checked += 1;
        }
    }
    assert!(checked > 1_000, "only {checked} imports were found");
}
