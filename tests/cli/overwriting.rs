//! No command writes over an input or over another's file, and none leaves stale files of its own.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::command;

const NETWORK: &str = "from,to\na,b\nb,c\nc,d\nd,e\ne,a\na,c\nd,b\n";

fn folder_with(name: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), NETWORK).unwrap();
    folder
}

fn contents(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = folder.read_dir().unwrap().map(Result::unwrap).filter(|entry| entry.path().is_file());
    entries.map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())).collect()
}

#[track_caller]
fn run(folder: &Path, arguments: &str) -> String {
    let output = command(arguments).current_dir(folder).output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{arguments}: {stderr}");
    stderr
}

#[track_caller]
fn assert_refused(folder: &Path, arguments: &str, why: &str) {
    let before = contents(folder);
    let output = command(arguments).current_dir(folder).output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(2), "{arguments}: {stderr}");
    assert!(stderr.contains(why), "{arguments}: {stderr}");
    assert!(output.stdout.is_empty(), "{arguments} did its work first");
    assert_eq!(contents(folder), before);
}

#[test]
fn no_command_replaces_its_input() {
    for name in ["motifs", "info", "exact", "mixing", "compare"] {
        let folder = folder_with(&format!("{name}.csv"));
        assert_refused(folder.path(), &format!("{name} {name}.csv --out ."), "is an input");
    }
    assert_refused(folder_with("paper.md").path(), "paper --ecoli paper.md --out .", "is an input");
    assert_refused(
        folder_with("audit.json").path(),
        "audit hub-toy --from audit.json --out .",
        "is an input",
    );
    assert_refused(
        folder_with("sample-0001.edges").path(),
        "sample sample-0001.edges --out .",
        "is an input",
    );
}

#[test]
fn an_input_is_kept_even_if_fairdraw_wrote_it() {
    let folder = folder_with("net.csv");
    run(folder.path(), "sample net.csv --samples 3 --out .");
    assert_refused(folder.path(), "sample sample-0003.edges --out .", "is an input");
    fs::hard_link(folder.path().join("sample-0001.edges"), folder.path().join("hard")).unwrap();
    assert_refused(folder.path(), "sample hard --out .", "is an input");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("sample-0002.edges", folder.path().join("soft")).unwrap();
        std::os::unix::fs::symlink(".", folder.path().join("here")).unwrap();
        assert_refused(folder.path(), "sample soft --out here", "is an input");
    }
    let stdin = fs::File::open(folder.path().join("hard")).unwrap();
    let piped = command("sample - --out .").current_dir(&folder).stdin(stdin).output().unwrap();
    assert_eq!(piped.status.code(), Some(2));

    let appended = fs::File::options().append(true).open(folder.path().join("net.csv")).unwrap();
    let printed = command("sample net.csv").current_dir(&folder).stdout(appended).output().unwrap();
    assert_eq!(printed.status.code(), Some(2));
    assert_eq!(fs::read_to_string(folder.path().join("net.csv")).unwrap(), NETWORK);
}

#[test]
fn files_of_others_are_neither_replaced_nor_removed() {
    for name in ["motifs.csv", "motifs.json", "motifs.md", "motifs.html", "motifs-shapes.svg"] {
        assert_refused(folder_with(name).path(), "motifs hub-toy --out .", "did not write it");
    }
    assert_refused(folder_with("shrink.md").path(), "shrink --sampler matching --out .", "did not write it");
    assert_refused(folder_with("sample-0002.edges").path(), "sample hub-toy --samples 2 --out .", "did not");

    let folder = folder_with("motifs-mine.svg");
    fs::write(folder.path().join("sample-0009.edges"), NETWORK).unwrap();
    run(folder.path(), "motifs hub-toy --samples 20 --out .");
    assert!(run(folder.path(), "sample hub-toy --out .").contains("sample-0009.edges"));
    let files = contents(folder.path());
    assert!(["motifs-mine.svg", "sample-0009.edges"].iter().all(|name| files[*name] == NETWORK.as_bytes()));

    let edited = [&files["motifs.csv"][..], b"a remark\n"].concat();
    fs::write(folder.path().join("motifs.csv"), edited).unwrap();
    assert_refused(folder.path(), "motifs hub-toy --out .", "changed since");
}

#[test]
fn a_folder_used_again_holds_only_the_new_files() {
    let runs = [
        ("motifs net.csv --samples 50", "motifs net.csv --samples 50 --kind undirected"),
        ("sample net.csv --samples 5", "sample net.csv --samples 2 --seed 1"),
        ("sample net.csv --samples 5 --kind directed", "sample net.csv --samples 2 --seed 1 --format csv"),
    ];
    for (first, second) in runs {
        let folder = folder_with("net.csv");
        run(folder.path(), &format!("{first} --out again"));
        assert_like_fresh(folder.path(), second);
    }
}

/// Runs a command into the used folder `again`, and into a new one.
#[track_caller]
fn assert_like_fresh(folder: &Path, arguments: &str) {
    let [again, fresh] = ["again", "fresh"].map(|name| {
        run(folder, &format!("{arguments} --out {name}"));
        contents(&folder.join(name))
    });
    assert_eq!(again, fresh, "{arguments}");
}

#[test]
fn a_folder_from_before_there_were_records_can_be_used_again() {
    let old = contents(&Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/unrecorded"));
    for (stem, arguments) in [("motifs", "--samples 50 --kind undirected"), ("sample", "--seed 1")] {
        let folder = folder_with("net.csv");
        fs::create_dir(folder.path().join("again")).unwrap();
        for (name, content) in old.iter().filter(|(name, _)| name.starts_with(stem)) {
            fs::write(folder.path().join("again").join(name), content).unwrap();
        }
        assert_like_fresh(folder.path(), &format!("{stem} net.csv {arguments}"));
    }
}

#[test]
fn pages_are_made_beside_a_saved_report_which_stays_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let saved = include_str!("../../fixtures/format-1/motifs.json");
    fs::write(folder.path().join("motifs.json"), saved).unwrap();
    run(folder.path(), "report motifs.json --out .");
    let files = contents(folder.path());
    assert!(files.contains_key("motifs.html") && files["motifs.json"] == saved.as_bytes());
}
