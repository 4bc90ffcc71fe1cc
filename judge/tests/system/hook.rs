//! scripts/pre-commit.

use crate::common::*;

#[test]
fn it_checks_what_is_staged_of_the_problems_that_changed() {
    let sandbox = Sandbox::with(ECHO, "");
    let git = |script: &str| {
        let mut shell = sandbox.shell("sh");
        shell
            .args(["-ec", script])
            .arg(repository().join("scripts/pre-commit"));
        Run::of(shell, b"")
    };
    sandbox.case("1", "1\n", "1\n");
    sandbox.write("problems/broken one/src/main.rs", "fn main() {");
    sandbox.write(".gitignore", "target\n");
    git("git init -q; git config user.name test; git config user.email test@example.com; git add -A; git commit -qm one").exits(0);
    git(r#"ln -s "$0" .git/hooks/pre-commit; touch notes; git add notes; git commit -m notes"#)
        .exits(0)
        .never_says("AC");

    sandbox.case("2", "2\n", "3\n");
    git("git add -A").exits(0);
    // Mended in the working tree alone.
    sandbox.case("2", "2\n", "2\n");
    git("git commit -m case")
        .exits(1)
        .says("WA  p")
        .never_says("broken");
    git("git commit -am case").exits(0).says("AC  p");

    sandbox.defaults("[problems.p]\ntime_limit = '9s'");
    git("git commit -am limit").exits(0).says("/ 9 s");
    sandbox.defaults("compare = 'exact'\n[problems.p]\ntime_limit = '9s'");
    git("git commit -am defaults")
        .exits(1)
        .says("CE  broken one");
    git("git rm -qr 'problems/broken one'; git commit -am removal").exits(0);
}
