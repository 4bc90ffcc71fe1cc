//! Solutions that misbehave, and judges that are stopped.

use crate::common::*;

/// One case for each order, named after it, that expects `ok`.
fn ordered(defaults: &str, orders: &[&str]) -> Sandbox {
    let sandbox = Sandbox::with(OBEDIENT, defaults);
    for order in orders {
        sandbox.case(order, format!("{order}\n"), "ok\n");
    }
    sandbox
}

/// Adds a case whose order ends in a file for a process id.
fn tracked(sandbox: &Sandbox, order: &str) -> impl Fn() -> String + use<> {
    let file = sandbox.root.join(format!("{order}.id"));
    sandbox.case(order, format!("{order} {}\n", file.display()), "ok\n");
    move || {
        let read = || std::fs::read_to_string(&file).unwrap_or_default();
        eventually(|| read().ends_with('\n'), || "a process id".into());
        read()
    }
}

#[test]
fn slow_and_idle_solutions_get_tle_and_leave_nothing() {
    let sandbox = ordered(
        "time_limit = '600ms'",
        &["sleep", "spin 630", "spin 330", "spin-twice"],
    );
    let looping = tracked(&sandbox, "spin-as");
    let report = sandbox.report();
    report
        .has("spin-as", "TLE", "stopped at")
        .has("spin-twice", "TLE", "CPU time")
        .has("sleep", "TLE", "idle");
    assert!(!is_running(&looping()));
    // A near miss finishes, and a pass that is close says so.
    report
        .has("spin 630", "TLE", "used ")
        .has("spin 330", "AC", "% of the time limit");
    sandbox
        .judge("run --case 'spin 330'")
        .exits(0)
        .says("close: spin 330 uses");
}

#[test]
fn a_child_that_holds_the_output_open_is_ended() {
    let sandbox = ordered("time_limit = '60s'", &[]);
    let child = tracked(&sandbox, "orphan");
    sandbox.report().has("orphan", "AC", "");
    assert!(!is_running(&child()));
}

#[test]
fn no_solution_survives_its_judge() {
    let sandbox = ordered("time_limit = '200s'", &[]);
    type End = fn(&mut Background);
    let ends: &[(End, Option<i32>)] = &[
        #[cfg(unix)]
        (|judge| judge.interrupt(), Some(130)),
        #[cfg(unix)]
        (
            |judge| judge.signal(rustix::process::Signal::TERM),
            Some(130),
        ),
        (Background::kill, cfg!(windows).then_some(1)),
    ];
    for &(end, status) in ends {
        let ids = ["spin-as", "orphan-and-sleep"].map(|order| {
            let _ = std::fs::remove_file(sandbox.root.join(format!("{order}.id")));
            tracked(&sandbox, order)
        });
        let mut judge = sandbox.start("run -j 2");
        let ids = ids.map(|id| id());
        assert!(ids.iter().all(|id| is_running(id)));
        end(&mut judge);
        assert_eq!(judge.status(), status, "{}", judge.output());
        // Well before the programs would end by themselves.
        let deadline = std::time::Instant::now() + std::time::Duration::from_secs(60);
        eventually(
            || !ids.iter().any(|id| is_running(id)),
            || format!("{ids:?} to end"),
        );
        assert!(std::time::Instant::now() < deadline);
        let leftovers = || {
            sandbox
                .root
                .join("target/judge/tmp")
                .read_dir()
                .unwrap()
                .count()
        };
        // On Windows nothing outlives a killed judge, and a later one clears them.
        if cfg!(unix) {
            eventually(|| leftovers() == 0, || "the scratch folders to go".into());
        }
    }
}

#[test]
fn endless_printing_is_bounded() {
    let sandbox = ordered(
        "time_limit = '300ms'\noutput_limit = '2MB'",
        &["flood", "flood-stderr", "flood-file"],
    );
    let report = sandbox.report();
    report
        .has("flood", "OLE", "more than 2 MiB")
        .has("flood-file", "OLE", "")
        .has("flood-stderr", "TLE", "");
    for (case, field) in [("flood", "stdout_path"), ("flood-stderr", "stderr_path")] {
        let kept = sandbox.read(report.case(case)[field].as_str().unwrap());
        assert!(
            (2 << 20..3 << 20).contains(&kept.len()),
            "{case}: {}",
            kept.len()
        );
    }
}

#[test]
fn large_inputs_never_deadlock_nor_inflate_later_figures() {
    let sandbox = ordered("time_limit = '30s'\ncompare = 'unordered-lines'", &["ok"]);
    let lines = |order: fn(u32) -> u32| {
        (0..1_250_000)
            .map(|line| format!("{:07}\n", order(line)))
            .collect::<String>()
    };
    let rising = lines(|line| line);
    // The judge holds these lines, so it is large by the time that `ok` runs.
    sandbox.case(
        "1-echo",
        format!("echo\n{rising}"),
        lines(|line| 1_249_999 - line),
    );
    sandbox.case("2-unread", format!("ok\n{rising}"), "ok\n");
    let report = sandbox.judge("run -j 1 --format json").exits(0).report();
    // A bare process is larger on Windows.
    let most = if cfg!(windows) { 12000.0 } else { 5000.0 };
    assert!(
        (500.0..most).contains(&report.figure("ok", "memory_kib")),
        "{}",
        report.0
    );
}

#[test]
fn standard_error_is_free_but_the_exit_status_counts() {
    let report = ordered("", &["debug", "exit 1", "abort"]).report();
    report
        .has("debug", "AC", "")
        .has("exit 1", "RE", "exit status 1")
        .has("abort", "RE", ABORTED);
}

#[test]
fn memory_is_what_is_touched() {
    let orders = [
        "touch 2048",
        "touch 200",
        "touch 260",
        "reserve 1024",
        "thread 256",
        "reserve 900000000",
    ];
    let report = ordered("time_limit = '30s'", &orders).report();
    report
        .has("touch 2048", "MLE", "stopped at")
        .has("touch 260", "MLE", "the limit is 256 MiB");
    assert!(report.figure("touch 2048", "memory_kib") < 1500.0 * 1024.0);
    report
        .has("touch 200", "AC", "of the memory limit")
        .has("reserve 1024", "AC", "")
        .has("thread 256", "AC", "");
    report.has("reserve 900000000", "RE", "memory allocation of");
}

#[test]
fn the_stack_has_its_limit_and_an_overflow_is_named() {
    let sandbox = ordered(
        "time_limit = '30s'",
        &["recurse 1000000", "recurse 100000000"],
    );
    sandbox.report().has("recurse 1000000", "AC", "").has(
        "recurse 100000000",
        "MLE",
        "stack overflow",
    );
    sandbox.defaults("stack_limit = '8MB'");
    sandbox
        .report()
        .has("recurse 1000000", "RE", "stack overflow");
}

fn line_of(words: &str) -> usize {
    1 + OBEDIENT
        .lines()
        .position(|line| line.contains(words))
        .unwrap()
}

#[test]
fn a_panic_shows_its_message_and_its_line() {
    ordered("", &["index 7"]).judge("run").exits(1).snapshot();
}

#[test]
fn an_overflow_is_looked_for_in_the_text_that_was_judged() {
    // It plays the user, who saves another version during the run.
    let solution = r#"fn main() {
        let path = std::io::stdin().lines().next().unwrap().unwrap();
        std::fs::write(&path, "fn main() {}").unwrap();
        println!("{}", path.len() - 1000);
    }"#;
    let sandbox = Sandbox::with(solution, "");
    let path = sandbox.root.join("problems/p/src/main.rs");
    sandbox.case("1", format!("{}\n", path.display()), "0\n");
    sandbox
        .judge("run")
        .exits(1)
        .says("overflow at problems/p/src/main.rs:4")
        .says("4 | println!");
}

#[test]
fn a_silent_overflow_is_traced_to_its_line() {
    let sandbox = ordered("", &[]);
    sandbox.case("square", "square 100000\n", "10000000000\n");
    sandbox.case("inside-std", "total 2000000000\n", "4000000000\n");
    sandbox.case("plain", "square 3\n", "10\n");
    let report = sandbox.report();
    report.has(
        "square",
        "WA",
        &format!(
            "overflow at problems/p/src/main.rs:{}",
            line_of("\"square\" =>")
        ),
    );
    report.has(
        "inside-std",
        "WA",
        &format!(
            "overflow at problems/p/src/main.rs:{}",
            line_of("\"total\" =>")
        ),
    );
    assert_eq!(
        report.case("plain")["message"],
        "line 1: expected \"10\", got \"9\""
    );
    // People get the diff at once, and the cause when the checked build has found it.
    let run = sandbox.judge("run --case square").exits(1).snapshot();
    assert!(run.stdout.find("+ 1410065408").unwrap() < run.stdout.find("overflow at").unwrap());
}

#[test]
#[cfg(target_os = "linux")]
fn crowded_cores_do_not_cause_tle() {
    let sandbox = ordered("time_limit = '300ms'", &[]);
    for index in 0..24 {
        sandbox.case(&index.to_string(), "spin 150\n", "ok\n");
    }
    let mut shell = sandbox.shell("sh");
    let first_core = r"$(sed -n 's/^Cpus_allowed_list:\s*\([0-9]*\).*/\1/p' /proc/self/status)";
    shell.args([
        "-c",
        &format!("taskset -c {first_core} judge -j 24 --format json"),
    ]);
    let report = Run::of(shell, b"").exits(0).report();
    // An idle run is stopped at 1450 ms, and one that was repeated alone would be quick.
    let longest = (0..24)
        .map(|index| report.figure(&index.to_string(), "wall_ms"))
        .fold(0.0, f64::max);
    assert!(longest > 1600.0, "{longest}");
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "reads /proc or /dev/full")]
fn a_borderline_run_is_repeated_alone() {
    let source = r#"fn main() {
        let marker = std::io::stdin().lines().next().unwrap().unwrap();
        let is_first = std::fs::File::create_new(marker).is_ok();
        let ticks = || std::fs::read_to_string("/proc/self/stat").unwrap().split(' ').skip(13).take(2)
            .map(|field| field.parse::<u64>().unwrap()).sum::<u64>();
        while is_first && ticks() < 45 {}
    }"#;
    let sandbox = Sandbox::with(source, "time_limit = '400ms'");
    for (jobs, status) in [(1, 1), (2, 0)] {
        sandbox.case(
            "once",
            format!("{}/marker-{jobs}\n", sandbox.root.display()),
            "",
        );
        sandbox.judge(&format!("run -j {jobs}")).exits(status);
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "reads /proc or /dev/full")]
fn every_run_gets_an_empty_folder_and_leaves_no_core() {
    let sandbox = ordered("", &[]);
    for index in 0..4 {
        sandbox.case(&index.to_string(), "litter\n", "ok\n");
    }
    sandbox.case("core", "core-limit\n", "0\n");
    let mut shell = sandbox.shell("sh");
    shell.args(["-c", "ulimit -c $(ulimit -H -c) && judge -j 1"]);
    Run::of(shell, b"").exits(0);
    assert!(!sandbox.has("file"));
}
