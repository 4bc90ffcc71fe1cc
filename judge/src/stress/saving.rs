//! What a hunt leaves behind: a new case, or the input that a tool failed on.

use anyhow::{Result, anyhow};

use super::{Fault, Plan, Shrunk, Tester};
use crate::events::{Event, Sink};
use crate::files;
use crate::grade::CaseReport;
use crate::paths::show;
use crate::problem::Problem;
use crate::problem::store::Store;
use crate::text::Text;
use crate::words::visible;

/// The longest input that the report of a tool's failure shows.
const SHORT_INPUT: u64 = 300;

/// A tool's failure, with the input that it failed on.
pub fn blame_tool(fault: Fault, tester: &Tester) -> anyhow::Error {
    let mut message = format!(
        "{}\nthe input came from: {}",
        fault.failure,
        tester.describe(&fault.origin)
    );
    if let Some(input) = fault.input {
        if let Ok(path) = tester.grader.keep("tool-fault.in", &input) {
            message += &format!("\nits input is in {path}");
        }
        if let (..=SHORT_INPUT, Ok(short)) = (input.len(), input.slice(0..SHORT_INPUT)) {
            message += &format!(":\n{}", visible::block(short));
        }
    }
    anyhow!(message)
}

/// Saves the failure as a case. Returns its report, and what to tell the user after that.
pub fn save(
    shrunk: Shrunk,
    plan: &Plan,
    tester: &Tester,
    sink: &dyn Sink,
) -> Result<(CaseReport, String)> {
    let (grader, problem) = (&tester.grader, tester.grader.toolbox.problem);
    let command = repeating_command(problem, plan, shrunk.attempt);
    let (input, answer) = (
        &shrunk.found.material.input,
        shrunk.found.material.answer.text(),
    );
    let mut store = Store::open(grader.toolbox.session.cache, problem)?;
    let (name, saved) = match store.twin(input, answer)?.filter(|twin| twin.same_answer) {
        Some(twin) => (twin.name, "It was saved before, as"),
        None => {
            let name = store.numbered_name("stress");
            store.save(&name, input, answer)?;
            let record = record(&shrunk, &command, tester);
            files::replace(&store.path(&name, "repro"), &Text::Memory(record.into()))?;
            (name, "Saved as")
        }
    };
    let path = show(&store.path(&name, "in"));
    drop(store);

    if let Some(message) = &shrunk.passed_over {
        sink.send(Event::Warning(format!(
            "a tool failed on another input, which was passed over: {message}"
        )));
    }
    let closing = format!(
        "Input {} failed, with {}; the smallest failure found has {}{}.\n{saved} {path}; `{command}` finds it again.",
        shrunk.attempt,
        visible::count(shrunk.first_tokens, "token"),
        shrunk.found.tokens,
        if shrunk.is_complete {
            ""
        } else {
            " (shrinking was cut short)"
        },
    );
    Ok((tester.report(&name, path, shrunk.found)?, closing))
}

/// It starts at the input that failed, so that no machine is too slow to get there.
fn repeating_command(problem: &Problem, plan: &Plan, attempt: u64) -> String {
    format!(
        "judge stress {} --seed {}{} --seconds {} --skip {}",
        problem.word(),
        plan.seed,
        visible::more_words(&problem.arguments[1..]),
        plan.time.as_secs_f64(),
        attempt - 1
    )
}

/// How to make the saved input again.
fn record(shrunk: &Shrunk, command: &str, tester: &Tester) -> String {
    let mut record = format!("command: {command}\n");
    if let Some(failure) = &shrunk.found.graded.failure {
        let summary = visible::line(failure.message.lines().next().unwrap_or_default());
        record += &format!("verdict: {} {summary}\n", failure.verdict.code());
    }
    record + &format!("generator: {}\n", tester.describe(&shrunk.found.origin))
}
