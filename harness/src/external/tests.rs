//! Each way in which a command can misbehave, with a real child process.

use std::time::Duration;

use crate::sampling::driver::{Driver, Fault};
use crate::{Audit, Edge, External, SamplerError, Space, Verdict};

const TRIANGLE: &str = "directed:1x3/1x3";
/// For a sampler that is meant to stall: far longer than a shell needs to start on a busy machine.
const SHORT: Duration = Duration::from_millis(700);

/// A shell sampler that runs `answer` for each request, with `$n` and `$seed` set. `lines N` prints
/// N triangles, whose directions follow from the seed.
fn script(answer: &str) -> String {
    format!(
        r#"lines() {{
            i=0
            while [ $i -lt $1 ]; do
                i=$((i + 1)); seed=$((seed * 48271 % 2147483647))
                if [ $seed -lt 1073741824 ]; then echo '[[0,1],[1,2],[2,0]]'; else echo '[[1,0],[2,1],[0,2]]'; fi
            done
        }}
        echo 'warming up' >&2
        while read -r request; do
            n=${{request##*'"samples":'}}; n=${{n%%,*}}; seed=${{request##*:}}; seed=${{seed%?}}
            {answer}
        done"#
    )
}

fn draw(sampler: &External, space: &str, samples: u64, threads: usize) -> Result<Vec<Vec<Edge>>, Fault> {
    let (space, mut graphs): (Space, _) = (space.parse().unwrap(), Vec::new());
    let take = |draw: Option<(_, f64)>| {
        graphs.extend(draw.map(|draw| draw.0));
        Ok(())
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| {
        Driver::new(1).draw(
            sampler,
            &space,
            samples,
            || |graph: crate::graph::Drawn<'_>| graph.edges().to_vec(),
            take,
        )
    })
    .map(|()| graphs)
}

#[track_caller]
fn assert_says(message: &str, cause: &str) {
    assert!(message.contains(cause) && message.contains("standard error ends:\n"), "{message}");
}

/// 64 samples are 16 requests for 4.
#[track_caller]
fn assert_crashes(answer: &str, cause: &str) -> String {
    let result = draw(&External::new(&script(answer)), TRIANGLE, 64, 2);
    let Err(Fault::Sampler(SamplerError::Crashed(message))) = result else { panic!("{result:?}") };
    assert_says(&message, cause);
    message
}

#[track_caller]
fn assert_times_out(command: &str, space: &str, cause: &str) {
    let result = draw(&External::new(command).timeout(SHORT), space, 64, 2);
    let Err(Fault::Sampler(SamplerError::Timeout(message))) = result else { panic!("{result:?}") };
    assert_says(&message, cause);
}

#[test]
fn the_request_is_as_documented() {
    let result = draw(&External::new("head -n 1 >&2"), TRIANGLE, 1, 1);
    let Err(Fault::Sampler(error)) = result else { panic!("{result:?}") };
    let request = r#"{"protocol":1,"kind":"directed","nodes":3,"degrees":{"out":[1,1,1],"in":[1,1,1]},"#;
    assert_says(&error.to_string(), &format!(r#"{request}"start":[[0,1],[1,2],[2,0]],"samples":1,"seed":"#));
}

#[test]
fn draws_do_not_depend_on_the_number_of_processes() {
    let sampler = External::new(&script("lines $n"));
    let alone = draw(&sampler, TRIANGLE, 500, 1).unwrap();
    assert!(alone.len() == 500 && alone.iter().any(|graph| *graph != alone[0]));
    assert_eq!(draw(&sampler, TRIANGLE, 500, 5).unwrap(), alone);
}

#[test]
fn one_process_serves_all_requests_of_a_thread() {
    let log = tempfile::NamedTempFile::new().unwrap();
    let command = format!("echo started >> '{}'; {}", log.path().display(), script("lines $n"));
    draw(&External::new(&command), TRIANGLE, 64, 1).unwrap();
    assert_eq!(std::fs::read_to_string(log).unwrap(), "started\n");
}

#[test]
fn a_crash_shows_its_status_and_clean_last_words() {
    let message =
        assert_crashes(r"lines 1; printf '\033[1;31mout\a of luck\033[0m\n' >&2; exit 7", "status: 7");
    assert!(
        message.ends_with("1 of 4 lines\nIts standard error ends:\n  warming up\n  out of luck"),
        "{message}"
    );
    assert_crashes("kill -s KILL $$", "lack of memory");
    assert_crashes("exec no-such-sampler", "not found");
    assert_crashes("lines $n; exit", "go on reading requests");
}

#[test]
fn a_crash_is_seen_though_a_grandchild_holds_the_pipe() {
    assert_crashes("sleep 600 & exit 7", "status: 7");
}

#[test]
fn a_hang_times_out() {
    assert_times_out(&script("sleep 600"), TRIANGLE, "It hangs");
}

#[test]
fn blank_lines_and_standard_error_do_not_put_off_the_timeout() {
    assert_times_out(&script("while :; do echo; echo busy >&2; sleep 0.05; done"), TRIANGLE, "It hangs");
}

#[test]
fn a_forgotten_flush_is_named() {
    // Into a pipe, sed writes only whole buffers.
    assert_times_out(&format!("({}) | sed s/x/x/", script("lines $n")), TRIANGLE, "does not flush");
}

#[test]
fn a_forgotten_newline_is_named() {
    assert_times_out(&script("lines 3; printf '[[0,1],[1,2],[2,0]]'"), TRIANGLE, "with a newline");
}

#[test]
fn chatter_is_quoted() {
    assert_crashes("echo Loading tables; lines $n", "found `Loading tables`. Standard output is for samples");
    assert_crashes("lines $n; echo done", "Standard output is for samples");
}

#[test]
fn a_flood_of_standard_error_neither_blocks_nor_fills_the_message() {
    let flood = "yes flood | head -n 50000 >&2";
    assert!(draw(&External::new(&script(&format!("{flood}; lines $n"))), TRIANGLE, 4, 2).is_ok());
    let message = assert_crashes(&format!("{flood}; echo last >&2; exit 1"), "flood\n  last");
    assert!(message.len() < 300, "{message}");
}

#[test]
fn an_endless_line_is_cut_off() {
    assert_crashes(r"yes '[0,1],' | tr -d '\n'", "too long for this space");
}

#[test]
fn nodes_from_one_are_invalid() {
    let result = draw(&External::new(&script("yes '[[1,2],[2,3],[3,1]]' | head -n $n")), TRIANGLE, 64, 2);
    let Err(Fault::Invalid { number: 1, reason, .. }) = result else { panic!("{result:?}") };
    assert_says(&reason, "numbered from 1");
}

#[test]
fn too_few_lines_are_named() {
    assert_times_out(&script("lines $((n - 1))"), TRIANGLE, "too few lines");
    assert_crashes("lines 3; exit", "3 of 4 lines, which is too few");
    assert_crashes(r#"lines 1; echo '{"unsupported":"tired"}'"#, "middle of an answer");
}

#[test]
fn too_many_lines_are_found_however_late() {
    assert_crashes("lines $((n + 1))", "too many lines");
    assert_crashes("yes '[[0,1],[1,2],[2,0]]'", "too many lines");
    assert_crashes(
        r#"echo '{"unsupported":"no"}'; sleep 0.1; echo '{"unsupported":"no"}'"#,
        "too many lines",
    );
    for command in [script("lines $n; sleep 0.2; lines 1"), script("lines $n") + "; lines 1"] {
        let result = draw(&External::new(&command), TRIANGLE, 1, 1);
        let Err(Fault::Sampler(SamplerError::Crashed(message))) = result else { panic!("{result:?}") };
        assert_says(&message, "too many lines");
    }
}

#[test]
fn a_huge_request_does_not_block_on_a_sampler_that_never_reads() {
    assert_times_out("echo deaf >&2; sleep 600", "undirected:1x100000", "It hangs");
}

#[test]
fn one_bad_space_does_not_lose_the_others() {
    let answer = r#"case $request in
        *undirected*) exit 1;;
        *bipartite*) echo '{"unsupported":"no matrices"}';;
        *) lines $n;;
    esac"#;
    let spaces = ["undirected:1x4", "bipartite:1x3/1x3", TRIANGLE].map(|spec| spec.parse().unwrap());
    let audit = spaces.into_iter().fold(Audit::new().samples(1000), Audit::space);
    let report = audit.run(&External::new(&script(answer))).unwrap();
    let verdicts: Vec<_> = report.spaces.iter().map(|space| space.verdict).collect();
    assert_eq!(verdicts, [Verdict::Crashed, Verdict::Skipped, Verdict::Pass]);
}

/// Every process that inherits a named pipe holds it open, so reading it ends only when all are dead.
#[test]
fn no_descendant_outlives_the_run() {
    let stray = if cfg!(target_os = "linux") { "setsid sleep 600 &" } else { "" };
    for answer in ["lines $n", "echo chatter; sleep 600"] {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let command = format!("exec 3> '{}'; (sleep 600 &); {stray} {}", pipe.display(), script(answer));
        let (done, all_dead) = std::sync::mpsc::channel();
        std::thread::spawn(move || done.send(std::fs::read(pipe).is_ok()));
        assert_eq!(draw(&External::new(&command), TRIANGLE, 4, 1).is_ok(), answer == "lines $n");
        assert_eq!(all_dead.recv_timeout(Duration::from_secs(60)), Ok(true));
    }
}

#[test]
fn a_sampler_may_give_up_at_any_draw() {
    let sampler = External::new(&script(r#"lines 1; echo '{"gave_up":"no luck"}'"#));
    let report = Audit::new().space(TRIANGLE.parse().unwrap()).samples(64).run(&sampler).unwrap();
    assert!(
        report.verdict == Verdict::Inconclusive && report.spaces[0].message.contains("no luck"),
        "{report}"
    );
}

#[test]
fn a_line_with_far_too_many_edges_is_a_wrong_graph_and_no_crash() {
    let edges = r#"awk 'BEGIN { printf "["; for (i = 1; i < 5000000; i++) printf "[%d,%d],", i % 1000, 1000 + i / 1000; print "[0,1]]" }'"#;
    for (spec, verdict) in [("gnp:100000,2e-5", Verdict::Biased), ("gnm:100000,1000", Verdict::Invalid)] {
        let audit = Audit::new().space(spec.parse().unwrap()).samples(1);
        let report = audit.run(&External::new(&script(edges))).unwrap();
        let words = if verdict == Verdict::Biased { "too many edges" } else { "edges instead of 1000" };
        assert!(report.verdict == verdict && report.spaces[0].message.contains(words), "{report}");
    }
}
