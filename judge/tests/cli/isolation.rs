//! No program can reach a user's file, and nothing in the user's shell reaches a program.

use crate::common::*;

#[test]
fn no_tool_or_solution_can_change_a_test_file() {
    // It opens every path that it was given, and its standard input, to write.
    let spoil = r#"for path in std::env::args().skip(1).chain(["/dev/stdin".into(), "/dev/fd/7".into()]) {
        let _ = std::fs::write(path, "spoilt");
    }"#;
    let sandbox = Sandbox::with(&format!("fn main() {{ {spoil} }}"), "");
    let large = "1234567\n".repeat(40_000);
    sandbox.case("1", &large, &large);
    sandbox.write("open.log", "mine");
    let spoiler = |tool: &str| {
        let mark = sandbox.root.join(format!("{tool}.ran"));
        format!("fn main() {{ {spoil} std::fs::write({mark:?}, \"\").unwrap(); }}")
    };
    sandbox.tool("validator.rs", &spoiler("validator.rs"));
    for tool in ["checker.rs", "interactor.rs"] {
        sandbox.tool(tool, &spoiler(tool));
        let mut shell = sandbox.shell("sh");
        shell.args(["-c", "judge check 7>>open.log"]);
        Run::of(shell, b"");
        assert!(sandbox.has("validator.rs.ran") && sandbox.has(&format!("{tool}.ran")));
        assert!(
            sandbox.read("testdata/p/1.in") == large && sandbox.read("testdata/p/1.out") == large
        );
        assert_eq!(sandbox.read("open.log"), "mine");
    }
}

const SHELL: &str = "[languages.shell]\nextensions = ['sh']\nrun = ['sh', '{source}']";

#[test]
fn an_interpreted_program_runs_from_the_snapshot_that_was_hashed() {
    let sandbox = Sandbox::with(ECHO, SHELL);
    let own = sandbox.root.join("a.sh");
    sandbox.write(
        "a.sh",
        format!("cat; echo 'echo edited' > '{}'", own.display()),
    );
    sandbox.case("1", "1\n", "1\n");
    sandbox.case("2", "2\n", "2\n");
    sandbox.judge("run -j 1 --solution a.sh").exits(0);

    // A checker that takes the wrong argument for a file to write. The second keeps its length.
    for slip in [r#": > "$0""#, r#"printf '#' 1<> "$0""#] {
        let checker = format!(r#"grep -q 1 "$1" && {slip}; exit 1"#);
        sandbox.tool("checker.sh", &checker);
        let is_intact = || sandbox.judge("run --case 2").exits(1).snapshot();
        is_intact();
        sandbox
            .judge("run -j 1")
            .exits(2)
            .never_says("AC")
            .snapshot();
        assert_eq!(sandbox.read("problems/p/tools/checker.sh"), checker);
        is_intact();
    }
}

#[test]
fn a_run_gets_only_the_known_variables() {
    let source = r#"fn main() {
        for name in ["RUST_MIN_STACK", "LC_ALL", "MINE", "LANG"] { println!("{:?}", std::env::var(name).ok()); }
    }"#;
    let sandbox = Sandbox::with(source, "");
    let run = || {
        let mut command = sandbox.command("run");
        command.envs([
            ("RUST_MIN_STACK", "200000000"),
            ("LC_ALL", "de_DE"),
            ("LANG", "de_DE"),
            ("MINE", "1"),
        ]);
        Run::of(command, b"").exits(0)
    };
    sandbox.case("1", "", "None\nNone\nNone\nSome(\"C.UTF-8\")\n");
    run();
    sandbox.defaults("[languages.rust]\nenvironment = ['MI*']");
    sandbox.case("1", "", "None\nNone\nSome(\"1\")\nSome(\"C.UTF-8\")\n");
    run();
}

#[test]
fn a_tiny_stack_in_the_shell_does_not_crash_the_judge() {
    let sandbox = Sandbox::with(r#"fn main() { println!("1") }"#, "");
    sandbox.case("1", "", "2\n");
    let mut command = sandbox.command("run");
    command.env("RUST_MIN_STACK", "1");
    Run::of(command, b"").exits(1).says("WA");
}

#[test]
fn a_variable_of_the_shell_neither_unlocks_features_nor_reaches_a_checked_file() {
    let sandbox = Sandbox::with("#![feature(never_type)]\nfn main() {}", "");
    sandbox.case("1", "", "");
    let with = |arguments, variable| {
        let mut command = sandbox.command(arguments);
        command.env(variable, "1");
        Run::of(command, b"")
    };
    with("run", "RUSTC_BOOTSTRAP").exits(1).says("CE");
    sandbox.solution(r#"fn main() { option_env!("LOCAL").unwrap(); }"#);
    with("run", "LOCAL").exits(0);
    with("check", "LOCAL").exits(1).says("RE");
}

#[test]
fn odd_characters_in_the_workspace_s_path_change_nothing() {
    use std::os::unix::ffi::OsStrExt;
    let mut sandbox = Sandbox::empty();
    sandbox
        .root
        .push(std::ffi::OsStr::from_bytes(b"a:b;$x 'c' \"d\"\n#%\\\xff"));
    sandbox.defaults(SHELL);
    sandbox.solution(SUM);
    sandbox.tool("generator.rs", &program("list_generator.rs"));
    sandbox.tool("brute.rs", SUM);
    // Careless quoting, as many checkers have.
    sandbox.tool("checker.sh", "cmp $2 $3");
    let judge = |arguments: &str| {
        let mut command = std::process::Command::new(JUDGE);
        command
            .args(arguments.split(' '))
            .current_dir(&sandbox.root);
        Run::of(command, b"")
    };
    judge("stress p --inputs 5 --seconds 100").exits(0);
    sandbox.solution(&SUM.replace("skip(1)", "skip(2)"));
    judge("stress p --seed 1 --seconds 100").exits(1);
    assert_eq!(sandbox.read("testdata/p/stress-1.in"), "1\n1\n");
}

#[test]
fn a_program_starts_as_from_a_shell_or_its_failure_to_is_je() {
    let language = "[languages.plain]\nextensions = ['plain']\nrun = ['{binary}']\n\
                    compile = ['install', '-m', 'MODE', '{source}', '{binary}']\nenvironment = ['TMPDIR']";
    let sandbox = Sandbox::with(ECHO, "");
    // It has no `#!` line. A `yes` that ignored SIGPIPE would complain of the closed pipe.
    let script = r#"{ yes 2>&3 | head -1; } 3>&1; [ "$TMPDIR" -ef . ] && env | grep -c ^TMPDIR="#;
    sandbox.write("a.plain", script);
    sandbox.case("1", "", "y\n1\n");
    let run = |mode| {
        sandbox.defaults(&language.replace("MODE", mode));
        let mut command = sandbox.command("run --solution a.plain");
        command.env("TMPDIR", &sandbox.root);
        Run::of(command, b"")
    };
    run("755").exits(0);
    run("644").exits(2).says("JE").says("is not executable");
    sandbox.write("a.plain", "#!/bin/sh\r\n");
    run("755").exits(2).says("LF line ends");
    sandbox.write("a.plain", "\x7fELF\0\0");
    run("755").exits(2).says("not made for this machine");

    sandbox.defaults("[languages.plain]\nextensions = ['plain']\nrun = ['./runner', '{source}']");
    let run = || sandbox.judge("run --solution a.plain").exits(2);
    run().says("does not exist");
    sandbox.write("runner", "");
    run().says("is not executable");

    let wrappers = [
        "#!/usr/bin/env no-runtime\n",
        "#!/bin/sh\nexec no-runtime\n",
    ];
    for keys in [
        "run = ['./runner', '{source}']",
        "compile = ['./runner']\nrun = ['{binary}']",
    ] {
        sandbox.defaults(&format!(
            "[languages.plain]\nextensions = ['plain']\n{keys}"
        ));
        for wrapper in wrappers {
            let mut writer = sandbox.shell("sh");
            writer.args(["-c", "cat > runner && chmod +x runner"]);
            Run::of(writer, wrapper.as_bytes()).exits(0);
            run().says("no-runtime").says("install the command");
        }
    }
    sandbox.defaults(SHELL);
    sandbox.write("a.sh", "ehco y");
    sandbox.judge("run --solution a.sh").exits(1).says("RE");
}

#[test]
fn a_program_has_a_session_of_its_own_and_ignores_no_signal_that_the_shell_did() {
    let sandbox = Sandbox::with(ECHO, SHELL);
    let script = r#"[ "$(cut -d' ' -f6 /proc/$$/stat)" = $$ ] && echo leader
        sh -c 'kill -USR1 $$; echo ignored' || echo ended"#;
    sandbox.write("a.sh", script);
    sandbox.case("1", "", "leader\nended\n");
    let mut shell = sandbox.shell("sh");
    shell.args(["-c", "trap '' USR1; judge run --solution a.sh"]);
    Run::of(shell, b"").exits(0);
}

#[test]
fn a_program_ends_with_the_process_that_supervises_it() {
    use rustix::process::{Pid, Signal, kill_process};
    let sandbox = Sandbox::with(ECHO, &format!("time_limit = '200s'\n{SHELL}"));
    // It sleeps for longer than `eventually` waits.
    sandbox.write("a.sh", r#"echo $$ $PPID > "$(cat)"; exec sleep 130"#);
    sandbox.case("1", format!("{}/ids\n", sandbox.root.display()), "");
    let mut judge = sandbox.start("run --solution a.sh");
    eventually(
        || sandbox.has("ids") && sandbox.read("ids").ends_with('\n'),
        || judge.output(),
    );
    let ids = sandbox.read("ids");
    let (program, launcher) = ids.trim().split_once(' ').unwrap();
    kill_process(
        Pid::from_raw(launcher.parse().unwrap()).unwrap(),
        Signal::KILL,
    )
    .unwrap();
    eventually(|| !is_running(program), || "the solution to end".into());
    assert_eq!(judge.status(), Some(2));
    judge.wait_for("the process that supervised it was killed");
}
