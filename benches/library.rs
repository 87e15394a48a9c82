//! Samplers, enumeration, the tests and the census, on one thread. To time a new sampler, add it to
//! `samplers`; `fairdraw compare --rank` tells whether it is faster at equal bias.

mod graphs;

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use fairdraw::null::Statistic;
use fairdraw::samplers::{BuiltIn, Curveball, Exact, Settings, Switching};
use fairdraw::{Audit, Listing, Sampler, Space};
use graphs::{draw, heavy_tailed, use_one_thread};

fn space(spec: &str) -> Space {
    spec.parse().expect("a graphical spec")
}

fn samplers(criterion: &mut Criterion) {
    use_one_thread();
    let mut group = criterion.benchmark_group("hub-toy");
    group.throughput(Throughput::Elements(1000));
    for entry in BuiltIn::ALL {
        let (sampler, space) =
            (entry.sampler(&Settings::default()).expect("default settings"), space("hub-toy"));
        if sampler.accepts(&space) {
            group.bench_function(entry.name, |bencher| bencher.iter(|| draw(&*sampler, &space, 1000)));
        }
    }
    group.finish();
    let chains: [&dyn Sampler; 3] = [&Switching::new(), &Switching::with_triangles(), &Curveball::new()];
    for (kind, edges) in ["undirected", "directed"].into_iter().flat_map(|kind| [(kind, 500), (kind, 15_000)])
    {
        let space = heavy_tailed(kind == "directed", edges);
        let mut group = criterion.benchmark_group(format!("{kind}-{edges}"));
        group.throughput(Throughput::Elements(100 * edges as u64));
        for chain in chains {
            group.bench_function(chain.name(), |bencher| bencher.iter(|| draw(chain, &space, 1)));
        }
        group.finish();
    }
}

fn enumeration(criterion: &mut Criterion) {
    for spec in ["undirected:3x8", "directed:2x6/2x6", "mutual:1x6/1x6/1x6"] {
        let space = space(spec);
        let list = || Listing::new(&space).expect("a small space");
        criterion.bench_function(&format!("list/{spec}"), |bencher| bencher.iter(list));
    }
}

fn tests(criterion: &mut Criterion) {
    for spec in ["hub-toy", "undirected:3x8", "undirected:3x18"] {
        let (settings, sampler) = (Audit::new().space(space(spec)).samples(10_000), Exact::new());
        let audit = || settings.run(&sampler).expect("the settings are valid");
        criterion.bench_function(&format!("audit/{spec}"), |bencher| bencher.iter(audit));
    }
}

fn census(criterion: &mut Criterion) {
    for edges in [500, 15_000] {
        let space = heavy_tailed(true, edges);
        let census = Statistic::motifs(&space);
        criterion.bench_function(&format!("census/{edges}"), |bencher| {
            bencher.iter(|| census.of(black_box(&space)))
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20);
    targets = samplers, enumeration, tests, census
}
criterion_main!(benches);
