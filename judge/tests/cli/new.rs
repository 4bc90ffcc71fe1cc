//! `judge init` and `judge new`.

use crate::common::*;
use crate::test_files::utf16;

pub fn fresh() -> Sandbox {
    let sandbox = Sandbox::empty();
    sandbox.judge("init").exits(0);
    sandbox
}

#[test]
fn init_makes_an_empty_workspace_and_replaces_nothing() {
    let sandbox = Sandbox::empty();
    sandbox.write("sub/.gitignore", "mine\n");
    sandbox.judge("init sub").exits(0).snapshot();
    assert_eq!(sandbox.read("sub/.gitignore"), "mine\n");
    sandbox.judge("init sub").exits(0).snapshot();
    sandbox.judge("init sub/judge.toml").exits(2).snapshot();
    let sandbox = fresh();
    sandbox.judge("list").exits(0).snapshot();
    sandbox.judge("run").exits(2).snapshot();
}

#[test]
fn any_title_becomes_a_crate_that_cargo_builds() {
    let sandbox = fresh();
    let titles = [
        ("1000", "1000"),
        ("A. Two Sum", "a-two-sum"),
        ("a two sum!", "a-two-sum-2"),
        ("judge", "judge"),
        ("test", "test"),
        ("problem test", "problem-test"),
        ("build", "build"),
        ("两数之和", "liang-shu-zhi-he"),
        ("../../escape", "escape"),
        ("/tmp/x", "tmp-x"),
        ("???", "problem"),
        ("\"q\"\n]\u{202e} */ fn", "q-fn"),
    ];
    for (title, folder) in titles {
        let mut command = sandbox.command("new");
        command.arg(title);
        Run::of(command, b"")
            .exits(0)
            .says(&format!("problems/{folder}/src/main.rs"));
        assert!(sandbox.root.join("testdata").join(folder).is_dir());
        assert!(
            sandbox
                .read("judge.toml")
                .contains(&format!("[problems.{folder}]"))
        );
    }
    let mut cargo = sandbox.shell("cargo");
    cargo.args(["check", "--offline"]);
    Run::of(cargo, b"").exits(0).never_says("warning");
    sandbox
        .judge("run 'A. Two Sum'")
        .exits(2)
        .says("no cases in testdata/a-two-sum");
    sandbox.judge("new ' '").exits(2);
}

#[test]
fn the_entry_keeps_the_file_s_comments_order_and_encoding() {
    let sandbox = fresh();
    let before = "# top\r\n[problems.z] # last\r\nurl = 'u'\r\n\r\n[defaults]\r\ntime_limit = '3s' # slow\r\n# site = 'cses'\r\n";
    sandbox.write("judge.toml", utf16(before));
    sandbox.judge("new a --time-limit 1500ms --memory-limit '64 MB' --url https://open.kattis.com/problems/a").exits(0);
    let added = "\r\n[problems.a]\r\ntime_limit = \"1.5s\"\r\nmemory_limit = \"64MiB\"\r\nsite = \"kattis\"\r\nurl = \"https://open.kattis.com/problems/a\"\r\n";
    assert_eq!(
        std::fs::read(sandbox.root.join("judge.toml")).unwrap(),
        utf16(&format!("{before}{added}"))
    );

    for style in [
        "problems = { z = {} }\n",
        "problems.z.url = 'u'\n",
        "[problems]\nz.url = 'u'\n",
        "[problems]\nz = {}\n",
        "",
    ] {
        sandbox.write("judge.toml", style);
        sandbox.judge("new b --time-limit 7s").exits(0);
        sandbox.judge("list").exits(0).says("7 s");
    }
    sandbox
        .judge("new c --site codefroces")
        .exits(2)
        .says("did you mean `codeforces`?");
    assert!(!sandbox.has("problems/c"));
}

#[test]
fn a_user_s_template_is_filled_in() {
    let sandbox = fresh();
    sandbox.write("mine.rs", "// {{title}} at {{url}}\n");
    sandbox.judge("new One --template mine.rs --url u").exits(0);
    assert_eq!(sandbox.read("problems/one/src/main.rs"), "// One at u\n");
    sandbox.defaults("template = 'mine.rs'");
    sandbox.judge("new Two").exits(0);
    assert_eq!(sandbox.read("problems/two/src/main.rs"), "// Two at \n");
    sandbox
        .judge("new three --template none.rs")
        .exits(2)
        .snapshot();
    assert!(!sandbox.has("problems/three"));
}

#[test]
fn starter_tools_build_and_never_pass_before_they_are_written() {
    let sandbox = fresh();
    sandbox.judge("new p --tools").exits(0).snapshot();
    sandbox
        .judge("stress p --seed 1 --seconds 100")
        .exits(2)
        .snapshot();
    sandbox.tool("brute.rs", SUM);
    sandbox.solution(SUM);
    sandbox
        .judge("new p --add --tools brute,validator")
        .exits(0)
        .snapshot();
    sandbox.judge("stress p --inputs 30 --seconds 100").exits(0);
    sandbox.judge("new p --add --tools checker").exits(0);
    sandbox
        .judge("stress p --seed 1 --seconds 100")
        .exits(2)
        .snapshot();

    sandbox.judge("new guess --tools interactor").exits(0);
    sandbox.write(
        "problems/guess/src/main.rs",
        program("guesser.rs").replace("= listen();", "= String::new();"),
    );
    sandbox
        .judge_with_input("add guess", "777")
        .exits(0)
        .says("AC");
}
