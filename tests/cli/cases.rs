//! Files in the layouts that real tools write, each with its right reading in fixtures/cases/expected.csv.

use std::path::Path;

use serde_json::Value;

use crate::fairdraw;
use crate::files::quoted;

/// What the last column of the table asks for: parts of what `info --nodes --json` prints, or of its refusal.
const ALSO: [(&str, &[&str]); 14] = [
    ("published/A_HP_001.csv", &["skipped the column `Num. of hosts sampled`"]),
    ("published/M_PL_066.csv", &["skipped the column `Number of flowers`"]),
    ("published/Chesapeake.paj", &["dropped 1 loop"]),
    ("sampled-column.csv", &["skipped the column `Num. of hosts sampled`"]),
    ("crosstab-all.csv", &["skipped the column `All`", "skipped the row `All`"]),
    ("matrix-with-na.csv", &["\"format\":\"matrix\"", "`A` with `sp2`, `C` with `sp3`"]),
    ("site-first.csv", &["from `plant` to `pollinator`", "--columns"]),
    ("long-table-zeros.csv", &["dropped 2 rows"]),
    ("two-word-names.edgelist", &["error: ", "names may have spaces"]),
    ("relations.net", &["2 relations are merged"]),
    ("entities.gml", &["\"Müller & Co\"", "\"Zoë\""]),
    ("sides.graphml", &["\"A\",\"number\":0,\"side\":\"row\"", "\"B\",\"number\":1,\"side\":\"row\""]),
    ("yed-labels.graphml", &["\"Alma\"", "\"Boris\""]),
    ("commas.sif", &["\"a,b\"", "\"c,d\"", "\"e,f\""]),
];

/// Checks the published files, or the others, and returns their number.
fn check(folder: &Path, published: bool) -> usize {
    let rows = include_str!("../../fixtures/cases/expected.csv").lines().skip(1);
    let rows: Vec<_> = rows.filter(|row| row.starts_with("published/") == published).collect();
    for row in &rows {
        let fields: Vec<&str> = row.splitn(6, ',').collect();
        let (file, flags) = (fields[0], fields[1].replace("--nodes", ""));
        let run = fairdraw(&format!("info --nodes --json {} {flags}", quoted(&folder.join(file))));
        let found = if run.code == Some(0) { run.json() } else { Value::Null };
        for (key, expected) in ["kind", "nodes", "edges"].iter().zip(&fields[2..]) {
            let value = found[key].to_string();
            assert!(
                expected.is_empty() || value.trim_matches('"') == *expected,
                "{file}: {key} is {value}\n{}",
                run.stderr
            );
        }
        let said = format!("{found}{}", run.stderr);
        for part in ALSO.iter().filter(|(name, _)| *name == file).flat_map(|(_, parts)| *parts) {
            assert!(said.contains(part), "{file} lacks {part}: {said}");
        }
    }
    rows.len()
}

#[test]
fn every_small_case_is_read_right() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/cases");
    assert_eq!(check(&folder, false), folder.read_dir().unwrap().count() - 1);
}

#[test]
#[ignore = "needs the folder of cases"]
fn every_published_case_is_read_right() {
    let folder =
        std::env::var("FAIRDRAW_CASES").expect("FAIRDRAW_CASES names the folder that has published/");
    assert_eq!(check(Path::new(&folder), true), 3);
}

#[test]
fn names_that_a_spreadsheet_would_run_are_guarded() {
    let table = fairdraw("info fixtures/cases/formula-names.csv --nodes").stdout;
    for name in ["=1+1", "@SUM(1)", "-2+3"] {
        assert!(table.contains(&format!("'{name}")), "{table}");
    }
}

#[test]
fn flags_name_columns_by_heading_or_number() {
    let edges = |arguments: &str| {
        fairdraw(&format!("info --json fixtures/cases/{arguments}")).json()["edges"].clone()
    };
    assert_eq!(edges("site-first.csv --columns site,plant"), 2);
    assert_eq!(edges("long-table-zeros.csv --columns 3,2 --zeros keep"), 4);
    assert_eq!(edges("counts-with-corner.csv --skip-columns Bee,3 --skip-rows Aster --transpose"), 3);
}
