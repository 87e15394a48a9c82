//! Exact counting and drawing, beside the times that Miller and Harrison (2013) give for 2.8 GHz.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use fairdraw::samplers::Exact;
use fairdraw::{Sampling, Space};

/// A word of the source in the reference counts, and the published times of a count and of a draw.
const PUBLISHED: [(&str, &str, &str); 2] = [("finches", "20 ms", "160 µs"), ("mammals", "46 s", "4.2 ms")];

fn margins(name: &str) -> Space {
    let row = include_str!("../fixtures/reference/counts.csv").lines().find(|row| row.contains(name));
    row.and_then(|row| row.split('"').nth(1)?.parse().ok()).expect("the reference counts hold these margins")
}

/// The most memory that the process has held so far, where the system tells.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find_map(|line| Some(line.strip_prefix("VmHWM:")?.trim().into()))
}

fn counting(criterion: &mut Criterion) {
    const DRAWS: u64 = 1000;
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().expect("no pool is running yet");
    for (name, count_time, draw_time) in PUBLISHED {
        let space = margins(name);
        let count = || fairdraw::count(black_box(&space)).expect("it fits the default budget");
        println!("{name}: {} graphs, peak memory {}", count(), peak_memory().unwrap_or("unknown".into()));

        let mut group = criterion.benchmark_group(name);
        group.warm_up_time(Duration::from_secs(1)).sample_size(10).sampling_mode(SamplingMode::Flat);
        group.bench_function(format!("count (published {count_time})"), |bench| bench.iter(count));
        let sampler = Exact::new();
        let draw = || Sampling::new(&space, DRAWS).sampler(&sampler).run().expect("the space was counted");
        // The first draws build the table.
        draw();
        group.throughput(Throughput::Elements(DRAWS));
        group.bench_function(format!("{DRAWS} draws (published {draw_time} each)"), |bench| bench.iter(draw));
        group.finish();
    }
}

criterion_group!(benches, counting);
criterion_main!(benches);
