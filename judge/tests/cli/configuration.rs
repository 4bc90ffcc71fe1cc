//! judge.toml, and what a call selects.

use crate::common::*;
use crate::test_files::variants;

#[test]
fn it_reads_as_people_save_it() {
    let sandbox = Sandbox::with(ECHO, "");
    let text = "[defaults]\nmemory_limit = \"64 MB\" # é\n[problems.p]\ntime_limit = \"1.5 s\"\n";
    for saved in variants(text) {
        sandbox.write("judge.toml", saved);
        let listed = &sandbox.judge("list --format json").exits(0).report().0["problems"][0];
        assert_eq!(
            [&listed["time_limit_ms"], &listed["memory_limit_kib"]],
            [1500, 65536]
        );
    }
    sandbox
        .judge("list")
        .says("p        0      1.5 s  64 MiB  lines");
}

#[test]
fn a_mistake_gets_its_line_and_a_suggestion() {
    let sandbox = Sandbox::with(ECHO, "");
    for (text, line, help) in [
        (
            "[defaults]\n\ntime_limt = '1s'",
            3,
            "did you mean `time_limit`?",
        ),
        ("[default]", 1, "did you mean `defaults`?"),
        ("time_limit = '1s'", 1, "under [defaults]"),
        (
            "[problems.p]\ntime_limit = '2 secnds'",
            2,
            "did you mean \"2 seconds\"?",
        ),
        (
            "[problems.p]\nmemory_limit = '256 MBi'",
            2,
            "did you mean \"256 MiB\"?",
        ),
        ("[problems.p]\ntime_limit = 2", 2, "did you mean \"2s\"?"),
        ("[problems.p]\ntime_limit = '0s'", 2, "1 ms to 60 min"),
        (
            "[problems.p]\ncompare = 'token'",
            2,
            "did you mean `tokens`?",
        ),
        (
            "[problems.p]\nsite = 'codefroces'",
            2,
            "did you mean `codeforces`?",
        ),
        ("[problems.p]\nfloat_tolerance = -1", 2, "such as 1e-6"),
        (
            "[problems.p]\ncompare = 'exact'\nfloat_tolerance = 1e-6",
            3,
            "no effect",
        ),
        ("[problems.p]\ninput_file = '../x'", 2, "plain file name"),
        ("[sites.x]\nedition = '2020'", 2, "unknown edition"),
        ("[languages.cpp]\nrun = 'a.out < x'", 2, "no shell"),
        (
            "[languages.cpp]\nrun = ['{binray}']",
            2,
            "did you mean `binary`?",
        ),
        (
            "\n[languages.pyton]\nrun = ['pypy3']",
            2,
            "did you mean `python`?",
        ),
        ("[problems.p]\ntime_limit = 2s", 2, "time_limit = 2s"),
    ] {
        sandbox.write("judge.toml", text);
        sandbox
            .judge("run")
            .exits(2)
            .says(&format!("judge.toml:{line}: "))
            .says(help);
    }
    let report = sandbox.judge("run --format json").exits(2).report();
    assert!(report.0["error"].as_str().unwrap().contains("judge.toml:2"));
    sandbox.write("judge.toml", "#".repeat(5 << 20));
    sandbox.judge("run").exits(2).says("larger than 4 MiB");
}

#[test]
fn what_belongs_to_no_problem_gets_a_warning() {
    let sandbox = Sandbox::empty();
    sandbox.judge("run").exits(2).says("judge init");
    sandbox.write("judge.toml", "\n[problems.truking]\n");
    sandbox.write("problems/trucking/src/main.rs", "");
    sandbox.write("testdata/Trucking/1.in", "");
    let run = sandbox.judge("list").exits(0);
    let run = run.says("warning: judge.toml:2: there is no problem `truking` in problems/; did you mean `trucking`?");
    run.says("warning: testdata/Trucking");
    sandbox
        .judge("run truckin")
        .exits(2)
        .says("did you mean `trucking`?");
}

#[test]
fn the_working_folder_selects_the_problem() {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.case("1", "1\n", "2\n");
    sandbox.write("problems/q/src/main.rs", "broken");
    let from = |folder: &str, arguments| {
        let mut command = sandbox.command(arguments);
        command.current_dir(sandbox.root.join(folder));
        Run::of(command, b"")
    };
    from("problems/p/src", "")
        .exits(1)
        .never_says("CE")
        .says("../../../testdata/p/1.in");
    from("testdata/p", "--case 1.in")
        .exits(1)
        .never_says("CE")
        .says("WA  1.in");
    from("problems", "").says("WA  p").says("CE  q");
    from("", "run problems/q/src/main.rs")
        .never_says("WA")
        .says("CE  q");
    from("", "run --solution problems/p/src/main.rs")
        .exits(2)
        .says("name that problem");
    from("", "run p --solution nothing.rs")
        .exits(2)
        .says("nothing.rs");
}

#[test]
fn a_site_brings_its_flags_and_its_comparison() {
    let sandbox = Sandbox::with("fn main() { print!(\"{} \\nyes\", cfg!(atcoder)); }", "");
    for (settings, answer, verdict) in [
        ("site = 'atcoder'", "true\nyes\n", "AC"),
        ("site = 'kattis'", "FALSE YES\n", "AC"),
        ("site = 'kattis'\ncompare = 'tokens'", "FALSE YES\n", "WA"),
        ("site = 'kattis'\nignore_case = false", "FALSE YES\n", "WA"),
        ("site = 'jutge'", "false\nyes\n", "PE"),
        (
            "site = 'jutge'\nfloat_tolerance = 1e-6",
            "false\nyes\n",
            "AC",
        ),
        (
            "site = 'own'\n[sites.own]\nlanguage_flags.rust = ['--cfg=atcoder']\ncompare = 'tokens'",
            "true yes\n",
            "AC",
        ),
    ] {
        sandbox.defaults(settings);
        sandbox.case("1", "", answer);
        sandbox.report().has("1", verdict, "");
    }
    sandbox.defaults("[sites.own]\nlanguage_flags.pyton = []");
    sandbox
        .judge("run")
        .exits(2)
        .says("judge.toml:3")
        .says("did you mean `python`?");
}
