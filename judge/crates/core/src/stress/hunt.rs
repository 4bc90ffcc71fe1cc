//! The hunt, and the shrinking of what it finds.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use judge_model::units::Time;
use judge_model::words;
use judge_spec::shrink;

use super::saving::Keeping;
use super::search::Search;
use super::supply::{Origin, Supply};
use super::trial::{Counterexample, Tester};
use super::{Outcome, Plan, saving};
use crate::events::{Event, Sink};
use crate::grade::{Grader, Toolbox};
use crate::suite::schedule::first_hit;

/// Shrinking gets as long as the hunt may take, and at least this.
const SHRINK_TIME: Duration = Duration::from_secs(15);
/// Trying further seeds gets the rest of the hunt's time, and at least this.
const PLAIN_TIME: Duration = Duration::from_secs(1);

pub fn hunt(toolbox: &Toolbox, plan: &Plan, sink: &dyn Sink) -> Result<Outcome> {
    let grader = Grader::new(toolbox)?;
    let supply = Supply::of(toolbox, "stress")?;
    let tester = Tester::new(&grader, supply, toolbox.answering_brute()?.is_some())?;
    if matches!(supply, Supply::Description(spec) if spec.is_draft()) {
        sink.send(Event::Warning(
            "the description is a draft, so its inputs may break the statement's rules".into(),
        ));
    }
    sink.send(Event::Busy("hunting", None));
    let (session, started) = (toolbox.session, Instant::now());
    let attempt = |index: u64| {
        let origin = Origin::of_attempt(plan.seed, plan.skipped.wrapping_add(index));
        let result = tester.try_origin(&origin).transpose();
        let passed = words::count(tester.passed.load(Ordering::Relaxed), "input");
        sink.send(Event::Step(&format!(
            "{passed} passed, size {}",
            origin.size
        )));
        // An interrupt makes every program fail.
        result.filter(|result| result.is_ok() || !session.is_cancelled())
    };
    match first_hit(session, plan.attempts, Some(started + plan.time), &attempt) {
        None => all_passed(&tester, plan, Time(started.elapsed())),
        Some((_, Err(fault))) => Err(saving::blame_tool(*fault, &tester)),
        Some((index, Ok(found))) => {
            let number = plan.skipped.saturating_add(index).saturating_add(1);
            let rest = plan.time.saturating_sub(started.elapsed());
            make_small(
                tester.with_choices(found),
                number,
                &tester,
                plan,
                rest,
                sink,
            )
        }
    }
}

fn all_passed(tester: &Tester, plan: &Plan, time: Time) -> Result<Outcome> {
    let [passed, uncompared, refused] = [&tester.passed, &tester.uncompared, &tester.refused]
        .map(|count| count.load(Ordering::Relaxed));
    let (problem, inputs) = (tester.toolbox.problem, words::count(passed, "input"));
    let sought = match (uncompared, tester.examiner.finds_overflows()) {
        _ if passed == 0 && refused > 0 => bail!(
            "the validator refuses all {refused} inputs of the description; make the two agree"
        ),
        _ if passed == 0 => bail!("no input was tested; give more --seconds"),
        _ if uncompared == 0 || tester.toolbox.tools.gives_verdict() => "failure",
        (_, true) => "crash, overflow or broken limit",
        (_, false) => "crash or broken limit",
    };
    let mut closing = format!(
        "{}: no {sought} in {inputs} ({time}, seed {}).",
        problem.name, plan.seed
    );
    if uncompared > 0 {
        let command = problem.starter_command("brute");
        closing += &format!("\nThe answers were not compared: that needs a brute (`{command}`).");
    }
    if refused > 0 {
        closing += &format!("\n{refused} more were passed over, as the validator refuses them.");
    }
    Ok(Outcome {
        failure: None,
        closing,
    })
}

/// `number` counts the input that failed from 1, and `rest` is what is left of the hunt's time.
fn make_small(
    first: Counterexample,
    number: u64,
    tester: &Tester,
    plan: &Plan,
    rest: Duration,
    sink: &dyn Sink,
) -> Result<Outcome> {
    let (first_tokens, can_shrink) = (first.tokens, first.origin.choices.is_some());
    let time = if can_shrink {
        plan.time.max(SHRINK_TIME)
    } else {
        rest.max(PLAIN_TIME)
    };
    sink.send(Event::Note(match can_shrink {
        true => format!("Found a failure; shrinking it for up to {}. Ctrl-C keeps the best so far.", Time(time)),
        false => format!(
            "Found a failure. The generator records no choices to shrink, so other seeds get up to {} to give a smaller one.",
            Time(time)
        ),
    }));
    let mut search = Search::new(tester, sink, time);
    let found = match can_shrink {
        true => shrink::shrink(first, &mut search),
        false => search.smallest_of_more_seeds(first, plan.seed, number),
    };
    let summary = format!(
        "Input {number} failed, with {}; {}",
        words::count(first_tokens, "token"),
        search.conclude(&found)
    );
    // It starts at the input that failed, so that no machine is too slow to get there.
    let flags = format!(
        " --seconds {} --skip {}",
        plan.time.as_secs_f64(),
        number - 1
    );
    let command = tester
        .toolbox
        .problem
        .command("stress", &format!(" --seed {}", plan.seed))
        + &flags;
    saving::save(
        found,
        tester,
        Keeping {
            prefix: "stress",
            command,
            summary,
        },
    )
}
