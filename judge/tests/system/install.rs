//! Both ways to install give a binary that needs nothing of this checkout.

use std::path::Path;

use crate::common::*;

/// Commits the working tree's files in a repository of their own, and runs `script` there.
fn install(script: &str) {
    let (source, home) = (Sandbox::empty(), Sandbox::empty());
    let mut shell = source.shell("sh");
    let copy = r#"git -C "$0" ls-files -z --cached --others --exclude-standard | tar -C "$0" --null --ignore-failed-read -T - -c | tar -x
        git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test"#;
    shell
        .args(["-ec", &format!("{copy}\n{script}")])
        .arg(repository())
        .arg(&home.root);
    // Kept between runs, so that the dependencies are compiled once.
    shell.env(
        "CARGO_TARGET_DIR",
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("install"),
    );
    shell
        .env("CARGO_PROFILE_DEV_DEBUG", "false")
        .env("CARGO_PROFILE_DEV_LTO", "off")
        .env("CARGO_INCREMENTAL", "0");
    Run::of(shell, b"").exits(0);
    drop(source);

    assert!(home.has("bin/judge"));
    home.follow("walkthrough.md")
        .exits(0)
        .says("Ready to submit");
}

#[test]
fn from_a_git_url() {
    install(
        r#"cargo install --locked --debug --config profile.dev.package.judge-engine.opt-level=0 --git "file://$PWD" --root "$1" judge"#,
    );
}

#[test]
fn from_the_packaged_crate() {
    install(
        r#"cargo package --package judge-engine --package judge --no-verify
        mkdir -p "$1/crate/engine"
        tar -xzf "$CARGO_TARGET_DIR"/package/judge-[0-9]*.crate -C "$1/crate" --strip-components 1
        tar -xzf "$CARGO_TARGET_DIR"/package/judge-engine-*.crate -C "$1/crate/engine" --strip-components 1
        cargo install --locked --debug --path "$1/crate" --root "$1" --config "patch.crates-io.judge-engine.path='$1/crate/engine'"
        rm -r "$1/crate""#,
    );
}
