//! `audit`, `compare`, `shrink`, `motifs` and `mixing`: exit codes, JSON, and commands that reproduce.

use crate::fairdraw;

#[test]
fn the_exit_code_follows_the_verdict() {
    for (arguments, code, verdict) in [
        ("audit hub-toy --sampler winners", 0, "pass"),
        ("audit undirected:2x6 --connected --sampler exact", 0, "pass"),
        ("audit --battery quick --kind undirected --sampler switching", 0, "pass"),
        ("audit hub-toy --sampler matching", 1, "biased"),
        ("audit directed:1x3/1x3 undirected:2x6 --sampler switching", 1, "unreachable"),
        ("audit undirected:2x6 --connected --sampler switching", 1, "invalid"),
        ("audit hub-toy --command false", 1, "crashed"),
        ("audit hub-toy --command 'sleep 60' --timeout 0.2", 1, "timeout"),
        ("audit hub-toy --sampler exact --samples 20", 3, "inconclusive"),
        (r#"audit --command 'while read -r _; do echo "{\"unsupported\":\"no\"}"; done'"#, 3, "inconclusive"),
        ("shrink --sampler curveball --kind bipartite --max-nodes 5 --samples 1000", 0, "pass"),
    ] {
        let run = fairdraw(&format!("{arguments} --json"));
        assert_eq!((run.code, run.json()["verdict"].as_str()), (Some(code), Some(verdict)), "{arguments}");
    }
}

#[test]
fn wrong_usage_exits_2_with_its_cause() {
    for (arguments, cause) in [
        ("audit hub-toy", "--sampler"),
        ("audit hub-toy --sampler exact --alpha 2", "alpha must be"),
        ("audit hub-toy --sampler switching --swaps-per-edge nan", "swaps per edge must be"),
        ("audit hub-toy --sampler winners --colony 0", "at least 1 member"),
        ("audit --from a.jsonl", "one space"),
        ("audit undirected:4,2,1,1 --sampler exact", "node 0 needs 4 neighbours and only 3 exist"),
        ("compare hub-toy --epsilon 0", "epsilon must be"),
        ("shrink --sampler exact --max-nodes 9", "at most 6 nodes"),
        ("motifs hub-toy --samples 1", "at least 2 samples"),
        ("mixing hub-toy --runs 2", "at least 30 runs"),
        ("audit hub-toy --sampler exact --out Cargo.toml/pages", "Cargo.toml is a file"),
        ("report Cargo.toml", "Cargo.toml, line 1"),
    ] {
        let run = fairdraw(arguments);
        assert!(run.code == Some(2) && run.stderr.contains(cause), "{arguments}: {}", run.stderr);
    }
}

#[test]
fn the_json_is_the_same_on_one_and_two_threads() {
    let [one, two] = [1, 2].map(|threads| {
        fairdraw(&format!("audit --battery quick --sampler winners --json --seed 9 --threads {threads}"))
    });
    assert_eq!(one.stdout, two.stdout);
    let space = &one.json()["spaces"][0];
    assert!(space["detectable_bias"].is_f64() && space["tests"][0]["log10_p"].is_f64());
}

#[test]
fn a_failure_ends_with_the_command_that_reproduces_it() {
    let failure = fairdraw("audit hub-toy --sampler switching --swaps-per-edge=1 --samples 2000 --threads=2");
    let command = failure.stdout.trim_end().lines().last().unwrap().trim().strip_prefix("fairdraw ").unwrap();
    assert_eq!((failure.code, fairdraw(command).stdout), (Some(1), failure.stdout.clone()));

    let smallest = fairdraw("shrink --sampler switching --swaps-per-edge 30 --kind directed --json").json();
    assert_eq!(smallest["space"], "directed:1x3/1x3");
    let command = smallest["confirmation"]["reproduce"].as_str().unwrap().strip_prefix("fairdraw ").unwrap();
    assert_eq!(fairdraw(&format!("{command} --json")).json()["spaces"], smallest["confirmation"]["spaces"]);
}

#[test]
fn stored_samples_make_one_audit_and_a_repeated_job_is_noticed() {
    let folder = tempfile::tempdir().unwrap();
    let job = |name: &str, seed: u32| {
        let path = folder.path().join(name);
        std::fs::write(
            &path,
            fairdraw(&format!("sample hub-toy --sampler winners --samples 3000 --seed {seed}")).stdout,
        )
        .unwrap();
        shlex::try_quote(path.to_str().unwrap()).unwrap().into_owned()
    };
    let (a, b, again) = (job("a", 1), job("b", 2), job("again", 2));
    let sound = fairdraw(&format!("audit hub-toy --json --from {a} {b}")).json();
    assert_eq!(
        (sound["verdict"].as_str(), sound["spaces"][0]["samples"].as_u64()),
        (Some("pass"), Some(6000))
    );
    assert_eq!(
        fairdraw(&format!("audit hub-toy --json --from {a} {b} {again}")).json()["verdict"],
        "dependent"
    );
}

#[test]
fn text_fits_the_terminal_and_is_coloured_only_on_request() {
    let audit = |variables: &[(&str, &str)]| {
        let mut audit =
            crate::command("audit --battery quick --kind directed --max-nodes 12 --sampler switching");
        String::from_utf8(
            audit.env_remove("NO_COLOR").envs(variables.iter().copied()).output().unwrap().stdout,
        )
        .unwrap()
    };
    for (text, width) in [(audit(&[]), 80), (audit(&[("COLUMNS", "50")]), 50)] {
        let fits = |line: &str| line.chars().count() <= width || line.starts_with("  fairdraw ");
        assert!(text.starts_with("UNREACHABLE: ") && text.lines().all(fits), "{text}");
    }
    assert!(audit(&[("CLICOLOR_FORCE", "1")]).starts_with("\u{1b}[1;31mUNREACHABLE"));
    assert!(!audit(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]).contains('\u{1b}'));
}

#[test]
fn a_report_uses_the_names_of_the_nodes() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("birds.csv");
    std::fs::write(&file, "from,to\nwren,robin\nrobin,twite\ntwite,wren\n").unwrap();
    let [file, out] = [&file, folder.path()].map(|path| shlex::try_quote(path.to_str().unwrap()).unwrap());
    let run = fairdraw(&format!("audit {file} --sampler switching --samples 500 --out {out}"));
    assert!(run.says("[wren,twite]"), "{}", run.stdout);
    assert!(
        std::fs::read_to_string(folder.path().join("audit-1-finding.svg")).unwrap().contains(">robin</text>")
    );
}

#[test]
fn an_estimate_comes_with_its_interval() {
    let size = fairdraw("count undirected:3x8 --estimate --json").json();
    let [low, high] = [0, 1].map(|end| size["interval"][end].as_str().unwrap().parse::<f64>().unwrap());
    // The interval is about 2 standard errors each way; allow 5.
    assert!(((low + high) / 2.0 - 19_355.0).abs() < 2.5 * (high - low) / 2.0, "{size}");
}

#[test]
fn the_text_of_motifs_and_mixing_is_stable() {
    let folder = tempfile::tempdir().unwrap();
    let network = "a b\na c\nb c\nc d\nc e\nd e\ne f\ne g\nf g\ng h\nh g\nh i\ni a\n";
    std::fs::write(folder.path().join("loops.txt"), network).unwrap();
    for name in ["motifs", "mixing"] {
        let output =
            crate::command(&format!("{name} loops.txt")).current_dir(folder.path()).output().unwrap();
        insta::assert_snapshot!(name, String::from_utf8(output.stdout).unwrap());
    }
}
