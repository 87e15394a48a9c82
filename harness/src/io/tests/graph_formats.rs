//! GEXF, JSON, adjacency lists and LGL, and the sides that attributes give.

use super::*;

pub(super) const GEXF: &str = "<?xml version='1.0'?>\n<gexf><graph defaultedgetype='directed'><nodes>\n\
    <node id='0' label='a'/><node id='1' label='b'><nodes><node id='2' label='c'/></nodes></node></nodes>\n\
    <edges><edge source='0' target='1' weight='2'/><edge source='2' target='0'/></edges></graph></gexf>";
pub(super) const JSON: &str = r#"{"directed": true, "graph": {}, "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}],
    "links": [{"source": "a", "target": "b"}, {"source": "c", "target": "a"}]}"#;
pub(super) const ADJLIST: &str = "#draw.py\n# GMT Mon Jan  1 00:00:00 2024\n# \na b\nb\nc a\n";
pub(super) const LGL: &str = "# a\nb 0.5\n# c\na 2\n";

#[test]
fn every_format_gives_the_same_named_graph() {
    assert_graphs(
        "mutual a>b c>a",
        &[
            GEXF,
            JSON,
            &JSON.replace("links", "edges"),
            r#"{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}],
                "links": [{"source": 0, "target": 1}, {"source": 2, "target": 0}]}"#,
            r#"{"elements": {"edges": [{"data": {"source": "a", "target": "b"}}, {"data": {"source": "c", "target": "a"}}]}}"#,
            ADJLIST,
            "#\n# GMT today\n#\na 1\nb {'weight': 1}\nb 0\nc 1\na {}\n",
            "a: b\nb:\nc: a\n",
            LGL,
        ],
    );
    assert_graphs("mutual 1>2 1>3 1>4 2>3 3>1 3>4", &["1 2 3 4\n2 3\n3 4 1\n"]);
    assert_graphs(
        "undirected a>b a>c",
        &[&GEXF.replace(" defaultedgetype='directed'", ""), &JSON.replace("true", "false")],
    );
}

#[test]
fn comments_of_one_word_do_not_make_lgl() {
    assert_graphs("mutual 1>2 3>4", &["# first\n1 2\n# second\n3 4\n"]);
    assert_eq!(read("# degree\n1\n1\n").degrees().to_string(), "undirected:1,1");
}

#[test]
fn an_attribute_gives_each_node_its_side() {
    let gml = "graph [ node [ id 1 label \"x\" type 1 ] node [ id 2 label \"a\" type 0 ] node [ id 3 label \"b\" type 0 ]\n\
        edge [ source 1 target 2 ] ]";
    let json = r#"{"directed": false, "links": [{"source": "x", "target": "a"}],
        "nodes": [{"id": "x", "bipartite": 1}, {"id": "a", "bipartite": 0}, {"id": "b", "bipartite": 0}]}"#;
    for text in [gml, json] {
        let input = read_with(text, &as_kind(Kind::Bipartite)).unwrap();
        assert_eq!((drawn(&input), input.summary().sides), ("bipartite a>x".into(), Some([2, 1])));
    }
}

#[test]
fn broken_files_are_refused() {
    assert_refused(&[
        (&GEXF.replace("target='0'", "target='7'"), "line 4: an edge names the node `7`"),
        (&GEXF.replace("</graph></gexf>", ""), "cut short"),
        (&JSON[..JSON.len() - 2], "line 2: this is not valid JSON"),
        (&JSON.replace("\"target\": \"b\"", "\"target\": \"z\""), "the node `z`, which is not declared"),
        ("{\"format_version\": 1}", "`nodes` and of `links`"),
        (&format!("{{\"a\": {}", "[".repeat(200)), "recursion limit"),
        (&ADJLIST.replace("c a", "c Ann Lee"), "names may have spaces"),
        ("*Partition p\n*Vertices 1\n1\n", "no `*Network`"),
    ]);
}
