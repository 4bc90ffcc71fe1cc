//! What each system does its own way, and must not show in a verdict.

use crate::common::*;

#[test]
fn deep_recursion_gets_the_stack_that_is_set() {
    let sandbox = Sandbox::with(OBEDIENT, "time_limit = '30s'");
    sandbox.case("deep", "recurse 1000000\n", "ok\n");
    sandbox.judge("run").exits(0);
    sandbox.defaults("time_limit = '30s'\nstack_limit = '8MB'");
    sandbox.judge("run").exits(1);
}

#[test]
fn a_solution_is_stopped_at_each_limit() {
    let limits = "time_limit = '200ms'\nmemory_limit = '32MB'\noutput_limit = '1MB'";
    let sandbox = Sandbox::with(OBEDIENT, limits);
    let rows = [
        ("spin 60000", "TLE", "CPU time"),
        ("sleep", "TLE", "idle"),
        ("touch 1024", "MLE", "stopped at"),
        ("flood", "OLE", "more than 1 MiB"),
        ("flood-file", "OLE", "more than 1 MiB"),
    ];
    for (order, ..) in rows {
        sandbox.case(order, format!("{order}\n"), "ok\n");
    }
    let report = sandbox.report();
    for (order, verdict, words) in rows {
        report.has(order, verdict, words);
    }
}

/// Ends its lines as C does on this system. The interactor accepts a bare LF alone.
#[test]
fn the_system_s_line_ends_reach_neither_a_comparison_nor_an_interactor() {
    let sandbox = Sandbox::empty();
    let language = r#"[languages.like-c]
        extensions = ["lc"]
        compile = ["rustc", "-o", "{binary}", "{source}"]"#;
    sandbox.defaults(&format!("compare = 'exact'\n{language}"));
    let source = r#"fn main() { print!("1{}", if cfg!(windows) { "\r\n" } else { "\n" }) }"#;
    sandbox.write("problems/p/src/main.lc", source);
    sandbox.case("1", "\n", "1\n");
    let run = || sandbox.judge("run p --solution problems/p/src/main.lc");
    run().exits(0);
    let interactor = r#"fn main() {
        let mut line = String::new();
        std::io::stdin().read_line(&mut line).unwrap();
        std::process::exit((line != "1\n") as i32)
    }"#;
    sandbox.tool("interactor.rs", interactor);
    run().exits(0);
}

#[test]
#[cfg(windows)]
fn a_device_s_name_is_given_to_no_case_and_no_problem() {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.write("input", "1\n");
    (sandbox.judge("add p nul --input input --expected input"))
        .exits(2)
        .says("cannot name a case");
    sandbox.judge("new con").exits(0);
    assert!(sandbox.has("problems/con-2"));
}
