//! Shrinks a failing case that came from elsewhere, by reading it through the description.

use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use judge_model::case::Case;
use judge_model::verdict::Verdict;
use judge_model::{shell, words};
use judge_spec::shrink;

use super::saving::Keeping;
use super::search::Search;
use super::supply::{Origin, Supply};
use super::trial::{Counterexample, Tester, count_tokens};
use super::{Outcome, saving};
use crate::events::{Event, Sink};
use crate::grade::{Examiner, Grader, Toolbox};
use crate::problem::Role;

pub fn shrink_case(
    toolbox: &Toolbox,
    case: &Case,
    time: Duration,
    sink: &dyn Sink,
) -> Result<Outcome> {
    let spec = toolbox.require_description("shrink")?;
    let grader = Grader::new(toolbox)?;
    let material = toolbox.load(case)?;
    let record = spec.read(&material.input.bytes()?);
    let record = record.map_err(|violation| {
        anyhow!("{} does not fit the description: {violation}", case.shown())
    })?;
    let graded = Examiner::new(&grader)?.grade(&material)?;
    let manner = grader
        .manner_of(&graded)
        .with_context(|| format!("{} passes, so there is nothing to shrink", case.shown()))?;

    // A crash or a broken limit shows without an answer, so a slow brute need not hold it up.
    let needs_answers = matches!(manner.0, Verdict::WrongAnswer | Verdict::PresentationError);
    let asks_brute = needs_answers && toolbox.answering_brute()?.is_some();
    if needs_answers && !asks_brute && !toolbox.tools.gives_verdict() {
        toolbox.require(
            Role::Brute,
            "to tell a wrong answer on a smaller input, shrink",
        )?;
    }
    let mut tester = Tester::new(&grader, Supply::Description(spec), asks_brute)?;
    tester.sought = Some(manner);
    let first_tokens = count_tokens(&material.input)?;
    let first = Counterexample {
        origin: Origin {
            choices: Some(record.choices.clone()),
            ..Origin::of_attempt(0, 0)
        },
        tokens: first_tokens,
        record,
        material,
        graded,
    };
    let original = first.material.input.digest()?;
    sink.send(Event::Busy("shrinking", None));
    let mut search = Search::new(&tester, sink, time);
    let found = shrink::shrink(first, &mut search);
    let (before, conclusion) = (words::count(first_tokens, "token"), search.conclude(&found));
    if found.material.input.digest()? == original {
        let report = grader.report(&case.name, case.shown(), &found.material, found.graded)?;
        let hunt = toolbox.problem.command("stress", "");
        return Ok(Outcome {
            failure: Some(report),
            closing: format!(
                "No smaller input that fails in the same way was found; `{hunt}` looks for a small one."
            ),
        });
    }
    let keeping = Keeping {
        prefix: &format!("{}-small", case.name),
        command: toolbox
            .problem
            .command("shrink", &format!(" {}", shell::quote(&case.name))),
        summary: format!("{} has {before}; {conclusion}", case.shown()),
    };
    saving::save(found, &tester, keeping)
}
