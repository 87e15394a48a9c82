use approx::assert_abs_diff_eq;

use crate::Space;

/// The sums of the strata take short cuts. Here each pair is added by itself.
#[test]
fn each_group_has_the_pairs_and_the_chances_that_it_states() {
    let heavy = "chung-lu:9,0,1.1,30,1.3,7,22,0.01,9,25";
    let bases = [
        heavy,
        "chung-lu:1,8,0,3/6,0.5,5,0.5",
        "chung-lu:5,1/2,3,1",
        "sbm:3,0,4/0.2,0.5,0/0.5,0.5,0.5/0,0.5,1",
        "sbm:2,3/0.1,0.7/0.2,0.4",
        "independent:0.5,0,1,0.2/0.2,0.1,0.2,0/1,1,0,0.3/0,0,0,0",
    ];
    let specs = bases.into_iter().flat_map(|base| {
        ["", "+loops", "+forbid=0-3,1-2", "+loops+forbid=3-3,0-3"].map(|options| format!("{base}{options}"))
    });
    let spaces: Vec<Space> = specs.filter_map(|spec| spec.parse().ok()).collect();
    // The bipartite one has no loops.
    assert_eq!(spaces.len(), 22);
    for space in spaces {
        let groups = space.ensemble().pair_groups().unwrap();
        let stated = groups.families().concat();
        let mut sums = vec![[0.0; 3]; stated.len()];
        for edge in (0..space.pairs().len()).map(|place| space.pairs().nth(place)) {
            let chance = space.edge_chance(edge).unwrap();
            for (sum, count) in
                sums.iter_mut().zip(if chance > 0.0 { groups.count(&[edge]) } else { Vec::new() })
            {
                *sum = [
                    sum[0] + f64::from(count),
                    sum[1] + f64::from(count) * chance,
                    sum[2] + f64::from(count) * chance * (1.0 - chance),
                ];
            }
        }
        for (group, [pairs, expected, variance]) in stated.into_iter().zip(sums) {
            assert_eq!(group.pairs, pairs, "{space}");
            assert_abs_diff_eq!(group.expected, expected, epsilon = 1e-12);
            assert!(
                pairs == 0.0
                    || (group.least_variance - 1e-12..=group.greatest_variance() + 1e-12).contains(&variance),
                "{space}"
            );
        }
    }
}
