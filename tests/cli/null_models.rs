//! The flags of the null models, and the files that they read and write.

use std::collections::BTreeMap;

use tempfile::TempDir;

use crate::{Run, fairdraw};

const TIES: &str =
    "from,to,weight,kind\na,b,2.5,kin\nb,c,-1,work\nc,d,4,kin\nd,e,-3,work\ne,f,1,kin\nf,a,-2,work\n";

/// Runs a command in which `@` stands for a folder with these files.
fn with_files(files: &[(&str, &str)], arguments: &str) -> Run {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    fairdraw(&arguments.replace('@', &format!("'{}'/", folder.path().display())))
}

#[test]
fn each_model_has_the_number_of_graphs_that_theory_gives() {
    let files = [
        ("m.csv", "x,p,q,r,s\na,1,1,0,0\nb,0,0,1,1\nc,1,0,0,0\nd,0,1,0,0\n"),
        ("s.csv", "row,site\na,N\nb,N\nc,S\nd,S\n"),
        ("turned.csv", "site,,row\nS,,d\nN,,b\nS,,c\nN,,a\n"),
    ];
    let counts = [
        ("--null rows", 6 * 6 * 4 * 4),
        ("--null columns", 6 * 6 * 4 * 4),
        ("--null edges", 8_008),
        ("--strata @s.csv", 6 * 2),
        ("--strata @turned.csv", 6 * 2),
        ("--strata @s.csv --null columns", 16 * 4),
    ];
    for (flags, count) in counts {
        let run = with_files(&files, &format!("count @m.csv {flags}"));
        assert_eq!(run.stdout.trim().replace(',', ""), count.to_string(), "{flags}: {}", run.stderr);
    }
}

#[test]
fn weights_are_written_back_and_each_node_keeps_its_signs() {
    let run = with_files(
        &[("t.csv", TIES)],
        "sample @t.csv --kind undirected --types sign --weights shuffle --samples 20 --seed 1",
    );
    let lines: Vec<serde_json::Value> = run.stdout.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(lines.len(), 20, "{}", run.stderr);
    assert!(lines.iter().any(|line| line["edges"] != lines[0]["edges"]));
    for line in lines {
        let mut weights: Vec<f64> = serde_json::from_value(line["edge_weights"].clone()).unwrap();
        let edges: Vec<[u32; 2]> = serde_json::from_value(line["edges"].clone()).unwrap();
        let mut degrees = BTreeMap::new();
        for (edge, weight) in edges.iter().zip(&weights) {
            edge.iter().for_each(|node| *degrees.entry((node, *weight > 0.0)).or_insert(0) += 1);
        }
        assert!(degrees.len() == 12 && degrees.values().all(|&degree| degree == 1));
        weights.sort_by(f64::total_cmp);
        assert_eq!(weights, [-3.0, -2.0, -1.0, 1.0, 2.5, 4.0]);
    }
}

/// Two matchings of six nodes that share no edge: 15 × 8.
#[test]
fn types_come_from_signs_or_a_column_and_survive_each_format() {
    for types in ["sign", "kind"] {
        let run = with_files(&[("t.csv", TIES)], &format!("count @t.csv --kind undirected --types {types}"));
        assert_eq!(run.stdout.trim(), "120", "{}", run.stderr);
    }
    for (format, name) in [("edges", "s.txt"), ("matrix", "s.csv"), ("csv", "s.csv")] {
        let flags = "--kind undirected --types sign";
        let drawn = with_files(
            &[("t.csv", TIES)],
            &format!("sample @t.csv {flags} --weights shuffle --format {format}"),
        );
        let again = with_files(&[(name, &drawn.stdout)], &format!("count @{name} {flags}"));
        assert_eq!(again.stdout.trim(), "120", "{format}: {}{}", drawn.stderr, again.stderr);
    }
}

#[test]
fn a_network_in_parts_is_offered_its_largest() {
    let files = [("n.txt", "a b\nb c\nc d\nd a\na c\nd e\nx y\n")];
    let command = "motifs @n.txt --kind undirected --connected --statistic small-world --samples 50";
    let refused = with_files(&files, command);
    assert!(
        refused.code == Some(2) && refused.stderr.contains("2 parts. --largest-part"),
        "{}",
        refused.stderr
    );
    let run = with_files(&files, &format!("{command} --largest-part"));
    assert!(
        run.stderr.contains("5 of the 7 nodes") && run.says("every connected graph that keeps"),
        "{}",
        run.stdout
    );
}

#[test]
fn bad_strata_are_refused_with_the_cause() {
    let faults = [
        ("a,1\nb,1\nc,1\nd,2\ne,2\n", "`f`"),
        ("a,1\nb,1\nc,1\nd,2\ne,2\nf,2\na,2\n", "line 7"),
        ("1\n2\n", "6 nodes"),
        ("a,x\nb,x\nc,X\nd,y\ne,y\nf,y\n", "nearly the same"),
    ];
    for (strata, cause) in faults {
        let run = with_files(&[("t.csv", TIES), ("s.csv", strata)], "count @t.csv --strata @s.csv");
        assert!(
            run.code == Some(2) && run.stderr.contains("s.csv") && run.stderr.contains(cause),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn stored_samples_are_audited_under_the_same_model() {
    let flags = "@t.csv --kind undirected --types sign";
    let drawn = with_files(&[("t.csv", TIES)], &format!("sample {flags} --samples 3000 --seed 1")).stdout;
    let audit = |lines: &str| {
        with_files(
            &[("t.csv", TIES), ("s.jsonl", lines)],
            &format!("audit {flags} --from @s.jsonl --alpha 0.00001"),
        )
    };
    assert_eq!(audit(&drawn).code, Some(0), "{}", audit(&drawn).stdout);
    assert!(audit(&drawn.replace("-1", "1")).says("INVALID"));
}

#[test]
fn a_weight_that_is_no_number_is_refused_with_its_line() {
    let run = with_files(&[("t.csv", &TIES.replace("-3", "(3)"))], "sample @t.csv --weights shuffle");
    assert!(run.stderr.contains("line 5: expected a weight, found `(3)`"), "{}", run.stderr);
}
