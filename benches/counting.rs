//! Exact counting and drawing, beside the times that Miller and Harrison (2013) give for 2.8 GHz.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use fairdraw::internal::{Budget, Table};
use fairdraw::{Degrees, Rng};

/// A word of the source in the reference counts, and the published times of a count and of a draw.
const PUBLISHED: [(&str, &str, &str); 2] = [("finches", "20 ms", "160 µs"), ("mammals", "46 s", "4.2 ms")];

fn margins(name: &str) -> Degrees {
    let row = include_str!("../fixtures/reference/counts.csv").lines().find(|row| row.contains(name));
    row.and_then(|row| row.split('"').nth(1)?.parse().ok()).expect("the reference counts hold these margins")
}

/// The most memory that the process has held so far, where the system tells.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find_map(|line| Some(line.strip_prefix("VmHWM:")?.trim().into()))
}

fn counting(criterion: &mut Criterion) {
    for (name, count_time, draw_time) in PUBLISHED {
        let degrees = margins(name);
        let count = || Table::new(black_box(&degrees), Budget::DEFAULT).expect("it fits the default budget");
        let (table, mut rng) = (count(), Rng::new(1));
        let memory = peak_memory().unwrap_or("unknown".into());
        println!(
            "{name}: {} graphs, {} states, {} units of work, peak memory {memory}",
            table.count(),
            table.states(),
            table.work()
        );

        let mut group = criterion.benchmark_group(name);
        group.warm_up_time(Duration::from_secs(1));
        group.bench_function(format!("draw (published {draw_time})"), |bench| {
            bench.iter(|| table.draw(&mut rng))
        });
        let graphs: Vec<_> = (0..10_000).map(|_| table.draw(&mut rng)).collect();
        let mut graphs = graphs.iter().cycle();
        group.bench_function("rank", |bench| bench.iter(|| graphs.next().map(|graph| table.rank(graph))));
        drop(table);
        group.sample_size(10).sampling_mode(SamplingMode::Flat);
        group.bench_function(format!("count (published {count_time})"), |bench| bench.iter(count));
        group.finish();
    }
}

criterion_group!(benches, counting);
criterion_main!(benches);
