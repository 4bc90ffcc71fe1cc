//! One failed case in full.

use super::terminal::{FAINT, STRONG, badge, fitted, paint};
use super::{Rerun, diff, program_name, prose};
use crate::grade::{CaseReport, Evidence};
use crate::run::{Side, Transcript};
use crate::units::Size;
use crate::words::visible;

/// The columns before a section's text.
const MARGIN: usize = 14;
const INPUT_LINES: usize = 20;
const OUTPUT_LINES: usize = 6;

pub fn details(problem: &str, case: &CaseReport, rerun: &Rerun, columns: usize) -> Vec<String> {
    let mut lines = vec![format!(
        "  {} {}",
        badge(case.verdict),
        paint(STRONG, &case.path)
    )];
    let message = prose(case.message.as_deref().unwrap_or_default());
    lines.extend(message.lines().map(|line| format!("      {line}")));
    let mut section = |label: &str, body: Vec<String>| {
        for (index, line) in body.iter().enumerate() {
            let label = if index == 0 { label } else { "" };
            let gap = " ".repeat(MARGIN - 6 - label.len());
            lines.push(match label {
                "" => format!("      {gap}{line}").trim_end().into(),
                _ => format!("      {}{gap}{line}", paint(FAINT, label)),
            });
        }
    };
    if let Some(evidence) = &case.evidence {
        let width = columns - MARGIN;
        let source = |(number, text): &(usize, String)| {
            fitted(&format!("{number} | {}", visible::line(text)), width)
        };
        section("source", evidence.source_lines.iter().map(source).collect());
        section("input", input(evidence, width));
        section(
            "diff",
            evidence
                .diff
                .iter()
                .flat_map(|found| diff::render(found, width))
                .collect(),
        );
        section("printed", excerpt(&evidence.output, OUTPUT_LINES, width));
        section(
            "talk",
            evidence
                .transcript
                .iter()
                .flat_map(|said| transcript(said, width))
                .collect(),
        );
        section(
            "stderr",
            excerpt(&evidence.stderr_tail, OUTPUT_LINES, width),
        );
        section(
            "kept",
            [&evidence.stdout_path, &evidence.stderr_path]
                .into_iter()
                .flatten()
                .cloned()
                .collect(),
        );
        section(
            "lost",
            evidence.not_kept.iter().map(visible::line).collect(),
        );
    }
    section("rerun", vec![command(problem, &case.name, rerun)]);
    lines
}

fn input(evidence: &Evidence, width: usize) -> Vec<String> {
    match &evidence.input {
        Some(input) if input.is_empty() => vec![paint(FAINT, "(empty)")],
        Some(input) => excerpt(input, INPUT_LINES, width),
        None => vec![paint(
            FAINT,
            format!("({}, too long to show)", Size(evidence.input_size)),
        )],
    }
}

fn excerpt(bytes: &[u8], most: usize, width: usize) -> Vec<String> {
    let text = visible::block(bytes);
    let mut lines: Vec<String> = text
        .lines()
        .take(most)
        .map(|line| fitted(line, width))
        .collect();
    if text.lines().count() > most {
        lines.push(paint(FAINT, "…"));
    }
    lines
}

fn transcript(transcript: &Transcript, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    if transcript.earlier_lines > 0 {
        lines.push(paint(
            FAINT,
            format!(
                "({})",
                visible::count(transcript.earlier_lines, "earlier line")
            ),
        ));
    }
    for (side, words) in &transcript.lines {
        let mark = match side {
            Side::Solution => paint(STRONG, "  solution >"),
            Side::Interactor => paint(FAINT, "interactor <"),
        };
        lines.push(format!(
            "{mark} {}",
            fitted(&visible::line(words), width - 13)
        ));
    }
    if transcript.lines.is_empty() {
        lines.push(paint(FAINT, "(neither side said anything)"));
    } else if transcript.is_mid_line {
        lines.push(paint(FAINT, "(the last line has no newline)"));
    }
    lines
}

fn command(problem: &str, case: &str, rerun: &Rerun) -> String {
    // A character that cannot be printed is matched by a wildcard instead.
    let case = match visible::line(case) == case {
        true => case.into(),
        false => glob::Pattern::escape(case)
            .replace(|c: char| visible::line(c.to_string()) != c.to_string(), "?"),
    };
    let verb = if rerun.is_gate { "check" } else { "run" };
    let joint = if case.starts_with('-') { '=' } else { ' ' };
    let (problem, case) = (visible::shell_word(problem), visible::shell_word(&case));
    let more: String = rerun
        .arguments
        .iter()
        .map(|word| format!(" {}", visible::shell_word(word)))
        .collect();
    format!(
        "{} {verb} {problem} --case{joint}{case}{more}",
        program_name()
    )
}
