//! `judge import`.

use std::io::Write;

use zip::write::SimpleFileOptions;

use crate::common::*;

fn archive(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in entries {
        writer
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        writer.write_all(content.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn every_layout_is_recognised_in_a_folder_and_in_a_zip() {
    let layouts = [
        ("oj", "t/1.IN", "t/1.OUT", "1"),
        (
            "Kattis",
            "x/data/secret/g/1.in",
            "x/data/secret/g/1.ans",
            "secret/g/1",
        ),
        ("Jutge", "sample.inp", "sample.cor", "sample"),
        ("Polygon", "x/tests/01", "x/tests/01.a", "01"),
        ("AtCoder", "x/in/a_1.txt", "x/out/a_1.txt", "a_1"),
        ("AtCoder", "in/random", "out/random", "random"),
        ("by name", "I.10", "O.10", "10"),
        ("by name", "input/input00.txt", "output/output00.txt", "00"),
        ("by name", "x.in.1", "x.out.1", "x.1"),
        ("by name", "in1.txt", "ans1.txt", "1"),
        ("by extension", "1.dat", "1.sol", "1"),
    ];
    for (layout, input, answer, name) in layouts {
        let entries = [
            (input, "1\u{a0}2\r\n"),
            (answer, "3"),
            ("statement.pdf", ""),
            ("__MACOSX/._1.in", ""),
        ];
        for source in ["download", "download.zip"] {
            let sandbox = Sandbox::with(ECHO, "");
            sandbox.write("download.zip", archive(&entries));
            for (path, content) in entries {
                sandbox.write(format!("download/{path}"), content);
            }
            let run = sandbox
                .judge(&format!("import p {source}"))
                .exits(0)
                .says(&format!("Layout: {layout}"));
            run.says("Imported 1 case")
                .says("Skipped statement.pdf")
                .says("no-break spaces");
            sandbox
                .judge(&format!("import p {source}"))
                .exits(0)
                .says("nothing new");
            assert_eq!(
                sandbox.files("testdata/p"),
                [format!("{name}.in"), format!("{name}.out")]
            );
            assert_eq!(sandbox.read(&format!("testdata/p/{name}.in")), "1 2\n");
            assert_eq!(sandbox.read(&format!("testdata/p/{name}.out")), "3\n");
        }
    }
}

#[test]
fn a_cph_file_is_taken_alone_or_from_its_folder() {
    let sandbox = Sandbox::with(ECHO, "");
    let tests = r#"{"name": "A", "tests": [{"id": 1, "input": "1", "output": "1"}, {"input": "2", "output": ""}]}"#;
    sandbox.write("old/.cph/.a.cpp_1f.prob", tests);
    sandbox
        .judge("import p old/.cph/.a.cpp_1f.prob")
        .exits(0)
        .snapshot();
    sandbox.judge("import p old").exits(0).snapshot();
    sandbox.write("bad.prob", "{}");
    sandbox.judge("import p bad.prob").exits(2).snapshot();
}

#[test]
fn nothing_is_replaced_and_what_is_left_is_explained() {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.case("1", "mine\n", "mine\n");
    let entries = [
        ("1.in", "new"),
        ("1.out", "new"),
        ("2.in", "mine"),
        ("2.out", "other"),
        ("3.in", "3"),
        ("4.out", "4"),
    ];
    sandbox.write("a.zip", archive(&entries));
    sandbox.judge("import p a.zip").exits(0).snapshot();
    assert_eq!(sandbox.read("testdata/p/1.out"), "mine\n");
    sandbox.tool("checker.rs", "");
    sandbox.judge("import p a.zip").exits(0).snapshot();
    sandbox.judge("import p problems").exits(2).snapshot();
    sandbox.judge("import p nowhere").exits(2).snapshot();
}

#[test]
fn an_archive_cannot_escape_or_swell() {
    let sandbox = Sandbox::with(ECHO, "");
    let absolute = format!("{}/abs.in", sandbox.root.display());
    let entries = [
        ("../../../../up.in", "1"),
        ("..\\..\\..\\..\\back.in", "1"),
        (&absolute, "1"),
        ("ok.in", "1"),
        ("ok.out", "1"),
    ];
    let mut writer = zip::ZipWriter::new_append(std::io::Cursor::new(archive(&entries))).unwrap();
    writer
        .add_symlink(
            "link.in",
            "../../../../judge.toml",
            SimpleFileOptions::default(),
        )
        .unwrap();
    sandbox.write("a.zip", writer.finish().unwrap().into_inner());
    sandbox.judge("import p a.zip").exits(0).snapshot();
    let inputs: Vec<String> = sandbox
        .files("")
        .into_iter()
        .filter(|file| file.ends_with(".in"))
        .collect();
    assert_eq!(inputs, ["testdata/p/ok.in"]);

    let honest = archive(&[("1.in", &"1\n".repeat(1000)), ("1.out", "1")]);
    let size_field = 24
        + honest
            .windows(4)
            .position(|bytes| bytes == b"PK\x01\x02")
            .unwrap();
    for claimed in [3u32 << 30, 10] {
        let mut forged = honest.clone();
        forged[size_field..size_field + 4].copy_from_slice(&claimed.to_le_bytes());
        sandbox.write("b.zip", forged);
        sandbox.judge("import p b.zip").exits(2).snapshot();
    }
    sandbox.write("b.zip", &honest[..60]);
    sandbox.judge("import p b.zip").exits(2).snapshot();
    assert_eq!(sandbox.files("testdata/p"), ["ok.in", "ok.out"]);
}

/// A workspace, and a folder `from` with these files.
fn offered(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(ECHO, "");
    for (path, content) in files {
        sandbox.write(format!("from/{path}"), content);
    }
    sandbox
}

#[test]
fn a_polygon_package_gives_its_tests_with_the_statements_answers() {
    let sandbox = offered(&[
        ("problem.xml", "<problem/>"),
        ("tests/01", "1\r\n"),
        ("statements/english/example.01", "1\n"),
        ("statements/english/example.01.a", "2\n"),
        ("files/tests/checker-tests/01", "bad\n"),
        ("files/tests/checker-tests/01.a", "0\n"),
    ]);
    sandbox.judge("import p from").exits(0).snapshot();
    assert_eq!(sandbox.files("testdata/p"), ["01.in", "01.out"]);
    assert_eq!(sandbox.read("testdata/p/01.out"), "2\n");
}

#[test]
fn a_kattis_data_folder_keeps_its_invalid_cases() {
    let sandbox = offered(&[
        ("data/sample/1.in", "1\n"),
        ("data/sample/1.ans", "1\n"),
        ("data/invalid_output/x.in", "bad\n"),
        ("data/invalid_output/x.ans", "0\n"),
    ]);
    sandbox.judge("import p from/data").exits(0).snapshot();
    assert_eq!(sandbox.files("testdata/p"), ["1.in", "1.out"]);
}

#[test]
fn a_link_inside_an_archive_is_followed() {
    let sandbox = Sandbox::with(ECHO, "");
    let plain = archive(&[("t/1.in", "1"), ("t/1.ans", "0"), ("t/2.in", "2")]);
    let mut writer = zip::ZipWriter::new_append(std::io::Cursor::new(plain)).unwrap();
    writer
        .add_symlink("t/2.ans", "1.ans", SimpleFileOptions::default())
        .unwrap();
    sandbox.write("a.zip", writer.finish().unwrap().into_inner());
    sandbox.judge("import p a.zip").exits(0).snapshot();
    assert_eq!(sandbox.read("testdata/p/2.out"), "0\n");
}

#[test]
fn a_cargo_compete_suite_is_taken_with_the_files_that_extend_it() {
    let suite = "type: Batch\nmatch: {Checker: {cmd: 'true', shell: Bash}}\n\
                 cases: [{name: sample1, in: 1, out: 1}]\n\
                 extend: [{type: Text, path: ./a, in: /in/*.txt, out: /out/*.txt}]\n";
    let sandbox = offered(&[
        ("a.yml", suite),
        ("a/in/big.txt", "2"),
        ("a/out/big.txt", "2"),
        ("b.yml", "type: Batch\ntimelimit: soon\n"),
    ]);
    sandbox.judge("import p from/a.yml").exits(0).snapshot();
    sandbox.judge("import p from/b.yml").exits(2).snapshot();
}

#[test]
fn an_ambiguous_pairing_takes_nothing() {
    let sandbox = offered(&[("1.in", "1"), ("1.out", "1"), ("1.ans", "2")]);
    sandbox.judge("import p from").exits(2).snapshot();
    assert!(!sandbox.has("testdata/p/1.in"));
}

#[test]
fn generated_cases_come_along() {
    let sandbox = offered(&[("big.gen", "9"), ("big.out", "9"), ("huge.gen", "99")]);
    sandbox.judge("import p from").exits(0).snapshot();
    assert_eq!(
        sandbox.files("testdata/p"),
        ["big.gen", "big.out", "huge.gen"]
    );
    sandbox.judge("import p from").exits(0).snapshot();
}
