//! `judge check`.

use crate::common::*;

fn submission(source: &str, site: &str) -> Sandbox {
    let sandbox = Sandbox::with(source, "site = 'own'\nurl = 'https://example.com/p'");
    let defaults = sandbox.read("judge.toml");
    sandbox.write("judge.toml", format!("{defaults}[sites.own]\n{site}\n"));
    sandbox.case("1", "2 1 2\n", "3\n");
    sandbox
}

#[test]
fn a_sound_file_is_announced_with_what_was_not_verified() {
    let sandbox = submission(SUM, "rustc = '1.1'\nsource_limit = '1KB'");
    sandbox.judge("check").exits(0).snapshot();
    sandbox.judge("check --case 1").exits(0).never_says("Ready");
    sandbox.solution(&SUM.replace("values.sum::<i64>()", "dbg!(values.sum::<i64>())"));
    sandbox.judge("check").exits(0).snapshot();
}

#[test]
fn what_the_site_would_refuse_fails() {
    let _transcript = Transcript::current();
    let refused = |sandbox: Sandbox| {
        sandbox
            .judge("check")
            .exits(1)
            .never_says("Ready")
            .snapshot()
    };
    refused(submission(SUM, "source_limit = '100B'"));
    refused(submission(
        "fn main() { let _ = async {}; }",
        "edition = '2015'",
    ));
    refused(submission("fn main() { include!(\"other.rs\") }", ""));
    let with_dependency = submission(SUM, "");
    with_dependency.write(
        "problems/p/Cargo.toml",
        "[dependencies]\nitertools = '0.14'\n",
    );
    refused(with_dependency);
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn the_site_s_rustc_is_used_where_it_is_installed() {
    let sandbox = submission(SUM, "rustc = '1.2'");
    let old_rustc =
        "case $1 in -V|-vV) echo 'rustc 1.2.0 (old)';; *) echo 'error: too new' >&2; exit 1;; esac";
    sandbox.script("rustc-1.2", old_rustc);
    sandbox.judge("check").exits(1).snapshot();

    std::fs::create_dir_all(sandbox.root.join("toolchain/bin")).unwrap();
    std::fs::rename(
        sandbox.root.join("bin/rustc-1.2"),
        sandbox.root.join("toolchain/bin/rustc"),
    )
    .unwrap();
    sandbox.judge("check").exits(0).snapshot();
    sandbox.script(
        "rustup",
        &format!(
            "echo '1.2-x86 (default) {}/toolchain'",
            sandbox.root.display()
        ),
    );
    sandbox.judge("check").exits(1).snapshot();
}

#[test]
fn a_right_answer_that_overflows_on_the_way_fails() {
    let sandbox = submission(SUM, "");
    sandbox.case(
        "wraps",
        "3 9223372036854775807 5 -9223372036854775807\n",
        "5\n",
    );
    sandbox.judge("run").exits(0);
    sandbox
        .judge("check")
        .exits(1)
        .snapshot()
        .never_says("Ready");
}

#[test]
#[cfg_attr(
    not(target_os = "linux"),
    ignore = "would overwrite the real clipboard"
)]
fn only_a_file_that_passes_is_copied() {
    let sandbox = submission(SUM, "");
    for tool in ["wl-copy", "xsel", "pbcopy", "clip.exe", "xclip"] {
        sandbox.script(tool, "exit 1");
    }
    sandbox.judge("check --copy").exits(2).snapshot();
    sandbox.script("xclip", "cat > clipboard");
    sandbox.judge("check --copy").exits(0).snapshot();
    sandbox.solution(ECHO);
    sandbox.judge("check --copy").exits(1);
    assert_eq!(sandbox.read("clipboard"), SUM);
}

#[test]
fn of_a_debug_build_only_overflows_and_assertions_count() {
    let main = |body: &str| {
        format!("fn main() {{ let n = std::hint::black_box(255u8); {body} println!(\"3\"); }}")
    };
    for (source, failure) in [
        (
            main("if cfg!(debug_assertions) { println!(\"trace\"); }"),
            None,
        ),
        (
            main("#[cfg(debug_assertions)] std::fs::File::open(\"input.txt\").unwrap();"),
            None,
        ),
        (main("") + "#[cfg(debug_assertions)] mod local;", None),
        (main("debug_assert!({ println!(\"trace\"); true });"), None),
        (
            main("let _ = std::thread::spawn(move || n + 1).join();"),
            Some("with overflow"),
        ),
        (main("debug_assert!(n == 0, \"mine\");"), Some("mine")),
        (
            main("if cfg!(debug_assertions) { return; } debug_assert_eq!(n, 0, \"mine\");"),
            Some("mine"),
        ),
        (
            main("if cfg!(debug_assertions) { return; } std::hint::black_box(n + 1);"),
            Some("with overflow"),
        ),
    ] {
        let run = submission(&source, "").judge("check");
        match failure {
            None => run.exits(0).says("with overflow checks too"),
            Some(words) => run.exits(1).says("in the checked build").says(words),
        };
    }
}

#[test]
fn a_checked_build_that_is_too_slow_fails_nothing_and_proves_nothing() {
    let source =
        "fn main() { debug_assert!((0u64..).map(std::hint::black_box).all(|n| n < u64::MAX)); }";
    let sandbox = Sandbox::with(source, "time_limit = '100ms'");
    sandbox.case("1", "", "");
    sandbox.judge("check").exits(0).snapshot();
}

#[test]
fn what_an_assertion_does_on_the_side_is_no_failure() {
    let source = "fn main() { let mut v = vec![1, 3]; debug_assert!(v.pop().is_some());\nprintln!(\"{}\", v[1]); }";
    submission(source, "").judge("check").exits(0).snapshot();
}
