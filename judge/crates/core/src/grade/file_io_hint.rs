//! Notices a solution that opens files, when the problem uses the standard streams.

use judge_exec::Output;
use judge_model::verdict::Verdict;

use super::{Graded, Grader};

const COMMENT_STARTS: [&str; 4] = ["//", "# ", "/*", "*"];
const OPENING_WORDS: [&str; 4] = ["open", "stream", "File", "fs::"];

pub(super) fn hint(grader: &Grader, graded: &Graded) -> Option<String> {
    let settings = &grader.settings;
    let could_be_cause = matches!(&graded.output, Output::Text(text) if text.is_empty())
        && graded.verdict() != Verdict::MemoryLimit
        && graded.transcript.is_none()
        && !graded.is_from_checked_build;
    if !could_be_cause || settings.input_file.is_some() || settings.output_file.is_some() {
        return None;
    }
    let source = grader.program.source.to_string_lossy();
    let opens_file = |line: &&str| {
        let is_comment = COMMENT_STARTS.iter().any(|start| line.starts_with(start));
        !is_comment && OPENING_WORDS.iter().any(|word| line.contains(word))
    };
    let lines = source.lines().map(str::trim_start).filter(opens_file);
    let literals =
        Vec::from_iter(lines.flat_map(|line| line.split(['"', '\'']).skip(1).step_by(2)));
    let setting = |key: &str, extensions: &[&str], word: &str| {
        let name = literals.iter().find(|name| {
            let name = name.to_lowercase();
            let has_extension = extensions.iter().any(|end| name.ends_with(end));
            !name.contains(['/', ' '])
                && (has_extension || (name.ends_with(".txt") && name.contains(word)))
        })?;
        Some(format!("{key} = {name:?}"))
    };
    let input = setting("input_file", &[".in", ".inp"], "in");
    let output = setting("output_file", &[".out"], "out");
    let keys = input
        .into_iter()
        .chain(output)
        .reduce(|a, b| format!("{a} and {b}"))?;
    if source.contains("ONLINE_JUDGE") && settings.site.is_none() {
        let hint = "it opens a file, perhaps only when ONLINE_JUDGE is not defined; set `site`, or \
                    give --site, to build it as the site does";
        return Some(hint.into());
    }
    Some(format!(
        "it opens a file; if the problem asks for that, set {keys} in judge.toml"
    ))
}
