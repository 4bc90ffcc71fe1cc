//! The usual slips, each with the setting that mends it.

use anyhow::Error;
use judge_exec::Output;
use judge_model::config::Settings;
use judge_model::verdict::{CompileError, Failure, Verdict};

use super::{Graded, Toolbox};
use crate::build::Program;

/// For a source that does not compile as it is saved.
pub fn for_encoding(error: &Error, source: &std::path::Path) -> Option<Error> {
    let CompileError(said) = error.downcast_ref()?;
    let bytes = std::fs::read(source).ok()?;
    let is_wide = bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff");
    let is_refused = str::from_utf8(&bytes).is_err() && said.contains("UTF-8");
    let message = format!(
        "{} does not compile\nit is in another encoding; save it as UTF-8",
        judge_model::paths::show(source)
    );
    (is_wide || is_refused).then(|| CompileError(message).into())
}

/// Adds to a compile error what the source uses and the site will not have.
pub fn for_compile_error(error: Error, toolbox: &Toolbox) -> Error {
    let Some(CompileError(said)) = error.downcast_ref() else {
        return error;
    };
    let problem = toolbox.problem;
    let text = std::fs::read_to_string(&problem.source).unwrap_or_default();
    let is_missing = |name: &String| {
        let complaints =
            ["import", "crate", "module", "crate for"].map(|kind| format!("{kind} `{name}`"));
        complaints.iter().any(|complaint| said.contains(complaint))
    };
    let missing = judge_bundle::crates_used(&text)
        .into_iter()
        .map(|(name, _)| name)
        .find(is_missing);
    let manifest = problem.manifest();
    let is_own = |name: &String| {
        manifest.is_some_and(|manifest| {
            manifest
                .library
                .as_ref()
                .is_some_and(|library| library.name == *name)
                || manifest
                    .dependencies
                    .iter()
                    .any(|used| used.name == *name && used.path.is_some())
        })
    };
    let has_other_file = [
        "file not found for module",
        "couldn't read",
        "does not stand alone: it reads",
    ]
    .iter()
    .any(|words| said.contains(words));
    let hint = match (missing, &problem.settings.site) {
        (missing, _) if !problem.settings.bundle && (has_other_file || missing.as_ref().is_some_and(is_own)) => {
            "a submission is one file; `bundle = true` in judge.toml, or --bundle, folds your modules and libraries into it".into()
        }
        (Some(name), Some(site)) => {
            format!("{0} does not offer a crate `{name}`; if it does by now, add it to `crates` under [sites.{0}]", site.name)
        }
        (Some(name), None) => format!("no Cargo.toml gives a crate `{name}`; for a site's crates, set `site`, or give --site"),
        (None, Some(site)) if problem.edition().0 != problem.crate_edition().0 && manifest.is_some() && !problem.has_own_crate => format!(
            "it is built in edition {}, as on {}, and not in the {} of its Cargo.toml", problem.edition().0, site.name, problem.crate_edition().0),
        (None, _) => return error,
    };
    let (first, rest) = said.split_once('\n').unwrap_or((said, ""));
    CompileError(format!("{first}\n{hint}\n{rest}").trim_end().into()).into()
}

/// For a solution that seems to want files, where the problem has the standard streams.
pub fn for_named_files(
    failure: &Failure,
    graded: &Graded,
    program: &Program,
    settings: &Settings,
) -> Option<String> {
    let printed_nothing = matches!(&graded.output, Output::Text(text) if text.is_empty());
    let could_be_why = failure.verdict != Verdict::MemoryLimit && printed_nothing;
    if !could_be_why || settings.input_file.is_some() || settings.output_file.is_some() {
        return None;
    }
    let is_comment = |line: &&str| {
        ["//", "# ", "/*", "*"]
            .iter()
            .any(|mark| line.trim_start().starts_with(mark))
    };
    let opens = |line: &&str| {
        ["open", "stream", "File", "fs::"]
            .iter()
            .any(|word| line.contains(word))
    };
    let lines = program
        .source
        .lines()
        .filter(|line| !is_comment(line) && opens(line));
    let literals: Vec<&str> = lines
        .flat_map(|line| line.split(['"', '\'']).skip(1).step_by(2))
        .collect();
    let named = |ends: &[&str], word: &str| {
        literals.iter().copied().find(|name| {
            let name = name.to_lowercase();
            !name.contains(['/', ' '])
                && (ends.iter().any(|end| name.ends_with(end))
                    || (name.ends_with(".txt") && name.contains(word)))
        })
    };
    let keys = [
        ("input_file", named(&[".in", ".inp"], "in")),
        ("output_file", named(&[".out"], "out")),
    ];
    let keys: Vec<String> = keys
        .iter()
        .filter_map(|(key, name)| Some(format!("{key} = {:?}", (*name)?)))
        .collect();
    let is_local = program.source.contains("ONLINE_JUDGE") && settings.site.is_none();
    (!keys.is_empty()).then(|| {
        if is_local {
            return "it opens a file, perhaps unless ONLINE_JUDGE is defined; `site`, or --site, builds it as the site does".into();
        }
        format!(
            "it opens a file; if the problem asks for that, set {} in judge.toml",
            keys.join(" and ")
        )
    })
}
