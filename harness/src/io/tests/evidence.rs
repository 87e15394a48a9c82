//! A reading of a table is taken only where it clearly fits best.

use super::*;

const RING: &str = "mutual Ann>Bo Bo>Cy Cy>Ann";

#[test]
fn the_ends_are_found_after_numbers_and_identifiers() {
    assert_graphs(
        RING,
        &[
            "1,Ann,Bo\n2,Bo,Cy\n3,Cy,Ann\n",
            "e7\tAnn\tBo\ne2\tBo\tCy\ne9\tCy\tAnn\n",
            "Zeile;wer;wen\n1;Ann;Bo\n2;Bo;Cy\n3;Cy;Ann\n",
            "2020-01-05,Ann,Bo\n2020-01-05,Bo,Cy\n2020-02-01,Cy,Ann\n",
            ",0,1\n0,Ann,Bo\n1,Bo,Cy\n2,Cy,Ann\n",
            "0,1\nAnn,Bo\nBo,Cy\nCy,Ann\n",
            "X1 X2\nAnn Bo\nBo Cy\nCy Ann\n",
            "\"V1\" \"V2\"\n\"9\" \"Ann\" \"Bo\"\n\"4\" \"Bo\" \"Cy\"\n\"5\" \"Cy\" \"Ann\"\n",
            "node1,interaction,node2\nAnn,pp,Bo\nBo,pp,Cy\nCy,pp,Ann\n",
            "Ann pp Bo 0.5\nBo pp Cy 0.1\nCy pp Ann 0.2\n",
            "SUID,interaction,name\n7,pp,Ann (pp) Bo\n8,pp,Bo (pp) Cy\n9,pd,Cy (pd) Ann\n",
            "TF,target,source\nAnn,Bo,db1\nBo,Cy,db2\nCy,Ann,db1\n",
            "1)regulatorId\t2)regulatorName\t3)RegulatorGeneName\t4)regulatedId\t5)regulatedName\n\
             T1\tANN\tAnn\tG2\tBo\nT2\tBO\tBo\tG3\tCy\nT3\tCY\tCy\tG1\tAnn\n",
        ],
    );
    assert_graphs("mutual 5>6 5>7 7>6", &[",a,b\n0,5,6\n1,5,7\n2,7,6\n", "id,u,v\n1,5,6\n2,5,7\n3,7,6\n"]);
}

#[test]
fn further_columns_leave_the_first_two_as_the_ends() {
    assert_graphs(
        "mutual Aster>Bee Aster>Fly Briar>Bee",
        &[
            "plant,pollinator,site\nAster,Bee,North\nAster,Fly,North\nBriar,Bee,South\n",
            "Aster,Bee,seen,1\nAster,Fly,heard,4\nBriar,Bee,seen,2\n",
        ],
    );
    assert_graphs("mutual 1>2 2>3 3>4 4>1", &["1 2 3\n2 3 3\n3 4 1\n4 1 2\n"]);
    assert_graphs("mutual g1>g2 g1>g3 g1>g4", &["g1,g2,pm42\ng1,g3,pm979\ng1,g4,pm236\n"]);
}

#[test]
fn a_doubt_is_refused_with_the_rows_and_each_flag() {
    let sites = "Ort,Art,Gast\nN,Aster,Bee\nN,Aster,Fly\nN,Briar,Bee\nS,Aster,Moth\nS,Cress,Fly\n";
    let headed = format!("Pflanze,Gast\n{}", "a,x\na,y\nb,x\nb,z\nc,y\nc,z\nd,x\nd,y\n");
    assert_refused(&[
        (sites, "N    Aster  Fly"),
        (sites, "--columns 1,2"),
        (sites, "--columns 2,3"),
        (&headed, "--header yes"),
        ("0,0,1\n1,0,2\n2,1,2\n3,2,3\n4,3,0\n", "--columns 2,3"),
        ("e1 5 7 1\ne2 5 8 3\ne3 6 5 2\ne4 7 6 1\ne5 7 8 4\ne6 8 6 2\n", "--columns 2,3"),
        ("N g1 g2 up\nN g1 g3 down\nS g1 g4 up\nS g1 g5 up\n", "--columns 2,3"),
        ("0 3\n1 3\n2 2\n3 2\n", "--input-format degrees"),
        ("1 2 3\n2 3 4\n3 4 1\n4 1 2\n", "--input-format adjlist"),
        ("species,family,a,b,c\nAda,F1,1,0,0\nBo,F1,0,2,0\nCy,F2,0,1,1\n", "--skip-columns 2"),
        ("Ann Lee Bo Ray\nBo Ray Cy Fox\n", "names may have spaces"),
        ("plant,x,y,z,remark\na,1,0,0,seen\nb,0,2,1,seen\n", "--skip-columns 5"),
        ("(0, 0) (0, 1) {}\n", "names may have spaces"),
    ]);
    let chosen = |columns| drawn_with(sites, |options| options.columns = strings(columns));
    assert_eq!(chosen("art,Gast"), "mutual Aster>Bee Aster>Fly Aster>Moth Briar>Bee Cress>Fly");
    assert!(
        chosen("Art,Wirt")
            .contains("`Wirt`, which is no column; expected a number from 1 to 3, or one of `Ort`")
    );
    assert!(chosen("2,2").contains("two different columns"));
}

#[test]
fn columns_keep_their_numbers_when_others_are_skipped() {
    let text = "id,note,wer,wen\n1,x,Bo,Ann\n2,y,Cy,Bo\n3,z,Ann,Cy\n";
    let both = |options: &mut ReadOptions| {
        (options.skip_columns, options.columns) = (strings("note"), strings("4,3"))
    };
    assert_eq!(drawn_with(text, both), RING);
    assert!(
        drawn_with("*Vertices 2\n", |options| options.columns = strings("1,2")).contains("read as pajek")
    );
}

#[test]
fn degrees_need_no_heading_where_nothing_else_fits() {
    for text in [
        ",0\na,3\nb,3\nc,2\nd,2\n",
        "\"x\"\n\"a\" 3\n\"b\" 3\n\"c\" 2\n\"d\" 2\n",
        "3,3,2,2\n",
        "k\n3\n3\n2\n2\n",
    ] {
        assert_eq!(read(text).degrees().to_string(), "undirected:3,3,2,2", "{text:?}");
    }
    let options =
        ReadOptions { format: Some("degrees".into()), columns: strings("2,3"), ..Default::default() };
    assert_eq!(read_with("a 1 0\nb 0 1\n", &options).unwrap().degrees().to_string(), "directed:1,0/0,1");
}

#[test]
fn a_count_of_zero_is_no_edge_but_a_time_of_zero_is() {
    assert_graphs("mutual a>b c>a", &["from,to,n\na,b,2\nb,c,0\nc,a,1\n", "a b 2\nb c 0.0\nc a 1\n"]);
    assert_graphs(
        "mutual a>b b>c c>a",
        &[
            "from,to,inhibits\na,b,0\nb,c,1\nc,a,0\n",
            "from,to,weight\na,b,NA\nb,c,1\nc,a,2\n",
            "a b 0 0 900\nb c 45 0 800\nc a 0 0 700\n",
            "from,to,key\na,b,1\nb,c,0\nc,a,0\n",
            "a b 0\nb c 20\nc a 40\n",
            "a b {'weight': 0}\nb c {}\nc a {}\n",
        ],
    );
    assert_eq!(drawn_with("a b 2\nb c 0\n", |options| options.drop_zeros = Some(false)), "mutual a>b b>c");
    // A long table keeps the empty row that its matrix has.
    let long = read_with("u,v,count\na,x,1\nb,x,0\na,y,NA\nb,y,0\n", &as_kind(Kind::Bipartite)).unwrap();
    assert_eq!((long.degrees().to_string().as_str(), long.missing()), ("bipartite:1,0/1,0", &[(0, 3)][..]));
    assert_noted(&long, "dropped 2 rows");
}

#[test]
fn a_name_may_start_like_a_comment() {
    assert_graphs("mutual a>#b #b>c", &["from,to\na,#b\n#b,c\n", "# a remark\na #b {}\n#b c {}\n"]);
    assert_graphs("mutual a>b b>c", &["a,b\n#a,c\nb,c\n", "#from to\na b\n#more below\nb c\n"]);
    assert_refused(&[("a,b\n#z,a\nb,c\n", "line 2: `#z,a` may be a comment or a row")]);
    assert_eq!(drawn_with("a,b\n#z,a\n", |options| options.comments = Some(false)), "mutual a>b #z>a");
}

#[test]
fn loops_repeats_and_counts_are_kept_beside_the_graph() {
    let input = read_with("9 7 3\n7 9 1\n8 8 2\n8 7 1\n", &as_kind(Kind::Undirected)).unwrap();
    assert_eq!(input.edges(), Some(&[(0, 1), (0, 2)][..]));
    assert_eq!((input.loops(), input.repeats()), (&[1][..], &[(0, 2)][..]));
    assert_eq!(input.counts(), [((0, 2), 3.0), ((1, 1), 2.0)]);
}

#[test]
fn groups_above_a_matrix_and_remarks_under_it_are_no_nodes() {
    let (body, graph) = ("a,1,0,1\nb,0,1,1\n", "bipartite a>x a>z b>y b>z");
    for header in [",Wood,,Moor\n,x,y,z\n", ",Wood,Wood,Moor\n,x,y,z\n"] {
        assert_graphs(graph, &[&format!("{header}{body}")]);
    }
    for footer in [
        "\nNote: traps emptied weekly\n",
        ",,,\n* rare,,,\nSource: own work,,,\n",
        "Total,1,1,2\nUnpublished,,,\n",
    ] {
        let input = read(format!(",x,y,z\n{body}{footer}"));
        assert_eq!((drawn(&input).as_str(), input.degrees().rows()), (graph, 2), "{footer:?}");
        assert_noted(&input, "of text under the table");
    }
    assert_eq!(read(",x,y,z\na,1,,1\nb,,1,1\n\nAster alpinus,,,\n").degrees().rows(), 3);
    assert_noted(&read(format!(",x,y,z\nspecies,,,\n{body}")), "the row `species` may not be a node");
    let indexed = ",species,x,y,z,w,v\n0,a,1,0,1,0,0\n1,b,0,1,1,0,0\n2,c,0,0,0,0,0\n";
    assert_refused(&[(indexed, "--skip-columns 1 ")]);
    assert_eq!(drawn_with(indexed, |options| options.skip_columns = strings("1")), graph);
}
