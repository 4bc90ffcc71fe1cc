//! Test files as people save them.

use crate::common::*;

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect()
}

/// The ways to save a clean text.
pub fn variants(clean: &str) -> [Vec<u8>; 5] {
    let crlf = clean.replace('\n', "\r\n");
    [
        clean.into(),
        crlf.clone().into(),
        format!("\u{feff}{clean}").into(),
        utf16(&crlf),
        clean.trim_end().into(),
    ]
}

#[test]
fn every_encoding_gives_the_verdict_of_the_clean_file() {
    let sandbox = Sandbox::with(ECHO, "compare = 'exact'");
    let (small, large) = ("1 é\n2\n".to_string(), "1 é\n".repeat(50_000));
    for clean in [small, large] {
        for (i, input) in variants(&clean).iter().enumerate() {
            for (j, answer) in variants(&clean).iter().enumerate() {
                sandbox.case(&format!("{}-{i}-{j}", clean.len()), input, answer);
            }
        }
    }
    sandbox.judge("run").exits(0).says("50 cases");
    sandbox.case("wrong", utf16("1\r\n"), utf16("2\r\n"));
    sandbox.report().snapshot("wrong", "WA");
}

#[test]
fn cases_are_found_whatever_lies_beside_them_and_sort_naturally() {
    let sandbox = Sandbox::with(ECHO, "");
    for name in ["10", "2", "1.5", "sub folder/año 1"] {
        sandbox.case(name, "1\n", "1\n");
    }
    for file in ["UP.IN", "UP.OUT", "k.in", "k.ans"] {
        sandbox.write(format!("testdata/p/{file}"), "1\n");
    }
    for backup in [
        "2.in~",
        "2.in.bak",
        ".2.in.swp",
        "#2.in#",
        "._2.in",
        "2.out.orig",
        "notes.txt",
        ".git/x.in",
    ] {
        sandbox.write(format!("testdata/p/{backup}"), "junk");
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink("user@host.1", sandbox.root.join("testdata/p/.#2.in")).unwrap();
    let run = sandbox
        .judge("run --format json")
        .exits(0)
        .never_says("warning:");
    let report = run.report();
    let names: Vec<&str> = report
        .cases()
        .iter()
        .map(|case| case["name"].as_str().unwrap())
        .collect();
    assert_eq!(names, ["1.5", "2", "10", "UP", "k", "sub folder/año 1"]);
}

#[test]
fn broken_test_data_is_never_a_pass() {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.judge("run").exits(2).snapshot();
    sandbox.case("good", "1\n", "1\n");
    sandbox.write("testdata/p/lonely.out", "1\n");
    sandbox.judge("run").exits(0).snapshot();

    let path = |file: &str| sandbox.root.join("testdata/p").join(file);
    sandbox.write("testdata/p/unanswered.in", "1\n");
    sandbox.case("two-answers", "1\n", "1\n");
    sandbox.write("testdata/p/two-answers.ans", "2\n");
    sandbox.case("cut", &utf16("1\n")[..5], "1\n");
    sandbox.case("huge", "", "1\n");
    std::fs::File::create(path("huge.in"))
        .unwrap()
        .set_len(3 << 30)
        .unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink("nowhere", path("dangling.in")).unwrap();
    #[cfg(unix)]
    assert!(
        sandbox
            .shell("mkfifo")
            .arg(path("pipe.in"))
            .status()
            .unwrap()
            .success()
    );
    let report = sandbox.judge("run --format json").exits(2).report();
    report.has("good", "AC", "").snapshot("unanswered", "JE");
    report.snapshot("two-answers", "JE").snapshot("cut", "JE");
    report.snapshot("huge", "JE");
    #[cfg(unix)]
    report
        .has("dangling", "JE", "cannot read")
        .has("pipe", "JE", "not a regular file");
}
