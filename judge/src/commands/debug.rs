//! `judge try --debug`: a build with symbols, in a debugger.

use std::io::IsTerminal;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use judge_core::build::Checking;
use judge_core::grade::Grader;
use judge_model::exit::Exit;
use judge_model::paths::with_slashes;
use judge_model::shell;
use judge_model::text::Text;

use crate::report::Reporter;

/// With `input`, the solution reads that; without, the terminal.
pub fn debug(grader: &Grader, input: Option<&Text>, reporter: &Reporter) -> Result<Exit> {
    let (toolbox, language) = (grader.toolbox, &grader.program.language);
    let (session, problem) = (toolbox.session, toolbox.problem);
    let program =
        toolbox.with_recipe(Checking::Debugger, |recipe| session.builder.build(&recipe))?;
    if program.is_bundle() {
        reporter.status(
            "Lines are those of the bundle, which `list` shows; break at a function's name.".into(),
        );
    }
    let name = problem.settings.input_file.as_deref().unwrap_or("debug.in");
    let kept = session.cache.keep(
        &problem.name,
        &problem.source,
        name,
        input.unwrap_or(Text::empty()),
    )?;
    let stdin =
        Some(kept.as_path()).filter(|_| input.is_some() && problem.settings.input_file.is_none());

    let known = judge_exec::debuggers(&program.executable).iter().copied();
    let plain: Vec<&str> = (known.clone().filter(|name| !name.starts_with("rust-"))).collect();
    let is_installed = |name: &&str| {
        which::which(name).is_ok() && which::which(name.trim_start_matches("rust-")).is_ok()
    };
    let debugger = known
        .filter(|name| language.abilities.has_crates || plain.contains(name))
        .find(is_installed);
    let folder = kept.parent().unwrap_or(&kept);
    let words = command(
        debugger.unwrap_or(plain[0]),
        &program.executable,
        &program.snapshot_folder,
        folder,
        stdin,
    );
    let line = format!("{}{}", words[0], shell::trailing_words(&words[1..]));
    // Piped input has used up standard input, which the debugger needs.
    if debugger.is_none() || !std::io::stdin().is_terminal() {
        let what = if debugger.is_none() {
            format!("Install {}, and then run", plain.join(" or "))
        } else {
            "In a terminal, run".into()
        };
        reporter.status(format!("{what}:"));
        reporter.raw(format!("{line}\n").as_bytes());
        return Ok(Exit::Passed);
    }
    reporter.status(format!("{line}\nSet breakpoints, and type `run`."));
    // Ctrl-C is the debugger's now.
    judge_exec::ignore_interrupts_during(|| Command::new(&words[0]).args(&words[1..]).status())
        .with_context(|| format!("cannot start {}", words[0]))?;
    Ok(Exit::Passed)
}

fn command(
    debugger: &str,
    program: &Path,
    sources: &Path,
    folder: &Path,
    stdin: Option<&Path>,
) -> Vec<String> {
    let text = |path: &Path| with_slashes(path).to_string_lossy().into_owned();
    let quoted = |path: &Path| judge_exec::quoted_for_debugger(&text(path));
    let mut words = vec![debugger.to_string()];
    if debugger.ends_with("lldb") {
        words.extend([
            "-o".into(),
            format!("platform settings -w {}", quoted(folder)),
        ]);
        words.extend(stdin.into_iter().flat_map(|path| {
            [
                "-o".into(),
                format!("settings set target.input-path {}", text(path)),
            ]
        }));
    } else {
        words.extend([
            "-q".into(),
            "-ex".into(),
            format!("set cwd {}", text(folder)),
        ]);
        words.extend(
            sources
                .exists()
                .then(|| format!("--directory={}", text(sources))),
        );
        words.extend(
            stdin
                .into_iter()
                .flat_map(|path| ["-ex".into(), format!("set args < {}", quoted(path))]),
        );
    }
    words.push(text(program));
    words
}
