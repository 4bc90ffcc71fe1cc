//! The five solutions of this repository.

use std::process::Command;

use crate::common::*;
use crate::test_files::variants;

fn reader(source: &str) -> &str {
    let block = &source[source.find("\nmod input {\n").unwrap()..];
    &block[..block.find("\n}\n").unwrap()]
}

/// `terminator` is what may be left off the end of an input.
fn examine(name: &str, terminator: &str) {
    let sandbox = Sandbox::copy_of(name);
    let source = sandbox.read(&format!("problems/{name}/src/main.rs"));
    assert_eq!(
        reader(&source),
        reader(include_str!("../../templates/main.rs"))
    );

    // How fast this machine is must not decide a test.
    let config = sandbox.read("judge.toml");
    let lines = config
        .lines()
        .filter(|line| !line.starts_with("time_limit"));
    sandbox.defaults(&format!(
        "time_limit = '60s'\ntool_time_limit = '120s'\n{}",
        lines.collect::<Vec<_>>().join("\n")
    ));
    sandbox
        .judge(&format!("check {name}"))
        .exits(0)
        .says("every input is valid");
    sandbox
        .judge(&format!(
            "stress {name} --seed 1 --inputs 300 --seconds 600"
        ))
        .exits(0)
        .says("300 inputs");

    for edition in ["2015", "2018", "2021", "2024"] {
        let mut rustc = sandbox.shell("rustc");
        let output = if edition == "2024" {
            "--emit=link"
        } else {
            "--emit=metadata"
        };
        rustc.args([
            "-D",
            "warnings",
            "-F",
            "unsafe_code",
            "--edition",
            edition,
            output,
            "-o",
            "alone",
            "-",
        ]);
        Run::of(rustc, source.as_bytes()).exits(0);
    }
    // The judge cleans what it feeds, so these go to the program directly.
    let run = |input: &[u8]| Run::of(Command::new(sandbox.root.join("alone")), input);
    let files = sandbox.files(&format!("testdata/{name}"));
    let read = |file: &str| sandbox.read(&format!("testdata/{name}/{file}"));
    let stem = (files.iter().filter_map(|file| file.strip_suffix(".in")))
        .find(|stem| read(&format!("{stem}.in")).len() < 400);
    let (input, answer) = ["in", "out"]
        .map(|extension| read(&format!("{}.{extension}", stem.unwrap())))
        .into();
    let bare = input
        .trim_end()
        .strip_suffix(terminator)
        .unwrap_or(&input)
        .trim_end();
    let [_, crlf, marked, _, unended] = variants(&input);
    for saved in [
        crlf,
        marked,
        unended,
        input.replace(' ', " \t\n ").into(),
        bare.into(),
    ] {
        assert_eq!(run(&saved).exits(0).stdout, answer);
    }
    let words: Vec<&str> = bare.split_whitespace().collect();
    let with = |index: usize, word| {
        [&words[..index], &[word], &words[index + 1..]]
            .concat()
            .join(" ")
    };
    let truncated = words[..words.len() - 1].join(" ");
    for broken in [
        truncated,
        with(2, "x"),
        with(0, "-7"),
        with(0, "999999999999"),
        with(1, "99999999999999999999999"),
    ] {
        let refusal = run(broken.as_bytes());
        assert!(
            matches!(refusal.status, Some(1..=100)),
            "{broken}: {}",
            refusal.text()
        );
        assert_eq!(
            refusal.stderr.lines().count(),
            1,
            "{broken}: {}",
            refusal.text()
        );
    }
}

#[test]
fn caravan() {
    examine("caravan", "");
}

#[test]
fn escape_plan() {
    examine("escape-plan", "0 0 0 0");
}

#[test]
fn jills_tour_paths() {
    examine("jills-tour-paths", "-1");
}

#[test]
fn mr_hu() {
    examine("mr-hu", "0 0 0 0 0");
}

#[test]
fn trucking() {
    examine("trucking", "0 0");
}

#[test]
fn the_test_data_stays_small() {
    let files = walkdir::WalkDir::new(repository().join("testdata")).into_iter();
    let bytes: u64 = files
        .map(|entry| entry.unwrap().metadata().unwrap().len())
        .sum();
    assert!((1..2_000_000).contains(&bytes), "{bytes}");
}
