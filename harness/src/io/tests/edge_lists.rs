use super::*;

#[test]
fn every_layout_of_named_edges_gives_the_same_graph() {
    assert_graphs(
        "mutual a>b b>c c>a",
        &[
            "a b\nb c\nc a\n",
            "  a \t b  \n\n   \nb\t c\nc\ta",
            "a,b\nb,c\n,\nc,a\n",
            "a,b,1\nb,c,1\nc,a,1\nTotal,,3\n",
            "a, b, 1\nb, c, 2\nc, a, 3\n",
            "a;b;0,5\nb;c;1,5\nc;a;2,5\n",
            "a b 0,5\nb c 1,5\nc a 2,5\n",
            "a|b\nb|c\nc|a\n",
            "\"a\" , \"b\"\n'b','c'\n\"c\",a,\"two\nlines\"\n",
            "a b {'weight': 1, 'x': 2}\nb c {}\nc a {'weight': 3, 'x': 2}\n",
            "# comment\na b # first\nb c\n% comment\nc a\n",
            "```csv\nSOURCE,Target\na,b\nb,c\nc,a\n```\n",
            "My network, 2020\n\nFrom;To\na;b\nb;c\nc;a\n",
            "Links from here to there\nsource target\na b\nb c\nc a\n",
            "My own network\n\na b\nb c\nc a\n",
            "sep=;\nweight;Target Node;Source Node\n1;b;a\n1;c;b\n1;a;c\n",
            ",from,to\n0,a,b\n1,b,c\n2,c,a\n",
            "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n\"3\" \"c\" \"a\"\n",
            "protein1 protein2\na b\nb c\nc a\n",
            "Gene A\tGene B\na\tb\nb\tc\nc\ta\n",
            "who,whom,strength\na,b,1\nb,c,1\nc,a,4\n",
            "from,to\na,b\n\u{FEFF}from,to\nb,c\nc,a\n",
        ],
    );
}

#[test]
fn numbered_nodes_keep_their_order() {
    assert_graphs(
        "mutual 2>10 7>2 10>7",
        &[
            "10 7\n7 2\n2 10\n",
            "10 7 1\n7 2 1\n2 10 1\n",
            "i j\n10 7\n7 2\n2 10\n",
            "A title\nx y\n10 7\n7 2\n2 10\n",
            "A longer title\n10 7\n7 2\n2 10\n",
            "10 7\t5\n7 2\t5\n2\t10\t5\n",
            "10,7\n7.0,2\n2.0,1e1\n",
            ",u,v\n0,10,7\n1,7,2\n2,2,10\n",
        ],
    );
    assert_graphs("mutual 7>007", &["7 007\n"]);
}

#[test]
fn names_that_look_like_headings_are_nodes_if_they_come_again() {
    assert_graphs("mutual source>target target>sink", &["source target\ntarget sink\n"]);
    assert_graphs("mutual node1>node2 node3>node4", &["node1 node2\nnode3 node4\n"]);
    assert_graphs(
        "mutual New York>'s-Gravenhage",
        &["New York,'s-Gravenhage\n", "\"New York\" 's-Gravenhage"],
    );
}

#[test]
fn what_is_assumed_and_dropped_is_counted_and_said() {
    let input = read("a b 1\na b 2\nb a 3\nc c 1\nc c 1\n#c a 1\na c 0\n");
    let summary = input.summary();
    assert_eq!((summary.edges_listed, summary.edges, summary.mutual_pairs), (Some(5), 2, Some(1)));
    assert_eq!((summary.loops_dropped, summary.repeats_dropped), (2, 1));
    assert_eq!((summary.nodes, summary.isolated_nodes), (3, 1));
    for part in ["read as directed", "no header", "weights", "2 loops", "1 repeated", "with 0", "on line 6"] {
        assert_noted(&input, part);
    }
}

#[test]
fn likely_slips_are_pointed_out() {
    assert_noted(&read("Ann Bo\nBo ann\n"), "`Ann` and `ann`");
    assert_noted(&read("1,2\n2,3\n3,about 4\n"), "`about 4` on line 3");
    assert_noted(&read("3 2\n0 1\n1 2\n"), "--skip-lines 1");
    assert_graphs("mutual Zoë>Bo Bo>Zoë", &["Zoë Bo\nBo Zoe\u{308}\n"]);
}

#[test]
fn the_kind_decides_what_a_pair_means() {
    let with = |kind| read_with("1 2\n2 1\n2 2\n", &as_kind(kind)).unwrap();
    assert_eq!(with(Kind::Mutual).degrees().to_string(), "mutual:0,0/0,0/1,1");
    assert_eq!(with(Kind::Directed).degrees().to_string(), "directed:1,1/1,1");
    assert_eq!(with(Kind::Undirected).degrees().to_string(), "undirected:1,1");
    assert_eq!(with(Kind::Undirected).summary().repeats_dropped, 1);
    assert_eq!(with(Kind::Bipartite).degrees().to_string(), "bipartite:1,2/1,2");
    assert_eq!(drawn_with("a b\n", |options| options.reverse = true), "mutual b>a");
}

#[test]
fn a_stated_direction_is_followed() {
    assert_graphs(
        "undirected 1>2",
        &["# Undirected graph: x\n2 1\n", "% sym unweighted\n2 1\n", "Source,Target,Type\n2,1,Undirected\n"],
    );
    assert_graphs("bipartite 1>1 1>2", &["% bip\n1 1\n1 2\n", "% 2 1 2\n1 1\n1 2\n"]);
    assert_graphs("mutual a>b b>a b>c", &["Source,Target,Type\na,b,Undirected\nb,c,Directed\n"]);
    assert_noted(&read("# Nodes: 2 Edges: 5\n1 2\n"), "declares 5 edges");
    let merged = read_with("% bip\n1 1\n", &as_kind(Kind::Undirected)).unwrap();
    assert_eq!(drawn(&merged), "undirected row_1>column_1");
}

#[test]
fn doubtful_files_are_refused_with_the_line_and_the_flag() {
    assert_refused(&[
        ("", "empty"),
        ("source,target\n", "--header no"),
        ("a b\nc\nd e\n", "line 2: expected two nodes"),
        ("a,b\n\"c,d\ne,\"f\"\n", "line 2: the quote"),
        ("1,2\n2,NA\n3,1\n", "line 2: expected a node's number"),
        ("Food web\n\na b\nb c\n", "--skip-lines 1"),
        ("Boston Denver\nNew York Boston\nDenver Austin\n", "line 2: rows have different"),
        ("[[0, 1], [1, 2]]", "JSON"),
        ("c x\np edge 2 1\ne 1 2\n", "DIMACS"),
        ("1 2 7 8\n2 3\n2 4 9\n", "adjacency list"),
        ("digraph G {\na -> b\n}", "DOT"),
    ]);
    assert_eq!(drawn_with("Food web\n\na b\nb c\n", |options| options.skip_lines = 1), "mutual a>b b>c");
}
