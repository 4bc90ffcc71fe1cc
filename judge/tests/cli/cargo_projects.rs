//! `init` and `new` leave every Cargo project able to build, and make crates that cargo accepts.

use crate::common::*;

fn package(sandbox: &Sandbox, folder: &str, name: &str) {
    sandbox.write(
        format!("{folder}/Cargo.toml"),
        format!("[package]\nname = '{name}'\nversion = '0.1.0'\nedition = '2021'\n"),
    );
    sandbox.write(format!("{folder}/src/main.rs"), "fn main() {}\n");
}

#[test]
fn whatever_was_there_before() {
    for (root_manifest, home) in [
        (None, "."),
        (Some("members = ['x']"), "."),
        (Some("members = ['x', 'problems/*']"), "."),
        (Some("members = ['*'] # all\nexclude = ['target']"), "."),
        (Some("members = ['*']\nexclude = ['target']"), "sub/contest"),
        (Some("members = ['x']"), "x"),
        (Some("members = ['x', 'problems/*/*']"), "."),
    ] {
        let sandbox = Sandbox::empty();
        package(&sandbox, "x", "x");
        if let Some(keys) = root_manifest {
            sandbox.write(
                "Cargo.toml",
                format!("[workspace]\nresolver = '2'\n{keys}\n"),
            );
        }
        sandbox.judge(&format!("init {home}")).exits(0);
        let mut new = sandbox.command("new x");
        new.current_dir(sandbox.root.join(home));
        Run::of(new, b"").exits(0);
        for folder in ["x".into(), format!("{home}/problems/x")] {
            let mut cargo = sandbox.shell("cargo");
            cargo
                .args(["metadata", "--offline", "--format-version=1"])
                .current_dir(sandbox.root.join(folder));
            Run::of(cargo, b"").exits(0);
        }
        if root_manifest.is_some_and(|keys| keys.contains("# all")) {
            assert!(sandbox.read("Cargo.toml").contains("members = ['*'] # all"));
        }
    }
}

#[test]
fn an_edition_is_inherited_from_the_workspace() {
    let sandbox = Sandbox::with(
        "fn main() { if let Some(n) = Some(1) && n > 0 { println!(\"{n}\"); } }",
        "",
    );
    sandbox.case("1", "", "1\n");
    sandbox.write(
        "Cargo.toml",
        "[workspace]\nmembers = ['problems/*']\npackage.edition = '2024'\n",
    );
    sandbox.write(
        "problems/p/Cargo.toml",
        "[package]\nname = 'p'\nedition.workspace = true\n",
    );
    sandbox.judge("run").exits(0);
    sandbox.write(
        "Cargo.toml",
        sandbox.read("Cargo.toml").replace("2024", "2021"),
    );
    sandbox.judge("run").exits(1).says("CE");
}
