//! `motifs --statistic` and `motifs --list`.

use std::fs;

use crate::fairdraw;
use crate::files::{file, quoted};

/// One bi-fan, whose names need care, and a path.
const NETWORK: &str = "from,to\n\"Cy, Jr.\",=x\n\"Cy, Jr.\",<y>\nBo,=x\nBo,<y>\n<y>,p\np,q\nq,r\nr,s\n";

#[test]
fn the_nodes_of_a_motif_are_listed_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let network = file(folder.path(), "network.csv", NETWORK);
    for name in ["bi-fan", "ID204"] {
        let listed = fairdraw(&format!("motifs {network} --list {name}")).stdout;
        let line = listed.strip_prefix("a,b,c,d\n").unwrap().trim_end();
        let (sources, targets) = line.split_at("Bo,\"Cy, Jr.\",".len());
        assert!(["Bo,\"Cy, Jr.\",", "\"Cy, Jr.\",Bo,"].contains(&sources), "{listed}");
        assert!(["'=x,<y>", "<y>,'=x"].contains(&targets), "{listed}");
    }
    assert_eq!(fairdraw(&format!("motifs {network} --list feed-forward-loop")).stdout, "a,b,c\n");
    for (arguments, cause) in [
        (format!("{network} --list square"), "choose from 021D"),
        ("hub-toy --list bi-fan".into(), "only degrees"),
        (format!("{network} --statistic nodf"), "not defined for mutual networks"),
        ("undirected:2x6 --statistic assortativity".into(), "same degree"),
        (format!("{network} --statistic four-node --max-hours 1e-9"), "hours of processor time"),
    ] {
        let run = fairdraw(&format!("motifs {arguments}"));
        assert!(run.code == Some(2) && run.stderr.contains(cause), "{arguments}: {}", run.stderr);
    }
}

#[test]
fn several_statistics_share_their_graphs_and_their_report() {
    let folder = tempfile::tempdir().unwrap();
    let network = file(folder.path(), "network.csv", NETWORK);
    let run = |more: &str| fairdraw(&format!("motifs {network} --samples 50 --statistic {more}"));
    let names = ["triads", "four-node", "transitivity", "assortativity", "rich-club"];
    let text = run(&format!("{},TRIADS --out {}", names.join(","), quoted(folder.path()))).stdout;
    let saved = quoted(&folder.path().join("motifs.json"));
    assert_eq!(fairdraw(&format!("report {saved}")).stdout, text);
    let alone = names.map(|name| run(&format!("{name} --json")).json()["motifs"].as_array().unwrap().clone());
    let together = fairdraw(&format!("report {saved} --json")).json()["motifs"].as_array().unwrap().clone();
    assert_eq!(together.len(), alone.concat().len());
    // Only the adjusted p depends on what else was measured, and more values can only raise it.
    for (mut together, mut alone) in together.into_iter().zip(alone.concat()) {
        let adjusted =
            [&mut together, &mut alone].map(|result| result["p_adjusted"].take().as_f64().unwrap());
        assert!(together == alone && adjusted[0] >= adjusted[1], "{together} {alone} {adjusted:?}");
    }
    for (figure, label) in [("shapes-2", "bi-fan"), ("null-profile-2", "bi-fan"), ("rich-club-5", "95%")] {
        assert!(
            fs::read_to_string(folder.path().join(format!("motifs-{figure}.svg"))).unwrap().contains(label)
        );
    }
}
