//! Checkers, validators and named files.

use crate::common::*;
use crate::stress::with_one_choice;
use crate::test_files::variants;

/// A square with two shortest paths from 1 to 4, and a longer one.
pub const GRAPH: &str = "4 5\n1 2\n2 4\n1 3\n3 4\n2 3\n";

pub fn printing(path: &str) -> String {
    format!("fn main() {{ println!(\"{path}\"); }}")
}

#[test]
fn a_checker_decides_in_either_protocol() {
    let sandbox = Sandbox::with(&printing("1 3 4"), "");
    sandbox.tool("checker.rs", &program("path_checker.rs"));
    for (index, saved) in variants(GRAPH).iter().enumerate() {
        sandbox.write(format!("testdata/p/{index}.in"), saved);
    }
    sandbox.write("testdata/p/1.out", "1 2 4\n");
    for (protocol, unreadable) in [("testlib", "PE"), ("kattis", "WA")] {
        sandbox.defaults(&format!("protocol = '{protocol}'"));
        sandbox.solution(&printing("1 3 4"));
        sandbox.judge("check").exits(0).snapshot();
        sandbox.solution(&printing("1 2 3 4"));
        sandbox.judge("run").exits(1).snapshot();
        sandbox.solution(&printing("one"));
        sandbox.report().snapshot("0", unreadable);
    }
}

#[test]
fn a_broken_checker_is_je_even_for_the_exact_answer() {
    let sandbox = Sandbox::with(ECHO, "");
    let checker = r#"fn main() {
        let input = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
        match input.trim() {
            "hang" => std::thread::sleep(std::time::Duration::from_secs(100)),
            "abort" => std::process::abort(),
            status => std::process::exit(status.parse().unwrap()),
        }
    }"#;
    sandbox.tool("checker.rs", checker);
    for name in ["hang", "abort", "panic", "0", "1", "3", "42"] {
        sandbox.case(name, name, name);
    }
    sandbox.defaults("tool_time_limit = '4s'");
    let report = sandbox.judge("run --format json").exits(2).report();
    report
        .has("hang", "JE", "did not finish")
        .has("abort", "JE", ABORTED)
        .has("panic", "JE", "exit status 101");
    report
        .snapshot("3", "JE")
        .snapshot("42", "JE")
        .snapshot("1", "WA");
    sandbox.defaults("protocol = 'kattis'");
    let report = sandbox
        .judge("run --case '[0-9]*' --format json")
        .exits(2)
        .report();
    report
        .snapshot("0", "JE")
        .has("1", "JE", "")
        .has("42", "AC", "");

    sandbox.tool("checker.py", "");
    sandbox.judge("run").exits(2).snapshot();
    for file in ["checker.rs", "checker.py"] {
        std::fs::remove_file(sandbox.root.join("problems/p/tools").join(file)).unwrap();
    }
    sandbox.tool("checker.cobol", "");
    sandbox.judge("run").exits(2).snapshot();
}

#[test]
fn a_validator_speaks_either_protocol() {
    let sandbox = Sandbox::with(ECHO, "");
    let validator = "fn main() { std::process::exit(std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap()) }";
    sandbox.tool("validator.rs", validator);
    for status in ["0", "42", "43"] {
        sandbox.case(status, status, status);
    }
    for (protocol, verdicts) in [
        ("testlib", ["AC", "JE", "JE"]),
        ("kattis", ["JE", "AC", "JE"]),
    ] {
        sandbox.defaults(&format!("protocol = '{protocol}'"));
        let report = sandbox.judge("check --format json").exits(2).report();
        assert_eq!(
            report
                .cases()
                .iter()
                .map(|case| &case["verdict"])
                .collect::<Vec<_>>(),
            verdicts
        );
    }
}

#[test]
fn stress_needs_no_brute_beside_a_checker() {
    let sandbox = Sandbox::with(&printing("1 2 3 4"), "");
    sandbox.tool("checker.rs", &program("path_checker.rs"));
    sandbox.tool(
        "generator.rs",
        &with_one_choice(&printing(GRAPH.trim_end())),
    );
    sandbox
        .judge("stress p --seed 1 --seconds 100")
        .exits(1)
        .snapshot();
    assert_eq!(
        sandbox.files("testdata/p"),
        ["stress-1.in", "stress-1.repro"]
    );
}

#[test]
fn trucking_is_judged_through_its_named_files() {
    let sandbox = Sandbox::copy_of("trucking");
    let files = "input_file = 'trucking.in'\noutput_file = 'trucking.out'\ncompare = 'exact'";
    sandbox.defaults(files);
    sandbox.judge("run --case sample").exits(0);
    sandbox
        .judge("stress trucking --inputs 10 --seconds 100")
        .exits(0);
    sandbox.write("streams.rs", printing("Case 1:"));
    sandbox
        .judge("run --case sample --solution streams.rs")
        .exits(1)
        .snapshot();
    sandbox.write(
        "wrong.rs",
        r#"fn main() { std::fs::write("trucking.out", "Case 9:\n").unwrap() }"#,
    );
    sandbox
        .judge("run --case sample --solution wrong.rs")
        .exits(1)
        .snapshot();
}

#[test]
fn a_partial_result_is_no_pass_and_a_long_message_keeps_its_end() {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.case("1", "1\n", "1\n");
    for points in [0, 50] {
        let checker = format!(
            "fn main() {{ eprintln!(\"partially correct ({points}) half\"); std::process::exit({points}) }}"
        );
        sandbox.tool("checker.rs", &checker);
        sandbox.report().snapshot("1", "WA");
    }
    sandbox.defaults("protocol = 'kattis'");
    let checker = r#"fn main() {
        let path = std::env::args().nth(3).unwrap() + "judgemessage.txt";
        std::fs::write(path, "fine\n".repeat(5000) + "the reason").unwrap();
        std::process::exit(43)
    }"#;
    sandbox.tool("checker.rs", checker);
    sandbox.report().has("1", "WA", "the reason");
}

#[test]
fn a_further_pass_gets_only_what_the_validator_passes_on() {
    let solution = r#"fn main() {
        std::fs::File::create_new("memo").expect("the first pass left its file");
        std::io::copy(&mut std::io::stdin(), &mut std::io::stdout()).unwrap();
    }"#;
    // It counts down, keeps its own notes, and wants the solution's last word to be 0.
    let validator = r#"fn main() {
        let feedback = std::env::args().nth(3).unwrap();
        let said: i32 = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
        let notes = std::fs::read_to_string(format!("{feedback}judgemessage.txt")).unwrap_or_default();
        std::fs::write(format!("{feedback}judgemessage.txt"), format!("{notes}{said};")).unwrap();
        if said > 0 { std::fs::write(format!("{feedback}nextpass.in"), format!("{}\n", said - 2)).unwrap(); }
        std::process::exit(if said < 0 { 43 } else { 42 })
    }"#;
    let sandbox = Sandbox::with(solution, "protocol = 'kattis'");
    sandbox.tool("checker.rs", validator);
    for start in ["1", "2", "4"] {
        sandbox.case(start, start, "");
    }
    let report = sandbox.report();
    report
        .snapshot("1", "WA")
        .has("2", "AC", "")
        .snapshot("4", "JE");
    sandbox.defaults("protocol = 'kattis'\npasses = 3");
    sandbox.report().has("4", "AC", "");
}
