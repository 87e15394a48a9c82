use super::*;
use crate::io::Caveat;

const WEB: &str = "bipartite a>x a>y b>y c>x c>z";

fn warns(text: &str) -> bool {
    read(text).notes().iter().any(|note| Caveat::of(note) == Some(Caveat::Warning))
}

#[test]
fn counts_margins_and_effort_give_the_same_web() {
    assert_graphs(
        WEB,
        &[
            "Art,x,y,z\na,4,1,0\nb,0,3,0\nc,1,0,5\n",
            "Plants,Visitors,,\nArt,x,y,z\na,4,1,0\nb,0,3,0\nc,1,0,5\n",
            ",x,y,z\na,4,1,0\nb,0,3,0\nc,1,0,5\nTotal,5,,5\n",
            "#OTU ID\tx\ty\tz\na\t4\t1\t0\nb\t0\t3\t0\nc\t1\t0\t5\n",
            ",No. of nests checked,x,y,z\na,40,4,1,0\nb,ca. 9,0,3,0\nc,7,1,0,5\n",
            ",x,y,z\nAbundance,9,8,7\na,4,1,0\nb,0,3,0\nc,1,0,5\n",
            ",Row sums,x,y,z\na,5,4,1,0\nb,3,0,3,0\nc,6,1,0,5\n",
            ",x,y,z,Richness\na,4,1,0,2\nb,0,3,0,1\nc,1,0,5,2\n",
            ",x,y,z,Gesamt\na,4,1,0,5\nb,0,3,0,3\nc,1,0,5,6\nGesamt,5,4,5,14\n",
        ],
    );
    assert_graphs("bipartite a>x a>All b>x", &[",x,All\na,1,1\nb,1,0\n"]);
    assert_graphs(
        "bipartite a>2001 a>2002 b>2002",
        &["site,2001,2002\na,4,1\nb,0,3\n", ",2001,2002\na,4,1\nb,0,3\n"],
    );
}

#[test]
fn what_is_suspect_is_kept_and_pointed_out() {
    let effort = ",Fallen,x,y,z\na,40,4,1,0\nb,12,0,3,0\nc,9,1,0,5\n";
    assert_noted(&read(effort), "the column `Fallen` may not be a node");
    assert!(warns(",x,y,z,Summe\na,4,1,0,5\nb,0,3,0,3\nc,1,0,5,6\n"));
    assert!(!warns(",x,y,z\na,4,1,0\nb,2,3,0\nc,1,0,5\n"));
    for skipped in ["Fallen", "2"] {
        assert_eq!(drawn_with(effort, |options| options.skip_columns = strings(skipped)), WEB);
    }
    let by_r = "Fallen x y z\na 40 4 1 0\nb 12 0 3 0\nc 9 1 0 5\n";
    assert_eq!(drawn_with(by_r, |options| options.skip_columns = strings("Fallen")), WEB);
    let row = ",x,y,z\nHeight,low,high,low\na,4,1,0\nb,0,3,0\nc,1,0,5\n";
    assert_eq!(drawn_with(row, |options| options.skip_rows = strings("Height")), WEB);
    assert_eq!(drawn_with(",x,Total\na,1,1\n", |options| options.keep_all = true), "bipartite a>x a>Total");
}

#[test]
fn unknown_cells_are_named_and_kept() {
    let input = read("site,x,y,z\na,2,NA,0\nb,0,1,1\n");
    assert_eq!(drawn(&input), "bipartite a>x b>y b>z");
    assert_eq!((input.missing(), input.counts()), (&[(0, 3)][..], &[((0, 2), 2.0)][..]));
    assert_noted(&input, "`a` with `y`");
    assert!(!warns(",a,b\na,NA,1\nb,1,NA\n"));
}

#[test]
fn transposing_gives_what_the_transposed_file_does() {
    let transposed = |text| drawn_with(text, |options| options.transpose = true);
    assert_eq!(transposed(",a,b,c\nx,1,0,1\ny,1,1,0\nz,0,0,1\n"), WEB);
    assert_eq!(transposed(",a,b\na,0,1\nb,0,0\n"), "mutual b>a");
    let options = ReadOptions { transpose: true, ..ReadOptions::default() };
    let degrees = read_with("node,side,degree\na,row,2\nx,column,1\ny,column,1\n", &options).unwrap();
    assert_eq!((degrees.degrees().to_string(), degrees.name(2)), ("bipartite:1,1/2".into(), "a".into()));
}

#[test]
fn one_filled_triangle_looks_undirected() {
    assert!(warns("0 1 1 1\n0 0 1 1\n0 0 0 1\n0 0 0 0\n"));
    assert!(!warns("0 1 1 1\n0 0 1 1\n0 0 0 1\n1 0 0 0\n"));
}
