//! `judge stress`.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::AtomicU64;
use std::time::Instant;

use anyhow::{Result, anyhow};
use rayon::prelude::*;

use crate::cli::Stress;
use crate::grade::{Failure, Part, ProblemReport, Session, Subject, Toolbox};
use crate::report::{Event, Reporter};
use crate::run::Cancel;
use crate::stress::{self, Fault, Outcome, Plan, Shrunk, Tester};
use crate::text::Text;
use crate::units::Time;
use crate::words::visible;
use crate::workspace::store::Store;
use crate::workspace::{Role, files};

pub fn stress(arguments: &Stress, reporter: &mut Reporter) -> Result<u8> {
    let workspace = super::open_workspace(reporter)?;
    let mut problem = workspace.select_one(arguments.problem.as_deref())?;
    super::substitute(&mut problem, arguments.solution.as_deref(), reporter)?;
    let session = Session::new(&workspace, arguments.judging.jobs(), Cancel::default())?;
    let toolbox = Toolbox::new(&session, &problem);
    let plan = Plan {
        // Small enough for a generator that reads it into an int.
        seed: arguments
            .seed
            .unwrap_or(RandomState::new().hash_one(0) % 1_000_000_000),
        time: arguments.seconds,
        attempts: arguments.inputs.unwrap_or(u64::MAX),
    };

    reporter.send(Event::Busy("building"));
    let parts: Vec<Part> = [Part::Solution]
        .into_iter()
        .chain(Role::ALL.map(Part::Tool))
        .collect();
    session
        .pool
        .install(|| parts.par_iter().for_each(|&part| drop(toolbox.get(part))));
    let mut report = ProblemReport::new(&problem);
    let closing = Tester::new(&toolbox).and_then(|tester| {
        reporter.send(Event::Busy("hunting"));
        let started = Instant::now();
        match stress::hunt(&tester, &plan, &reporter.progress()) {
            Outcome::Passed { attempts: 0 } => {
                Err(anyhow!("no input was tested; give more --seconds"))
            }
            Outcome::Passed { attempts } => {
                let (inputs, time) = (visible::count(attempts, "input"), Time(started.elapsed()));
                Ok(format!(
                    "{}: no failure in {inputs} ({time}, seed {}).",
                    problem.name, plan.seed
                ))
            }
            Outcome::Fault(fault) => Err(blame_tool(*fault, &toolbox)),
            Outcome::Failed(shrunk) => {
                save(*shrunk, &plan, &tester, &toolbox, &mut report, reporter)
            }
        }
    });
    let closing = closing
        .map_err(|error| report.failure = Some(Failure::of(error)))
        .ok();
    if session.is_cancelled() && closing.is_none() {
        return Ok(crate::INTERRUPTED);
    }
    let passed = report.verdict().passed();
    if !passed {
        reporter.send(Event::Problem(&report));
    }
    let status = super::run::finish(&[report], reporter);
    if let Some(closing) = closing {
        reporter.send(if passed {
            Event::Success(closing)
        } else {
            Event::Note(closing)
        });
    }
    Ok(status)
}

/// A tool's failure, with the input that it failed on.
fn blame_tool(fault: Fault, toolbox: &Toolbox) -> anyhow::Error {
    let Fault {
        origin,
        input,
        failure,
    } = fault;
    let workspace = toolbox.session.workspace;
    let mut message = format!(
        "{failure}\nthe generator ran as: JUDGE_SIZE={} generator {}",
        origin.size, origin.seed
    );
    if let Some(input) = input
        && let Ok(folder) = workspace.cache(&format!("tool-faults/{}", toolbox.problem.name))
    {
        let path = folder.join("input.in");
        if files::replace(&path, &input).is_ok() {
            message += &format!("\nits input is in {}", workspace.show(&path));
        }
        if let Ok(short) = input.slice(0..300)
            && input.len() <= 300
        {
            message += &format!(":\n{}", visible::block(short));
        }
    }
    anyhow!(message)
}

/// Saves the failure as a case, adds it to `report`, and returns what to tell the user.
fn save(
    shrunk: Shrunk,
    plan: &Plan,
    tester: &Tester,
    toolbox: &Toolbox,
    report: &mut ProblemReport,
    reporter: &mut Reporter,
) -> Result<String> {
    let (workspace, problem) = (toolbox.session.workspace, toolbox.problem);
    let found = &shrunk.found;
    let arguments: String = reporter
        .rerun
        .arguments
        .iter()
        .map(|word| format!(" {}", visible::shell_word(word)))
        .collect();
    let command = format!(
        "judge stress {} --seed {}{arguments}",
        visible::shell_word(&problem.name),
        plan.seed
    );
    let mut store = Store::open(workspace, problem)?;
    let twin = store
        .twin(&found.input, found.answer.as_ref())?
        .filter(|twin| twin.same_answer);
    let is_new = twin.is_none();
    let name = twin.map_or_else(|| store.numbered_name("stress"), |twin| twin.name);
    if is_new {
        store.save(&name, &found.input, found.answer.as_ref())?;
        files::replace(
            &store.path(&name, "repro"),
            &Text::Memory(record(&shrunk, &command).into()),
        )?;
    }
    let path = workspace.show(&store.path(&name, "in"));
    drop(store);

    if let Some(message) = &shrunk.passed_over {
        reporter.send(Event::Warning(format!(
            "a tool failed on another input, which was passed over: {message}"
        )));
    }
    let closing = format!(
        "Input {} failed, with {}; the smallest failure found has {}{}.\n{} {path}; `{command}` finds it again.",
        shrunk.attempt,
        visible::count(shrunk.first_tokens, "token"),
        found.tokens,
        if shrunk.is_complete {
            ""
        } else {
            " (shrinking was cut short)"
        },
        if is_new {
            "Saved as"
        } else {
            "It was saved before, as"
        },
    );
    let found = shrunk.found;
    let subject = Subject {
        name: &name,
        path,
        input: &found.input,
        answer: found.answer.as_ref(),
        kept: &AtomicU64::new(0),
    };
    report
        .cases
        .push(tester.grader.report(subject, found.graded)?);
    Ok(closing)
}

/// How to make the saved input again.
fn record(shrunk: &Shrunk, command: &str) -> String {
    let origin = &shrunk.found.origin;
    let failure = shrunk.found.graded.failure.iter().map(|failure| {
        let summary = visible::line(failure.message.lines().next().unwrap_or_default());
        format!("verdict: {} {summary}\n", failure.verdict.code())
    });
    let mut record = format!("command: {command}\n{}", failure.collect::<String>());
    record += &match origin.choices_text() {
        Some(choices) => format!(
            "generator: JUDGE_REPLAY=FILE generator, with these choices in FILE\nchoices: {choices}\n"
        ),
        None => format!(
            "generator: JUDGE_SIZE={} generator {}\n",
            origin.size, origin.seed
        ),
    };
    record
}
