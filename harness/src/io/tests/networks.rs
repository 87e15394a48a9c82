use super::*;

pub(super) const GML: &str = "Creator \"x\" # comment\ngraph [ edge [ source 3 target 1 value 2 ] directed 1\n\
    node [ id 1 label \"a\" graphics [ id 9 ] ] node [ id 2 label \"&#98;\" ] node [ id 3 label \"c\" ]\n\
    edge [ source 1 target 2 ] ]\n";
pub(super) const GRAPHML: &str = "<?xml version='1.0'?>\n<graphml><key id='k' for='node' attr.name='name'/>\n\
    <graph edgedefault='directed'><edge source='3' target='1'/><node id='1'><data key='k'>a</data></node>\n\
    <node id='2'><data key='k'>&#98;</data></node><node id='3'><data key='k'><![CDATA[c]]></data></node>\n\
    <edge source='1' target='2'/></graph></graphml>";
pub(super) const PAJEK: &str =
    "*Network x\n*Vertices 3\n1 \"a\" 0.1 0.2\n2 b\n3 \"c\"\n*Arcs\n1 2 4\n3 1\n*Edges\n";
pub(super) const MATRIX: &str = ",a,b,c\na,0,1,0\nb,0,0,0\nc,2.5,0,0\n";
pub(super) const MTX: &str =
    "%%MatrixMarket matrix coordinate real general\n% x\n3 3 3\n1 2 0.5\n2 3 0\n3 1 -1\n";
pub(super) const SIF: &str = "a pp b\nc pd a\n";

#[test]
fn every_format_gives_the_same_named_graph() {
    assert_graphs(
        "mutual a>b c>a",
        &[
            GML,
            GRAPHML,
            PAJEK,
            "*vertices 3\n1 a\n2 b\n3 c\n*arcslist\n1 2\n3 1\n*Partition p\n*Vertices 3\n",
            "*Vertices 3\n1 a\n2 b\n3 c\n*Matrix\n0 1 0\n0 0 0\n1 0 0\n",
            SIF,
            MATRIX,
            "My matrix\n\nname;c;a;b\na;0;0;1\nb;0;0;0\nc;0;0,5;0\n",
            "Title,,,\n,,,\n,a,b,c\na,,1,\nb,,,\nc,1,,\n",
            "a b c\na 0 1 0\nb 0 0 0\nc 1 0 0\n",
            "a,b,c\n0,1,0\n0,0,0\n1,0,0\n",
            "a,0,1,0\nb,0,0,0\nc,1,0,0\n",
            ",a,b,c,Total\na,0,1,0,1\nb,0,0,0,0\nc,1,0,0,1\nTotal,1,1,0,2\n",
        ],
    );
}

#[test]
fn unlabelled_nodes_are_numbered_from_one() {
    assert_graphs(
        "mutual 1>2 3>1",
        &[
            MTX,
            "%%MatrixMarket matrix array integer general\n3 3\n0\n0\n1\n1\n0\n0\n0\n0\n0\n",
            "*Vertices 3\n1 same\n2 same\n*Arcs\n1 2\n3 1\n",
            "0 1 0\n0 0 0\n1 0 0\n",
            ",X1,X2,X3\n1,0,1,0\n2,0,0,0\n3,1,0,0\n",
            ",1,2,3\n1,0,1,0\n2,0,0,0\n3,1,0,0\n",
        ],
    );
}

#[test]
fn undirected_forms() {
    assert_graphs(
        "undirected 1>2 1>3",
        &[
            "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 1\n",
            "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n1\n0\n",
            "*Vertices 3\n*Edgeslist\n1 2 3\n",
            "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 2 target 1 ] edge [ source 1 target 3 ] ]",
            "0,1,1\n1,0,0\n1,0,0\n",
        ],
    );
    assert_graphs("mutual 1>2 2>1 2>3", &["*Vertices 3\n*Edges\n1 2\n*Arcs\n2 3\n"]);
}

#[test]
fn bipartite_forms() {
    assert_graphs(
        "bipartite a>x a>y b>y",
        &[
            ",x,y\na,1,1\nb,0,1\n",
            "bird,x,y\na,1,1\nb,0,1\n",
            "*Vertices 4 2\n1 a\n2 b\n3 x\n4 y\n*Edges\n1 3\n4 1\n2 4\n",
        ],
    );
    assert_graphs(
        "bipartite 1>3 2>1",
        &["0 0 1\n1 0 0\n", "%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 3\n2 1\n"],
    );
    let two_sides =
        |edges: &str| read_with(format!("*Vertices 6\n*Edges\n{edges}"), &as_kind(Kind::Bipartite));
    assert_eq!(drawn(&two_sides("1 2\n2 3\n").unwrap()), "bipartite 1>2 3>2");
    assert!(two_sides("1 2\n2 3\n3 1\n").unwrap_err().to_string().contains("odd length"));
    assert!(two_sides("1 2\n2 3\n4 5\n").unwrap_err().to_string().contains("ambiguous"));
}

#[test]
fn declared_nodes_without_edges_are_kept() {
    let summary = read("a pp b c\nd\n").summary();
    assert_eq!((summary.nodes, summary.nodes_on_listed_edges, summary.isolated_nodes), (4, Some(3), 1));
}

#[test]
fn broken_files_are_refused_with_their_line() {
    assert_refused(&[
        (&GML[..GML.len() - 3], "cut short"),
        (&GML.replace("target 2", "target 7"), "line 4: an edge names the node `7`"),
        (&GML.replace("id 2", "id 1"), "line 3: the node `1` is declared twice"),
        (&GML.repeat(2), "second graph"),
        (&GRAPHML.replace("</graph></graphml>", ""), "cut short"),
        (&GRAPHML.replace("target='2'", ""), "line 5: an edge needs"),
        ("<?xml version='1.0'?><svg/>", "`svg`"),
        (&PAJEK.replace("3 1", "4 1"), "line 8: expected a node from 1 to 3"),
        (&MTX.replace("3 3 3", "3 3 4"), "declares 4 entries but has 3"),
        (&MATRIX.replace("2.5", "many"), "line 4: expected a number"),
        (&MATRIX.replace("b,0,0,0", "b,0,0"), "line 3: expected a matrix row of 3"),
        ("d,c,b,a,\n0,0,1,0,a\n0,0,0,0,b\n0,0,0,1,c\n0,0,0,0,d\n", "line 2: expected a matrix row"),
        (&MATRIX.replace("\nc", "\nd"), "--kind bipartite"),
    ]);
}

#[test]
fn limits_hold() {
    assert_refused(&[
        (&format!("graph [ {}", "a [ ".repeat(200)), "at most 100 deep"),
        (&format!("<graphml>{}", "<a>".repeat(200)), "at most 100 deep"),
        ("*Vertices 19000000\n", "a file of this size"),
        ("%%MatrixMarket matrix array real general\n99999999999 99999999999\n", "at most 20000000 nodes"),
        (&format!("a {}\n", "b".repeat(4 << 20)), "at most 4 MiB"),
    ]);
}
