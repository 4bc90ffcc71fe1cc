//! What each system does its own way, and must not show in a verdict.

use crate::common::*;

#[test]
fn deep_recursion_gets_the_stack_that_is_set() {
    let sandbox = Sandbox::with(OBEDIENT, "time_limit = '30s'");
    sandbox.case("deep", "recurse 1000000\n", "ok\n");
    sandbox.judge("run").exits(0);
    sandbox.defaults("time_limit = '30s'\nstack_limit = '8MB'");
    sandbox.judge("run").exits(1);
}

#[test]
fn a_solution_is_stopped_at_each_limit() {
    let sandbox = Sandbox::with(OBEDIENT, "memory_limit = '32MB'\noutput_limit = '1MB'");
    for (order, time_limit, verdict, words) in [
        ("spin 60000", "200ms", "TLE", "CPU time"),
        ("sleep", "200ms", "TLE", "idle"),
        ("touch 1024", "30s", "MLE", "stopped at"),
        ("flood", "30s", "OLE", "more than 1 MiB"),
        ("flood-file", "30s", "OLE", "more than 1 MiB"),
    ] {
        sandbox.case("1", format!("{order}\n"), "ok\n");
        let run = sandbox.judge(&format!("run --time-limit {time_limit} --format json"));
        run.report().has("1", verdict, words);
    }
}

/// Ends its lines as C does on this system. The interactor accepts a bare LF alone.
#[test]
fn the_system_s_line_ends_reach_neither_a_comparison_nor_an_interactor() {
    let sandbox = Sandbox::empty();
    let language = r#"[languages.like-c]
        extensions = ["lc"]
        compile = ["rustc", "-o", "{binary}", "{source}"]"#;
    sandbox.defaults(&format!("compare = 'exact'\n{language}"));
    let source = r#"fn main() { print!("1{}", if cfg!(windows) { "\r\n" } else { "\n" }) }"#;
    sandbox.write("problems/p/src/main.lc", source);
    sandbox.case("1", "\n", "1\n");
    let run = || sandbox.judge("run p --solution problems/p/src/main.lc");
    run().exits(0);
    let interactor = r#"fn main() {
        let mut line = String::new();
        std::io::stdin().read_line(&mut line).unwrap();
        std::process::exit((line != "1\n") as i32)
    }"#;
    sandbox.tool("interactor.rs", interactor);
    run().exits(0);
}

#[test]
#[cfg(windows)]
fn a_device_s_name_is_given_to_no_case_and_no_problem() {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.write("input", "1\n");
    (sandbox.judge("add p nul --input input --expected input"))
        .exits(2)
        .says("cannot name a case");
    sandbox.judge("new con").exits(0);
    assert!(sandbox.has("problems/con-2"));
}

#[test]
#[cfg(windows)]
fn names_from_elsewhere_reach_no_device_and_no_stream() {
    use std::io::Write;
    let sandbox = Sandbox::with(ECHO, "");
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default();
    for name in ["t/1.in", "t/1.out", "t/1.IN", "t/nul.in", "t/2:x.in"] {
        writer.start_file(name, options).unwrap();
        writer.write_all(b"1\n").unwrap();
    }
    writer.add_symlink("t/3.in", "a/C:/1.in", options).unwrap();
    sandbox.write("t.zip", writer.finish().unwrap().into_inner());
    let run = sandbox.judge("import p t.zip").exits(0);
    run.says("forbids such a name")
        .says("an earlier entry")
        .says("leads outside");
    assert_eq!(sandbox.files("testdata/p"), ["1.in", "1.out"]);

    sandbox.defaults("input_file = 'nul.in'");
    sandbox
        .judge("run")
        .exits(2)
        .says("forbids the name nul.in");
}

#[test]
#[cfg(windows)]
fn a_path_means_its_problem_however_it_is_typed() {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.write("t/1.in", "1\n");
    sandbox.write("t/1.out", "1\n");
    let mut command = sandbox.command(r"import '.\Problems\P\src\main.rs' '.\t'");
    command.current_dir(sandbox.root.with_file_name("AÑO 1, {DIR}"));
    Run::of(command, b"").exits(0).says("into testdata/p");
    sandbox.write("problems/q/src/main.rs", "no program");
    let mut command = sandbox.command("run");
    command.current_dir(sandbox.root.join(r"PROBLEMS\P"));
    Run::of(command, b"").exits(0).says("AC  p");
    sandbox.write("A.rs", ECHO);
    let typed = format!(r"'\\?\{}\a.RS' --cases t", sandbox.root.display());
    sandbox.judge(&typed).exits(0).says("AC  A.rs");
}

#[test]
#[cfg(windows)]
fn a_case_whose_input_is_held_open_keeps_its_answer() {
    use std::os::windows::fs::OpenOptionsExt;
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.case("1", "1\n", "1\n");
    sandbox.write("new", "2\n");
    let shares_reading = std::fs::File::options().read(true).share_mode(1).clone();
    let _held = shares_reading
        .open(sandbox.root.join("testdata/p/1.in"))
        .unwrap();
    (sandbox.judge("add p 1 --force --input new --expected new"))
        .exits(2)
        .says("1.in")
        .says("has it open");
    assert_eq!(sandbox.files("testdata/p"), ["1.in", "1.out"]);
    assert_eq!(sandbox.read("testdata/p/1.out"), "1\n");
}

#[test]
#[cfg(windows)]
fn a_read_only_file_in_the_cache_is_cleaned() {
    let sandbox = Sandbox::with(ECHO, "");
    sandbox.case("1", "1\n", "1\n");
    sandbox.judge("run").exits(0);
    let name = "target/judge/tmp/left/file";
    sandbox.write(name, "");
    let mut permissions = sandbox.root.join(name).metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(sandbox.root.join(name), permissions).unwrap();
    sandbox.judge("clean").exits(0);
    assert!(!sandbox.has(name));
}
