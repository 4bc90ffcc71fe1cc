//! The machine's faults are JE, with their cause.

use rustix::process::Signal;

use crate::common::*;

fn under(sandbox: &Sandbox, script: &str) -> Run {
    let mut shell = sandbox.shell("sh");
    shell.args(["-c", script]);
    Run::of(shell, b"")
}

#[test]
fn a_soft_limit_of_the_shell_is_lifted_and_a_hard_one_is_named() {
    let sandbox = Sandbox::with(OBEDIENT, "time_limit = '30s'\nmemory_limit = '3GB'");
    sandbox.case("ok", "ok\n", "ok\n");
    for (flag, value, order) in [
        ("s", 8192, "recurse 1000000"),
        ("v", 4_000_000, "reserve 8000"),
        ("t", 1, "spin 1300"),
    ] {
        sandbox.case("1", format!("{order}\n"), "ok\n");
        under(
            &sandbox,
            &format!("ulimit -S -{flag} {value}; judge run -j 1"),
        )
        .exits(0);
        under(&sandbox, &format!("ulimit -{flag} {value}; judge run -j 1"))
            .exits(2)
            .snapshot();
    }
    // A bug of its own stays the solution's.
    sandbox.case("1", "index 7\n", "ok\n");
    under(
        &sandbox,
        "ulimit -s 8192; ulimit -v 4000000; judge run -j 1",
    )
    .exits(1)
    .says("RE");
    sandbox.case("1", format!("echo\n{}", "1\n".repeat(500_000)), "ok\n");
    under(&sandbox, "ulimit -f 100; judge run")
        .exits(2)
        .snapshot();
    sandbox.case("1", "flood-file\n", "ok\n");
    under(&sandbox, "ulimit -f 100; judge run")
        .exits(2)
        .snapshot();
}

#[test]
fn a_toolchain_that_fails_on_anything_is_je() {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.case("1", "1\n", "1\n");
    for (linker, words) in [
        ("kill -9 $$", "was killed"),
        (
            "echo 'ld: final link failed: No space left on device' >&2; exit 1",
            "the disk is full",
        ),
        (
            "echo 'ld: cannot find crt1.o' >&2; exit 1",
            "fails on any program",
        ),
    ] {
        sandbox.script("cc", linker);
        sandbox.judge("run").exits(2).says("JE").says(words);
    }
    std::fs::remove_file(sandbox.root.join("bin/cc")).unwrap();
    sandbox.defaults("site = 'own'\n[sites.own]\nflags = ['--cgf']");
    sandbox
        .judge("run")
        .exits(2)
        .says("its flags in judge.toml");

    // What only this source cannot link is its own fault.
    sandbox.defaults("");
    sandbox.solution("extern \"C\" { fn nowhere(); }\nfn main() { unsafe { nowhere() } }");
    sandbox.judge("run").exits(1).says("CE");
}

#[test]
fn a_compiler_that_dies_or_meets_a_limit_of_the_shell_is_je() {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.case("1", "1\n", "1\n");
    sandbox.script("rustc", "kill -SEGV $$");
    sandbox.judge("run").exits(2).snapshot();
    sandbox.script("rustc", "exec head -c 1000000 /dev/zero > large");
    under(&sandbox, "ulimit -f 100; judge run")
        .exits(2)
        .snapshot();
}

#[test]
fn a_source_that_quotes_a_fault_of_the_machine_is_still_ce() {
    let sandbox = Sandbox::with("fn main() { let _: u8 = \"No space left on device\"; }", "");
    sandbox.case("1", "", "");
    sandbox.judge("run").exits(1).says("CE").snapshot();
}

#[test]
fn a_solution_that_dies_of_a_full_disk_or_a_broken_runtime_is_je() {
    let sandbox = Sandbox::with(
        r#"fn main() { std::fs::write("/dev/full", "1").unwrap() }"#,
        "[languages.own]\nextensions = ['own']\nrun = ['sh', '{source}']",
    );
    sandbox.case("1", "", "");
    sandbox.report().has("1", "JE", "the disk is full");
    // As the loader would say it.
    sandbox.write(
        "a.own",
        "echo 'runtime: error while loading shared libraries: libown.so' >&2; exit 127",
    );
    sandbox.judge("run --solution a.own").exits(2).snapshot();
}

#[test]
fn a_solution_that_something_else_kills_is_je() {
    let sandbox = Sandbox::with(OBEDIENT, "time_limit = '200s'");
    sandbox.case(
        "1",
        format!("spin-as {}/id\n", sandbox.root.display()),
        "ok\n",
    );
    let mut judge = sandbox.start("run");
    eventually(
        || sandbox.has("id") && sandbox.read("id").ends_with('\n'),
        || judge.output(),
    );
    let id = rustix::process::Pid::from_raw(sandbox.read("id").trim().parse().unwrap());
    rustix::process::kill_process(id.unwrap(), Signal::KILL).unwrap();
    assert_eq!(judge.status(), Some(2));
    let said = judge.output();
    assert!(said.contains("something else on this machine"), "{said}");
}

/// It writes its process id to the file that its input names, and prints 4 MB once `go` is beside that.
const WAITER: &str = r#"fn main() {
    let path = std::path::PathBuf::from(std::io::stdin().lines().next().unwrap().unwrap());
    std::fs::write(&path, format!("{}\n", std::process::id())).unwrap();
    while !path.with_file_name("go").exists() { std::thread::sleep(std::time::Duration::from_millis(5)); }
    print!("{}", "1\n".repeat(2_000_000));
}"#;

fn waiting(defaults: &str) -> Sandbox {
    let sandbox = Sandbox::with(WAITER, defaults);
    sandbox.case(
        "1",
        format!("{}/id\n", sandbox.root.display()),
        "1\n".repeat(2_000_000),
    );
    sandbox
}

#[track_caller]
fn passes_though_suspended(sandbox: &Sandbox) {
    let mut judge = sandbox.start("run -j 1");
    eventually(
        || sandbox.has("id") && sandbox.read("id").ends_with('\n'),
        || judge.output(),
    );
    judge.signal(Signal::STOP);
    sandbox.write("go", "");
    // Its pipe is full, so it is stopped as idle.
    let id = sandbox.read("id");
    eventually(|| !is_running(&id), || "the solution to be stopped".into());
    judge.signal(Signal::CONT);
    assert_eq!(judge.status(), Some(0), "{}", judge.output());
}

#[test]
fn a_suspended_judge_gives_the_verdict_that_it_would_have() {
    passes_though_suspended(&waiting("time_limit = '1s'"));
}

#[test]
fn a_suspended_judge_repeats_a_dialogue() {
    let sandbox = waiting("time_limit = '500ms'\ntool_time_limit = '1s'");
    let interactor = r#"fn main() {
        print!("{}", std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap());
        std::io::copy(&mut std::io::stdin(), &mut std::io::sink()).unwrap();
    }"#;
    sandbox.tool("interactor.rs", interactor);
    passes_though_suspended(&sandbox);
}

#[test]
fn under_nohup_a_closed_terminal_ends_nothing() {
    let sandbox = waiting("time_limit = '100s'");
    let script = "nohup judge run & until [ -s id ]; do sleep 0.01; done; kill -HUP $!; sleep 0.2; touch go; wait $!";
    under(&sandbox, script).exits(0).says("AC");
}

#[test]
fn a_cache_that_cannot_be_made_is_named_and_can_be_moved() {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.case("1", "1\n", "1\n");
    sandbox.write("target", "a file");
    sandbox.judge("run").exits(2).snapshot();
    under(&sandbox, "JUDGE_CACHE=elsewhere judge run").exits(0);
    assert!(sandbox.has("elsewhere/judge"));
    sandbox.write("mine/judge/helpers/a.rs", "");
    under(&sandbox, "JUDGE_CACHE=mine judge clean")
        .exits(2)
        .snapshot();
    assert_eq!(sandbox.files("mine"), ["judge/helpers/a.rs"]);
}
