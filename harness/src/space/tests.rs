use super::{Classes, Listing};
use crate::counting::Diagram;
use crate::{Error, Space};

#[test]
fn the_diagram_has_the_published_counts() {
    let mut checked = 0;
    for row in
        csv::Reader::from_reader(&include_bytes!("../../../fixtures/reference/counts.csv")[..]).records()
    {
        let row = row.unwrap();
        let Ok(expected) = row[1].parse::<u32>() else { continue };
        let found = match row[0].parse::<Space>() {
            Err(Error::NotGraphical(_)) => 0,
            space => Diagram::new(space.unwrap().degrees(), u128::MAX).unwrap().graphs(),
        };
        assert_eq!(found, expected.into(), "{}", &row[0]);
        checked += 1;
    }
    assert!(checked >= 20);
}

#[test]
fn classes_have_the_known_sizes() {
    // The paper's two types; a hexagon or two triangles; the 6 cubic graphs on 8 nodes (OEIS A005638).
    let sizes = |spec: &str| {
        let mut sizes = Classes::new(&Listing::new(&spec.parse().unwrap()).unwrap()).sizes;
        sizes.sort_unstable();
        sizes
    };
    assert_eq!(sizes("hub-toy"), [1, 90]);
    assert_eq!(sizes("undirected:2x6"), [10, 60]);
    assert_eq!(sizes("undirected:3x8").len(), 6);
}
