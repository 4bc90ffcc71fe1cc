//! `rustc.exe` for Wine: hands its work to the Linux rustc of the toolchain around it.
//!
//! Wine can start a Linux program, but can neither wait for it nor give it a pipe. So a shell script
//! runs the compiler, and leaves its streams and its status in files.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

const PATIENCE: Duration = Duration::from_secs(170);

/// A word for `sh`, with Linux's paths. The drive Z: is Linux's root.
fn word(text: &str) -> String {
    let text = text.replace("Z:\\", "/").replace("Z:/", "/");
    format!("'{}'", text.replace('\\', "/").replace('\'', r"'\''"))
}

fn path_word(path: &Path) -> String {
    word(&path.to_string_lossy())
}

fn script(work: &Path) -> io::Result<String> {
    let rustc = env::current_exe()?.with_file_name("../bin/rustc");
    let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let variables: Vec<String> = env::vars()
        .filter(|(name, _)| is_name(name))
        .map(|(name, value)| word(&format!("{name}={value}")))
        .collect();
    let arguments: Vec<String> = env::args().skip(1).map(|text| word(&text)).collect();
    let (folder, work) = (path_word(&env::current_dir()?), path_word(work));
    let (rustc, variables, arguments) =
        (path_word(&rustc), variables.join(" "), arguments.join(" "));
    Ok(format!(
        "cd {folder} && /usr/bin/env -i {variables} PATH=/usr/bin:/bin TMPDIR={work} \
         {rustc} --target x86_64-pc-windows-gnu {arguments} >{work}/out 2>{work}/err\n\
         echo $? >{work}/status\n"
    ))
}

fn compile(work: &Path) -> io::Result<i32> {
    fs::write(work.join("run.sh"), script(work)?)?;
    // It starts, but std reports the lack of a handle as it likes.
    let _ = Command::new(r"Z:\bin\sh")
        .arg(path_word(&work.join("run.sh")).trim_matches('\''))
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn();
    let started = Instant::now();
    while started.elapsed() < PATIENCE {
        let status = fs::read_to_string(work.join("status")).unwrap_or_default();
        if let Some(Ok(status)) = status.strip_suffix('\n').map(str::parse) {
            io::stdout().write_all(&fs::read(work.join("out"))?)?;
            io::stderr().write_all(&fs::read(work.join("err"))?)?;
            return Ok(status);
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    Err(io::ErrorKind::TimedOut.into())
}

fn main() -> io::Result<()> {
    // Not by the process's id: Wine soon reuses it, and the script of a killed one still runs.
    let name = format!("wine-rustc-{:x}", RandomState::new().hash_one(0));
    let work = Path::new(r"Z:\tmp").join(name);
    fs::create_dir(&work)?;
    let status = compile(&work);
    let _ = fs::remove_dir_all(&work);
    std::process::exit(status?)
}
