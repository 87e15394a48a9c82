//! reports/ holds what the code writes today, and saved reports keep opening.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::Value;

use crate::{command, fairdraw};

fn files(folder: &Path) -> BTreeMap<String, String> {
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let read = |entry: std::fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), std::fs::read_to_string(entry.path()).unwrap())
    };
    // The record of fingerprints would differ with any last digit.
    entries.map(Result::unwrap).map(read).filter(|(name, _)| !name.starts_with('.')).collect()
}

/// Equal, but for the last digits of unrounded numbers, in which mathematics libraries differ.
fn agree(ours: &str, kept: &str) -> bool {
    let words = |text| str::split(text, [',', ' ', '\n']);
    let close = |a: f64, b: f64| approx::relative_eq!(a, b, epsilon = 1e-9, max_relative = 1e-8);
    let same =
        |(a, b): (&str, &str)| a == b || matches!((a.parse(), b.parse()), (Ok(a), Ok(b)) if close(a, b));
    words(ours).count() == words(kept).count() && words(ours).zip(words(kept)).all(same)
}

/// `make reports` sets INSTA_UPDATE=always, which rewrites the folder as well as the snapshot.
fn check(name: &str, arguments: &str) -> Value {
    let (kept, fresh) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("reports").join(name), tempfile::tempdir().unwrap());
    let output = command(arguments).arg("--out").arg(fresh.path()).output().unwrap();
    let written = files(fresh.path());
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        if kept.exists() {
            std::fs::remove_dir_all(&kept).unwrap();
        }
        std::fs::create_dir_all(&kept).unwrap();
        written.iter().for_each(|(file, content)| std::fs::write(kept.join(file), content).unwrap());
    }
    insta::assert_snapshot!(name, String::from_utf8(output.stdout).unwrap());
    let kept = files(&kept);
    assert!(kept.keys().eq(written.keys()), "reports/{name} has other files; run `make reports`");
    for (file, content) in &written {
        assert!(agree(content, &kept[file]), "reports/{name}/{file} differs; run `make reports`");
        assert!(
            !file.ends_with(".html")
                || !["src=", "href=", "url(", "<script"]
                    .iter()
                    .any(|link| content.replace("href=\"#", "").contains(link))
        );
    }
    serde_json::from_str(written.iter().find(|(file, _)| file.ends_with(".json")).unwrap().1).unwrap()
}

#[test]
fn the_papers_experiment() {
    let report = check("hub-toy", "compare hub-toy");
    let sampler = |name: &str| {
        report["samplers"].as_array().unwrap().iter().find(|sampler| sampler["name"] == name).unwrap()
    };
    assert_eq!(
        ["switching", "winners", "matching"].map(|name| sampler(name)["verdict"].as_str().unwrap()),
        ["pass", "pass", "biased"]
    );
    // Exactly, type (a) comes 59.7 times in 100,000; allow five Poisson deviations.
    let type_a = &sampler("matching")["findings"][0];
    assert!(
        type_a["subject"] == "type (a)"
            && (type_a["observed"].as_f64().unwrap() * 1e5 - 59.7).abs() < 5.0 * 7.73
    );
}

#[test]
fn a_failed_battery() {
    assert_eq!(check("switching", "audit --sampler switching --battery quick")["verdict"], "unreachable");
}

#[test]
fn an_exact_analysis() {
    assert_eq!(check("exact", "exact hub-toy --sampler switching --epsilon 0.01")["mixing_steps"], 103);
}

#[test]
fn the_paper() {
    let report = check("paper", "paper");
    let apart: Vec<f64> =
        report["table"].as_array().unwrap().iter().filter_map(|row| row["discrepancy"].as_f64()).collect();
    assert!(apart.len() == 9 && apart.iter().all(|apart| apart.abs() <= 3.0), "{apart:?}");
}

/// Everything in `old` is in `new`, which may have more fields.
fn is_kept(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), _) => old
            .iter()
            .all(|(key, old)| key == "format_version" || new.get(key).is_some_and(|new| is_kept(old, new))),
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_kept(old, new))
        }
        _ => old == new,
    }
}

#[test]
fn reports_of_format_1_open_whole() {
    let saved = files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/format-1"));
    assert!(saved.len() >= 7);
    for (file, content) in saved {
        let opened = fairdraw(&format!("report fixtures/format-1/{file} --json")).json();
        assert!(is_kept(&serde_json::from_str(&content).unwrap(), &opened), "{file}");
        assert_eq!(fairdraw(&format!("report fixtures/format-1/{file}")).code, Some(0), "{file}");
    }
}
