//! `judge run --watch`.

use crate::common::*;

const IDLE: &str = "Watching for changes";

/// Saves as vim and many others do.
fn save_by_renaming(sandbox: &Sandbox, path: &str, content: &str) {
    sandbox.write(format!("{path}.new~"), content);
    std::fs::rename(
        sandbox.root.join(format!("{path}.new~")),
        sandbox.root.join(path),
    )
    .unwrap();
}

#[test]
fn every_kind_of_save_runs_again_with_the_last_failures_first() {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.case("a", "1\n", "1\n");
    sandbox.case("z", "1 2\n", "1\n2\n");
    let mut judge = sandbox.start("run --watch --fail-fast");
    assert!(judge.wait_for(IDLE).contains("1 of 2 cases failed"));

    save_by_renaming(&sandbox, "problems/p/src/main.rs", &format!("{ECHO}\n"));
    let round = judge.wait_for(IDLE);
    assert!(
        round.contains("still failing: p z") && round.contains("1 of 1 case failed"),
        "{round}"
    );
    save_by_renaming(&sandbox, "judge.toml", "[defaults]\ncompare = 'token'");
    judge.wait_for("did you mean `tokens`?");
    save_by_renaming(&sandbox, "judge.toml", "[defaults]\ncompare = 'tokens'");
    judge.wait_for("fixed: p z");
    judge.wait_for(IDLE);
    sandbox.case("new folder/b", "1\n", "1\n");
    judge.wait_for("3 cases");
    sandbox.tool("checker.rs", "fn main() { std::process::exit(1) }");
    judge.wait_for("the checker refused");
    judge.signal(rustix::process::Signal::INT);
    assert_eq!(judge.status(), Some(130));
}

#[test]
fn a_save_cancels_the_run_in_progress() {
    let sandbox = Sandbox::with(OBEDIENT, "time_limit = '200s'");
    sandbox.case(
        "1",
        format!("spin-as {}/id\n", sandbox.root.display()),
        "ok\n",
    );
    let mut judge = sandbox.start("run --watch");
    eventually(
        || sandbox.has("id") && sandbox.read("id").ends_with('\n'),
        || judge.output(),
    );
    save_by_renaming(&sandbox, "testdata/p/1.in", "debug\n");
    let output = judge.wait_for(IDLE);
    assert!(
        output.contains("AC  p") && !output.contains("close"),
        "{output}"
    );
    assert!(!is_running(&sandbox.read("id")));
}
