//! `judge add`.

use crate::common::*;
use crate::test_files::utf16;

#[test]
fn it_cleans_saves_and_runs_a_case() {
    let sandbox = Sandbox::with(SUM, "");
    sandbox.write("answer.txt", utf16("3\r\n"));
    sandbox
        .judge_with_input("add p --input - --expected answer.txt", "2\r\n1\u{a0}2")
        .exits(0)
        .snapshot()
        .says("AC  p");
    assert_eq!(
        [
            sandbox.read("testdata/p/case-1.in"),
            sandbox.read("testdata/p/case-1.out")
        ],
        ["2\n1 2\n", "3\n"]
    );
    sandbox.write("input.txt", "1 5\n");
    sandbox
        .judge_with_input("add p --input input.txt --expected -", "6")
        .exits(1)
        .snapshot();
}

#[test]
fn it_replaces_only_by_force_and_points_out_duplicates() {
    let sandbox = Sandbox::with(SUM, "");
    sandbox.tool("brute.rs", SUM);
    sandbox.write("testdata/p/old.IN", "1 1\r\n");
    sandbox.write("testdata/p/old.ans", "1\n");
    sandbox
        .judge_with_input("add p old", "1 2")
        .exits(2)
        .snapshot();
    sandbox.judge_with_input("add p", "1 1").exits(0).snapshot();
    assert_eq!(sandbox.files("testdata/p"), ["old.IN", "old.ans"]);
    sandbox
        .judge_with_input("add p sub/twin", "1 1")
        .exits(0)
        .snapshot();
    sandbox
        .judge_with_input("add p old --force --from brute", "1 2")
        .exits(0);
    // A disk that ignores case may keep the old spelling.
    assert_eq!(
        sandbox
            .files("testdata/p")
            .iter()
            .map(|name| name.to_lowercase())
            .collect::<Vec<_>>(),
        ["old.in", "old.out", "sub/twin.in", "sub/twin.out"]
    );
    assert_eq!(sandbox.read("testdata/p/old.out"), "2\n");
}

#[test]
fn a_case_that_cannot_be_whole_is_not_added() {
    let sandbox = Sandbox::with(SUM, "");
    let refuses = |arguments, input| {
        sandbox
            .judge_with_input(arguments, input)
            .exits(2)
            .snapshot()
    };
    refuses("add p", "1 2");
    refuses("add p", "");
    refuses("add p --from brute", "1 2");
    refuses("add p --expected missing.txt", "1 2");
    refuses("add p --from solution", "1 x");
    for name in ["../escape", "/escape", ".hidden", "a//b"] {
        sandbox
            .judge_with_input(&format!("add p {name} --from solution"), "1 2")
            .exits(2)
            .snapshot();
    }
    std::fs::create_dir_all(sandbox.root.join("testdata/p/blocked.in")).unwrap();
    refuses("add p blocked --from solution", "1 2");
    sandbox.judge("new p --add --tools validator").exits(0);
    refuses("add p --from solution", "2\n1 0");

    assert!(sandbox.files("testdata").is_empty());

    sandbox
        .judge_with_input("add p --from solution", "1 2")
        .exits(0)
        .snapshot();
}

#[test]
fn what_was_typed_and_refused_is_kept_outside_the_cache() {
    let sandbox = Sandbox::with(SUM, "");
    sandbox.tool("validator.rs", "fn main() { std::process::exit(1) }");
    sandbox.write("input.txt", "1 7\n");
    let first = sandbox
        .judge_with_input("add p --input input.txt --expected -", "7")
        .exits(2);
    sandbox.judge_with_input("add p", "1 8").exits(2).snapshot();
    sandbox.judge("clean").exits(0);
    sandbox.tool("validator.rs", "fn main() {}");
    let command = first
        .stderr
        .split('`')
        .find_map(|words| words.strip_prefix("judge "));
    sandbox.judge(command.unwrap()).exits(0);
    assert_eq!(sandbox.read("testdata/p/case-1.out"), "7\n");
}

#[test]
#[cfg(target_os = "linux")]
fn force_replaces_only_the_case_of_that_very_name() {
    let sandbox = Sandbox::with(SUM, "");
    for name in ["N", "n", "M"] {
        sandbox.case(name, "1 1\n", "1\n");
    }
    sandbox
        .judge_with_input("add p N --force --from solution", "1 2")
        .exits(0);
    sandbox
        .judge_with_input("add p m --force --from solution", "1 2")
        .exits(2)
        .snapshot();
    let answers = ["N", "n", "M"].map(|name| sandbox.read(&format!("testdata/p/{name}.out")));
    assert_eq!(answers, ["2\n", "1\n", "1\n"]);
}
