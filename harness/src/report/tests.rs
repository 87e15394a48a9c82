use super::*;
use crate::number_format;

const HOSTILE: &str = "=<script>alert(1)</script> | [x](y) *z* ``` \u{1b}[31m";

fn hostile_document() -> Document {
    let mut table = Table::new([HOSTILE]);
    table.row([HOSTILE]);
    let plot = Plot::new(Axis::linear(HOSTILE), Axis::log(HOSTILE)).line(HOSTILE, [(0.0, 1.0), (1.0, 0.0)]);
    let mut document = Document::new(HOSTILE);
    document.heading(HOSTILE).text(HOSTILE).outcome(Tone::Bad, HOSTILE, HOSTILE).list([HOSTILE]).table(table);
    let fold = document::Fold {
        title: HOSTILE.into(),
        badge: Some((Tone::Bad, HOSTILE.into())),
        ..Default::default()
    };
    document.facts([("label", HOSTILE.to_string())]).fold(fold, |page| _ = page.text(HOSTILE));
    document.figure("plot", HOSTILE, plot.svg());
    document
}

#[test]
fn a_users_text_stays_text() {
    let document = hostile_document();
    let mut pages = markdown::render(&document, "page");
    assert!(!pages[1].1.contains("[x](y)") && !pages[1].1.contains(" *z* ") && pages[1].1.contains(r"\|"));
    pages.push(("page.html".into(), html::render(&document)));
    for (name, content) in pages {
        assert!(
            content.contains("&lt;script&gt;") && !content.contains("<script") && !content.contains('\u{1b}'),
            "{name}"
        );
    }
    assert!(!Terminal::default().render(&document).contains('\u{1b}'));
    assert_eq!(csv::render(Table::new(["a", "b"]).row(["=1+1", "-2.5"])), "a,b\n'=1+1,-2.5\n");
    assert!(
        markdown::render(Document::new("").verbatim("a ``` b"), "page")[0].1.contains("````\na ``` b\n````")
    );
}

#[test]
fn text_fits_any_width_and_loses_no_figure() {
    let mut table =
        Table::new(["name", "a long description", "first figure", "second", "third", "fourth", "Z"])
            .leading(&["Z"]);
    let name = "x".repeat(90);
    table.row([
        &name,
        "日本語の名前 and some more words that have to wrap",
        "1,234,567",
        "0.000123(4)",
        "7.5e-102",
        "12345.678",
        "-10.6(1)",
    ]);
    let mut document = Document::new(&name);
    document
        .outcome(Tone::Bad, "biased", &name)
        .facts([("Likely cause", name.clone())])
        .table(table)
        .quote(&name);
    for width in [40, 60, 80, 200] {
        let text = Terminal::default().width(width).render(&document);
        assert!(text.lines().all(|line| unicode_width::UnicodeWidthStr::width(line) <= width), "{text}");
        let figures = ["1,234,567", "0.000123(4)", "7.5e-102", "12345.678", "-10.6(1)"];
        assert!(text.starts_with("BIASED") && figures.iter().all(|figure| text.contains(figure)), "{text}");
    }
    assert!(Terminal::default().colour(true).render(&document).starts_with("\u{1b}[1;31mBIASED\u{1b}[0m"));
}

#[test]
fn two_triangles_are_drawn_apart_and_with_equal_sides() {
    let edges = [(0, 2), (2, 4), (0, 4), (1, 3), (3, 5), (1, 5)];
    let places = graph_layout::places(crate::Kind::Undirected, &edges, (300.0, 200.0));
    let length = |&(u, v): &(u32, u32)| (places[&u].0 - places[&v].0).hypot(places[&u].1 - places[&v].1);
    assert!(edges.iter().all(|edge| (length(edge) / length(&edges[0]) - 1.0).abs() < 0.02));
    assert!([0, 2, 4].iter().all(|u| [1, 3, 5].iter().all(|v| places[u].0 < places[v].0)));

    // Hubs with the same neighbours do not hide each other.
    let hubs: Vec<_> =
        (2..10).flat_map(|v| [(0, v), (v, 1)]).chain([(0, 1), (0, 10), (10, 11), (11, 1)]).collect();
    let places = graph_layout::places(crate::Kind::Directed, &hubs, (174.0, 82.0));
    assert!((places[&0].0 - places[&1].0).hypot(places[&0].1 - places[&1].1) >= 18.0);

    let places = graph_layout::places(crate::Kind::Bipartite, &[(0, 3), (1, 2), (1, 3)], (300.0, 200.0));
    assert!(places[&0].1 == places[&1].1 && places[&2].1 == places[&3].1 && places[&0].1 < places[&2].1);
}

#[test]
fn numbers_read_well() {
    assert_eq!(
        [0.000_597_3, 9.996, 1234.5, 3e-9].map(|x| number_format::significant(x, 3)),
        ["0.000597", "10.0", "1234", "3.00e-9"]
    );
    assert_eq!(
        [-0.3, -400.3, -5.000_01, 16.83].map(number_format::from_log10),
        ["0.50", "5.0e-401", "1.0e-5", "6.8e16"]
    );
    assert_eq!(
        [0.052, 0.097, 6.0].map(|error| number_format::with_error(7.571, error)),
        ["7.57(5)", "7.6(1)", "8(6)"]
    );
    assert_eq!([999, 1_234_567].map(number_format::grouped), ["999", "1,234,567"]);
}
