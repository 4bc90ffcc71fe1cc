//! Full and noexec disks, mounted in a namespace of the test's own.

use crate::common::*;

/// Runs `script` with a fresh disk on target/.
fn with_disk(sandbox: &Sandbox, options: &str, script: &str) -> Run {
    let mut unshare = sandbox.shell("unshare");
    let script =
        format!("mkdir -p target && mount -t tmpfs -o {options} none target || exit 99; {script}");
    unshare.args(["--map-root-user", "--mount", "sh", "-c", &script]);
    Run::of(unshare, b"")
}

#[test]
fn a_disk_that_runs_nothing_is_je() {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.case("1", "1\n", "1\n");
    with_disk(&sandbox, "noexec", "judge")
        .exits(2)
        .says("mounted noexec")
        .says("JUDGE_CACHE");
}

#[test]
fn a_full_disk_is_je_at_every_step() {
    let sandbox = Sandbox::with(ECHO, "");
    let large = "1234567\n".repeat(200_000);
    sandbox.case("1", &large, &large);
    let fill = "judge > /dev/null; cat /dev/zero > target/ballast 2> /dev/null; judge";
    for (size, script) in [("100k", "judge"), ("20m", fill)] {
        with_disk(&sandbox, &format!("size={size}"), script)
            .exits(2)
            .says("the disk is full");
    }

    // It does not notice that its file is cut short, as most C++ programs would not.
    sandbox
        .solution(r#"fn main() { let _ = std::fs::write("out", "1234567\n".repeat(200_000)); }"#);
    sandbox.defaults("output_file = 'out'");
    sandbox.case("1", "", &large);
    with_disk(&sandbox, "size=20m", fill)
        .exits(2)
        .says("the disk is full");
}
