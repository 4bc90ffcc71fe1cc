//! Interactors, and how their verdicts rank.

use crate::common::*;

fn game(defaults: &str, manners: &[&str]) -> Sandbox {
    let sandbox = Sandbox::with(&program("guesser.rs"), defaults);
    sandbox.tool("interactor.rs", &program("guess_interactor.rs"));
    for manner in manners {
        sandbox.write(format!("testdata/p/{manner}.in"), format!("777 {manner}\n"));
    }
    sandbox
}

#[test]
fn verdicts_rank_alike_in_both_protocols() {
    let rows = [
        ("fair", "AC", ""),
        ("slow", "WA", "interactor: too many guesses"),
        ("quit", "WA", "is no guess"),
        ("crash", "RE", "before any guess"),
        ("win-and-crash", "RE", "panicked"),
        ("nonsense-and-crash", "WA", "what?"),
        ("spin", "TLE", "CPU time"),
        ("hog", "MLE", ""),
        ("unflushed", "TLE", "flush"),
        ("interactor-crashes", "JE", "SIGABRT"),
    ];
    let sandbox = game("", &rows.map(|row| row.0));
    for protocol in ["testlib", "kattis"] {
        sandbox.defaults(&format!(
            "time_limit = '500ms'\nmemory_limit = '16MB'\nprotocol = '{protocol}'"
        ));
        let report = sandbox.report();
        for (manner, verdict, words) in rows {
            report.has(manner, verdict, words);
        }
    }
}

#[test]
fn an_interactor_that_hangs_is_je() {
    let sandbox = game(
        "time_limit = '100ms'\ntool_time_limit = '500ms'",
        &["interactor-hangs"],
    );
    sandbox
        .report()
        .has("interactor-hangs", "JE", "did not finish");
}

#[test]
fn who_ended_first_is_no_race() {
    let sandbox = game("", &[]);
    for index in 0..100 {
        sandbox.write(format!("testdata/p/rejected-{index}.in"), "777 slow\n");
        sandbox.write(format!("testdata/p/crashed-{index}.in"), "777 crash\n");
    }
    let report = sandbox.judge("run -j 4 --format json").exits(1).report();
    for index in 0..100 {
        report
            .has(&format!("rejected-{index}"), "WA", "too many")
            .has(&format!("crashed-{index}"), "RE", "");
    }
}

#[test]
fn a_failure_shows_the_end_of_the_dialogue() {
    let run = game("", &["slow"]).judge("run").exits(1);
    run.says("earlier lines")
        .says("  solution > 10\n              interactor < higher\n")
        .never_says("> 1\n");
}

#[test]
fn a_checker_reads_what_a_testlib_interactor_wrote() {
    let sandbox = game("", &["fair"]);
    let checker = r#"fn main() {
        eprint!("took {}", std::fs::read_to_string(std::env::args().nth(2).unwrap()).unwrap());
        std::process::exit(1)
    }"#;
    sandbox.write("testdata/p/fair.in", "250 fair\n");
    sandbox.judge("check").exits(0);
    sandbox.tool("checker.rs", checker);
    sandbox.report().has("fair", "WA", "checker: took 2");
}

#[test]
fn stress_plays_against_the_interactor() {
    let sandbox = game("", &[]);
    let generator = r#"include!(concat!(env!("JUDGE_HELPERS"), "/choices.rs"));
        fn main() { println!("{} slow", choices::Choices::from_args().uniform(1, 1000)); }"#;
    sandbox.tool("generator.rs", generator);
    sandbox
        .judge("stress p --seed 1 --seconds 100")
        .exits(1)
        .says("too many guesses");
    assert_eq!(sandbox.read("testdata/p/stress-1.in"), "11 slow\n");
}
