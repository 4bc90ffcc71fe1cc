//! What the judge finds and does not use, it names.

use std::os::unix::fs::symlink;

use crate::common::*;

fn passing() -> Sandbox {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.case("1", "1\n", "1\n");
    sandbox
}

#[test]
fn a_tool_under_another_name_or_in_another_place_is_named() {
    let sandbox = passing();
    for file in [
        "tools/check.py",
        "tools/output_validator/a.cpp",
        "tools/cheker.rs",
        "tools/interact.cpp",
        "tools/gen2.py",
        "checker.cpp",
        "src/brute.rs",
        "tools/files/checker.py",
        "../../testdata/p/checker.py",
        "tool/validator.rs",
    ] {
        sandbox.write(format!("problems/p/{file}"), "");
        sandbox.judge("run").exits(0).snapshot();
        let path = sandbox.root.join("problems/p").join(file);
        std::fs::remove_file(&path).unwrap();
        // An empty folder gets a warning too.
        let _ = std::fs::remove_dir(path.parent().unwrap());
    }
}

#[test]
fn notes_headers_and_a_tool_s_own_modules_get_no_warning() {
    let sandbox = passing();
    sandbox.tool("checker.rs", "mod check;\nfn main() {}");
    for file in [
        "check.rs",
        "testlib.h",
        "notes.md",
        "generator.rs~",
        "graph.rs",
        "../src/slow.rs",
        "validators/README",
    ] {
        sandbox.tool(file, "");
    }
    sandbox.judge("run").exits(0).never_says("warning");
}

#[test]
fn a_link_that_leads_nowhere_is_never_passed_over() {
    let _transcript = Transcript::current();
    for (link, status) in [
        ("testdata/p/secret", 2),
        ("testdata/p/notes.pdf", 0),
        ("problems/p/tools", 2),
        ("problems/p/tools/checker.py", 2),
        ("problems/p/tools/graph.py", 0),
        ("problems/q", 0),
    ] {
        let sandbox = passing();
        let path = sandbox.root.join(link);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        symlink("/unmounted/disk", path).unwrap();
        sandbox.judge("run").exits(status).snapshot();
    }

    let sandbox = Sandbox::with(ECHO, "");
    sandbox.write("testdata/.gitkeep", "");
    symlink("/unmounted/disk", sandbox.root.join("testdata/p")).unwrap();
    sandbox.judge("run").exits(2).snapshot();
}

#[test]
fn a_linked_folder_counts_as_if_it_were_there() {
    let (sandbox, outside) = (Sandbox::empty(), passing());
    sandbox.write("judge.toml", "");
    sandbox.write("problems/broken/src/main.rs", "");
    sandbox.write("testdata/.gitkeep", "");
    std::fs::remove_file(outside.root.join("judge.toml")).unwrap();
    for half in ["problems/p", "testdata/p"] {
        symlink(outside.root.join(half), sandbox.root.join(half)).unwrap();
    }
    let mut shell = sandbox.shell("sh");
    shell.args([
        "-ec",
        "judge run problems/p/src/main.rs; cd problems/p; export PWD; judge",
    ]);
    Run::of(shell, b"")
        .exits(0)
        .says("AC  p")
        .never_says("broken");
}

#[test]
fn cases_in_another_layout_are_named() {
    let sandbox = passing();
    sandbox.write("testdata/p/input2.txt", "2\n");
    sandbox.write("testdata/p/output2.txt", "3\n");
    sandbox.judge("run").exits(0).snapshot();
    sandbox.write("problems/p/tests/2.in", "");
    sandbox.write("testdata/2.in", "");
    sandbox.judge("run").snapshot();
}

#[test]
fn a_new_problem_says_what_it_takes_over() {
    let sandbox = passing();
    sandbox.write(
        "judge.toml",
        "[problems.p]\ncompare = 'tokens'\nurl = 'https://example.org/old'",
    );
    std::fs::remove_dir_all(sandbox.root.join("problems/p")).unwrap();
    sandbox
        .judge("new p --url https://example.org/new")
        .exits(0)
        .snapshot();
    sandbox.judge("new p").exits(0).snapshot();
}
