use super::*;

#[track_caller]
fn assert_degrees(spec: &str, texts: &[&str]) {
    for text in texts {
        assert_eq!(read(text).degrees().to_string(), spec, "{text:?}");
    }
}

#[test]
fn each_header_gives_its_kind() {
    assert_degrees(
        "undirected:2,1,1",
        &[
            "degree\n2\n1\n1\n",
            "2\n1\n1\n",
            "Degree table\n\nDEGREE\n2\n1.0\n1\n",
            "degree,\n2,\n1,\n1,\n",
            "count;degree\n1;2\n0;9\n2;1\n",
            "node,degree,remark\na,2,x\nb,1,y\nc,1,z\nTotal,4,\n",
            "\"degree\"\n\"a\" 2\n\"b\" 1\n\"c\" 1\n",
        ],
    );
    assert_degrees(
        "directed:1,0/0,1",
        &["out,in\n1,0\n0,1\n", "In-Degree\tOut Degree\n0\t1\n1\t0", "# out in\n1 0\n0 1\n"],
    );
    assert_degrees("mutual:0,0/0,0/1,1", &["out,in,mutual,count\n0,0,1,2\n"]);
    assert_degrees(
        "bipartite:2/1,1",
        &[
            "side,degree\ncolumn,1\nROW,2\ncolumn,1\n",
            "side,degree\nbird,2\nisle,1\nisle,1\n",
            "side,degree\n1,1\n0,2\n1,1",
        ],
    );
}

#[test]
fn names_follow_their_nodes() {
    let input = read("node,side,degree\nx,column,1\na,row,2\ny,column,1\n");
    assert_eq!([0, 1, 2].map(|node| input.name(node)), ["a", "x", "y"]);
    assert_eq!(read("node,degree\na,1\na,1\n").name(1), "1");
}

#[test]
fn degrees_with_no_graph_are_read_but_give_no_space() {
    let input = read("degree\n3\n1\n1\n");
    assert_eq!(input.summary().graphical, Some(false));
    assert!(matches!(input.space(), Err(Error::NotGraphical(_))));
}

#[test]
fn wrong_tables_are_refused() {
    assert_refused(&[
        ("degree\n1\n-1\n", "line 3: expected a degree"),
        ("degree\n1\n1.5\n", "line 3: expected a degree"),
        ("out,in\n1,1\n1\n", "line 3: expected a degree"),
        ("degree,count\n1,1.000\n", "line 2: expected a count"),
        ("degree,count\n1,99999999999\n", "at most 20000000 nodes"),
        ("out,count\n1,2\n", "expected a header"),
        ("out,in\n", "no nodes"),
        ("out,in\n1,1\n#DIV/0!,1\n", "line 3: expected a degree"),
        ("side,degree\na,1\nb,1\nc,1\n", "line 4: expected one of two sides"),
    ]);
}

#[test]
fn kinds_convert_only_where_the_degrees_settle_it() {
    let convert = |spec, kind| crate::io::read(spec, &as_kind(kind)).map(|input| input.degrees().to_string());
    assert_eq!(convert("mutual:1,0,0/0,0,1/1,1,0", Kind::Directed).unwrap(), "directed:2,1,0/1x3");
    assert_eq!(convert("mutual:1,0,0/0,0,1/1,1,0", Kind::Undirected).unwrap(), "undirected:2,1,1");
    assert_eq!(convert("bipartite:2/1,1", Kind::Directed).unwrap(), "directed:2,0,0/0,1,1");
    assert_eq!(convert("directed:1,0/0,1", Kind::Bipartite).unwrap(), "bipartite:1,0/0,1");
    assert!(convert("hub-toy", Kind::Mutual).unwrap_err().to_string().contains("which pairs are two-way"));
    assert!(convert("undirected:1,1", Kind::Bipartite).unwrap_err().to_string().contains("which side"));
    assert_eq!(
        crate::io::read("hub-toy", &as_kind(Kind::Directed)).unwrap().space().unwrap().to_string(),
        "hub-toy"
    );
}
