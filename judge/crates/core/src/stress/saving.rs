//! What a hunt leaves behind: a new case, or the input that a tool failed on.

use anyhow::{Result, anyhow};
use judge_model::paths::show;
use judge_model::text::Text;
use judge_model::{files, printable};

use super::Outcome;
use super::trial::{Counterexample, Fault, Tester};
use crate::grade::Answer;
use crate::problem::store::Store;

/// The longest input that the report of a tool's failure shows.
const SHORT_INPUT: u64 = 300;

/// A tool's failure, with the input that it failed on.
pub fn blame_tool(fault: Fault, tester: &Tester) -> anyhow::Error {
    let origin = tester.supply.describe(tester.toolbox, &fault.origin);
    let mut message = format!("{}\nthe input came from: {origin}", fault.failure);
    if let Some(input) = fault.input {
        if let Ok(path) = tester.examiner.grader.keep("tool-fault.in", &input) {
            message += &format!("\nits input is in {path}");
        }
        if let (..=SHORT_INPUT, Ok(short)) = (input.len(), input.slice(0..SHORT_INPUT)) {
            message += &format!(":\n{}", printable::block(short));
        }
    }
    anyhow!(message)
}

pub struct Keeping<'a> {
    /// The start of the case's name.
    pub prefix: &'a str,
    /// Finds it again.
    pub command: String,
    pub summary: String,
}

/// Saves the failure as a case, with a record of how to make it again.
pub fn save(found: Counterexample, tester: &Tester, keeping: Keeping) -> Result<Outcome> {
    let Keeping {
        prefix,
        command,
        summary,
    } = keeping;
    let (toolbox, input) = (tester.toolbox, &found.material.input);
    let is_waived = matches!(found.material.answer, Answer::Waived);
    // Now that it is small, a brute that was spared can answer it.
    let late_answer = (is_waived && !tester.asks_brute && toolbox.answering_brute()?.is_some())
        .then(|| toolbox.brute_answer(input).ok())
        .flatten();
    let answer = found.material.answer.text().or(late_answer.as_ref());
    let mut store = Store::open(toolbox.session.cache, toolbox.problem)?;
    let (path, name, saved) = match store.twin(input, answer)?.filter(|twin| twin.same_answer) {
        Some(twin) => (twin.shown, twin.name, "It was saved before, as"),
        None => {
            let name = store.numbered_name(prefix);
            let path = match answer {
                None if is_waived => store.save_unanswered(&name, input)?,
                answer => store.save(&name, input, answer)?,
            };
            files::replace(
                &store.path(&name, "repro"),
                &Text::Memory(record(&found, &command, tester).into()),
            )?;
            (show(&path), name, "Saved as")
        }
    };
    drop(store);
    Ok(Outcome {
        closing: format!("{summary}\n{saved} {path}; `{command}` finds it again."),
        failure: Some(tester.report(&name, path, found)?),
    })
}

fn record(found: &Counterexample, command: &str, tester: &Tester) -> String {
    let mut record = format!("command: {command}\n");
    if let Some(failure) = &found.graded.failure {
        let summary = printable::line(failure.message.lines().next().unwrap_or_default());
        record += &format!("verdict: {} {summary}\n", failure.verdict.code());
    }
    record
        + &format!(
            "generator: {}\n",
            tester.supply.describe(tester.toolbox, &found.origin)
        )
}
