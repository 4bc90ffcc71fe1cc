//! Whose fault it is that a compiler failed: the source's, or the machine's.

use std::path::Path;

use anyhow::anyhow;
use judge_exec::{Ending, Finished, Resource};
use judge_model::errors::{FULL_DISK, MISSING_COMMAND};
use judge_model::paths::show;
use judge_model::units::Size;
use judge_model::verdict::CompileError;

use super::compilers::COMPILER_LIMITS;
use super::unit::Unit;

/// With fewer free bytes than this, a disk is too full to link on.
const LINKERS_ROOM: u64 = 8 << 20;

const KILLED: &str = "the compiler or its linker was killed, most likely for lack of memory; close \
                      other programs, or try -j 1";

/// What compilers say of troubles that may pass before they are tried again, and the remedies.
const TROUBLES: [(&str, &str); 9] = [
    ("No space left on device", FULL_DISK),
    ("Disk quota exceeded", FULL_DISK),
    ("signal: 9", KILLED),
    ("terminated with signal 9", KILLED),
    ("Killed signal terminated", KILLED),
    ("Cannot allocate memory", KILLED),
    ("error: linker `", "rustc has no linker; install gcc"),
    (
        "internal compiler error",
        "the compiler has a bug; try another version of it",
    ),
    (
        "Resource temporarily unavailable",
        "the machine is short of processes; try a lower -j",
    ),
];

/// `try_trivial` gives the compiler's failure on a program that has no fault, if it fails on that too.
pub(super) fn failure(
    unit: &Unit,
    finished: Finished,
    work: &Path,
    try_trivial: impl FnOnce() -> Option<Finished>,
) -> anyhow::Error {
    let (shown, ending) = (show(unit.path), finished.usage.ending);
    let lacks_a_command = finished.missing_command().is_some();
    let said = words_of(finished);
    let not_its_fault = |why: &str, said: &str| anyhow!("cannot compile {shown}: {why}\n{said}");
    let source = String::from_utf8_lossy(&unit.text);
    let is_quoted = |line: &str| line.contains(" | ") || source.contains(line.trim());
    let own_lines = || said.lines().filter(|line| !is_quoted(line));
    let trouble = judge_exec::COMPILER_GAPS
        .iter()
        .chain(&TROUBLES)
        .find(|(words, _)| own_lines().any(|line| line.contains(words)));
    match (ending, trouble) {
        (_, Some((_, remedy))) => not_its_fault(remedy, &said),
        _ if lacks_a_command => not_its_fault(MISSING_COMMAND, &said),
        // A linker that maps its output dies without saying why.
        _ if !points_into_source(&said, unit)
            && judge_exec::free_space(work).is_some_and(|free| free < LINKERS_ROOM) =>
        {
            not_its_fault(FULL_DISK, &said)
        }
        (Ending::Crashed(crash), _) => not_its_fault(
            &format!("the compiler died of {crash}; {}", remedy(unit)),
            &said,
        ),
        (Ending::Stopped(judge_exec::Stop::Wall), _) => {
            not_its_fault(&format!("the compiler hangs; {}", remedy(unit)), &said)
        }
        (Ending::Stopped(_), _) if judge_exec::ceiling(Resource::FileSize).is_some() => {
            not_its_fault(
                &format!("the compiler was stopped; {}", remedy(unit)),
                &said,
            )
        }
        (Ending::Stopped(_), _) => anyhow!(CompileError(format!(
            "{shown} does not compile within {} s and {}; look for a huge constant or array",
            COMPILER_LIMITS.cpu.as_secs(),
            Size(COMPILER_LIMITS.memory)
        ))),
        (Ending::Exited(_), None) => {
            let trivial = (!points_into_source(&said, unit))
                .then(try_trivial)
                .flatten();
            match trivial {
                Some(trivial) => {
                    let why = format!("the compiler fails on any program; {}", remedy(unit));
                    not_its_fault(&why, &words_of(trivial))
                }
                None => anyhow!(CompileError(format!(
                    "{shown} does not compile\n{}",
                    in_users_files(&said, unit)
                ))),
            }
        }
    }
}

fn in_users_files(said: &str, unit: &Unit) -> String {
    let Some(bundle) = &unit.bundle else {
        return said.into();
    };
    let name = unit.name.to_string_lossy();
    let hint = bundle
        .edition_hint(said, &name, &show)
        .map(|hint| hint + "\n");
    hint.unwrap_or_default() + &bundle.relocate(said, &name, &show)
}

fn remedy(unit: &Unit) -> String {
    let ceiling = judge_exec::ceiling(Resource::Memory).or(judge_exec::ceiling(Resource::FileSize));
    match ceiling {
        Some(ceiling) => format!(
            "this shell limits it (`{}`), so try another",
            ceiling.command
        ),
        None => format!("repair `{}`, or its flags in judge.toml", unit.compile[0]),
    }
}

fn points_into_source(said: &str, unit: &Unit) -> bool {
    let name = format!("{}:", unit.name.display());
    let mut rests = said.split(&name).skip(1);
    rests.any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
}

fn words_of(finished: Finished) -> String {
    let mut said = finished.stderr.slice(0..16 << 10).unwrap_or_default();
    said.extend(
        finished
            .stdout
            .into_text()
            .slice(0..16 << 10)
            .unwrap_or_default(),
    );
    String::from_utf8_lossy(&said).trim_end().into()
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use judge_exec::Output;
    use judge_model::config::Config;
    use judge_model::text::Text;

    use super::*;
    use crate::build::{Checking, Purpose, Recipe};

    /// A real compiler would take minutes to reach its limits.
    #[test]
    fn a_compiler_that_hangs_is_not_the_source_s_fault() {
        let folder = tempfile::tempdir().unwrap();
        let source = folder.path().join("a.rs");
        std::fs::write(&source, "fn main() {}").unwrap();
        let recipe = Recipe {
            source: &source,
            other_sources: &[],
            purpose: Purpose::Solution,
            checking: Checking::None,
            edition: Default::default(),
            stack: None,
            site: None,
            crates: &|| unreachable!(),
            bundles: false,
            compiler: None,
            twin: None,
        };
        let config = Config::parse(String::new()).unwrap();
        let unit = Unit::new(&recipe, &config, folder.path(), &|_| {}).unwrap();
        let finished = Finished {
            usage: judge_exec::Usage {
                ending: Ending::Stopped(judge_exec::Stop::Wall),
                cpu: Duration::ZERO,
                wall: COMPILER_LIMITS.wall,
                memory: 0,
                judge_was_suspended: false,
            },
            stdout: Output::Text(Text::Memory(Vec::new())),
            agreed: Default::default(),
            stderr: Text::Memory(Vec::new()),
            left: Default::default(),
        };
        let error = failure(&unit, finished, folder.path(), || None);
        assert!(!error.is::<CompileError>(), "{error}");
        assert!(error.to_string().contains("the compiler hangs"), "{error}");
    }
}
