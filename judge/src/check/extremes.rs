//! Runs the smallest and the largest inputs that the description allows.

use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;
use parking_lot::Mutex;

use crate::diagnose;
use crate::events::{Event, Sink};
use crate::grade::{
    Answer, CaseReport, Examiner, Finding, Material, ProblemReport, Standing, Toolbox,
};
use crate::paths::show;
use crate::problem::DESCRIPTION;
use crate::problem::recipe::Generation;
use crate::problem::store::Store;
use crate::spec::{Shape, Spec};
use crate::suite::schedule;
use crate::text::Text;
use crate::words::visible;

/// Adds a finding to the report, and the first input that fails as a new case.
pub fn examine(examiner: &Examiner, report: &mut ProblemReport, sink: &dyn Sink) -> Result<()> {
    let toolbox = examiner.grader.toolbox;
    let path = show(&toolbox.problem.tool_folder.join(DESCRIPTION));
    let finding = match toolbox.description()? {
        None => {
            let command = toolbox.problem.starter_command("spec");
            let message = format!(
                "extreme inputs not tried: `{command}` drafts the few lines that they need"
            );
            (Standing::Unverified, message)
        }
        Some(spec) if spec.is_draft() => {
            let message = format!(
                "extreme inputs not tried: fill in the bounds in {path}, and remove its `draft` line"
            );
            (Standing::Unverified, message)
        }
        Some(spec) => run(examiner, spec, report, sink)?,
    };
    report.findings.push(Finding::new("extremes", finding));
    Ok(())
}

fn run(
    examiner: &Examiner,
    spec: &Spec,
    report: &mut ProblemReport,
    sink: &dyn Sink,
) -> Result<(Standing, String)> {
    let (grader, toolbox) = (examiner.grader, examiner.grader.toolbox);
    let shapes = spec.extremes()?;
    sink.send(Event::Busy("extreme inputs", Some(shapes.len())));
    let (refused, uncompared) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let (impossible, slowest) = (AtomicUsize::new(0), Mutex::new(None));
    let attempt = |index: usize| -> Result<Option<_>> {
        // The rules may leave no input of this shape.
        let Ok(extreme) = spec.extreme(&shapes[index], 1.0) else {
            impossible.fetch_add(1, Ordering::Relaxed);
            return Ok(None);
        };
        sink.send(Event::Step(&extreme.description));
        let mut material = Material::new(Text::Memory(extreme.text), Answer::Waived);
        material.shape = Some(shapes[index].clone());
        // A validator knows the guarantees that a description cannot state.
        if toolbox.objection(&material)?.is_some() {
            refused.fetch_add(1, Ordering::Relaxed);
            return Ok(None);
        }
        let graded = examiner.grade(&material)?;
        uncompared.fetch_add(graded.is_uncompared.into(), Ordering::Relaxed);
        let mut slowest = slowest.lock();
        *slowest = slowest
            .take()
            .max(Some((graded.usage.cpu, extreme.description.clone())));
        Ok(graded
            .failure
            .is_some()
            .then_some((extreme.description, material, graded)))
    };
    let failure = schedule::first_hit(toolbox.session, shapes.len() as u64, None, &|index| {
        attempt(index as usize).transpose()
    });
    if let Some((index, failure)) = failure {
        let (description, material, graded) = failure?;
        let (name, path) = save(&shapes[index as usize], &description, toolbox)?;
        let mut case: CaseReport = grader.report(&name, path.clone(), &material, graded)?;
        case.message = case
            .message
            .map(|message| format!("{message}\non the extreme input with {description}"));
        sink.send(Event::Busy("looking for the cause", None));
        case.diagnoses = diagnose::one(grader, &material, &case, true);
        let message = format!(
            "{} on the extreme input with {description}, which is saved as {path}",
            case.verdict.code()
        );
        report.cases.push(case);
        return Ok((Standing::Failed, message));
    }
    let (refused, uncompared) = (refused.into_inner(), uncompared.into_inner());
    let Some((cpu, description)) = slowest.into_inner() else {
        return Ok((
            Standing::Unverified,
            "extreme inputs not tried: none can be made that the validator takes".into(),
        ));
    };
    let tried = shapes.len() - refused - impossible.into_inner();
    let answers = match uncompared {
        0 => "with no answers to compare, the checker accepts every output".into(),
        _ if uncompared == tried => "their answers were not compared".into(),
        _ => format!("the answers of {uncompared} were not compared"),
    };
    let limit = toolbox.problem.settings.time_limit;
    let mut message = format!(
        "{} break no limit, and do not crash{}; {answers}\nthe slowest takes {} of {limit}: {description}",
        visible::count(tried, "extreme input"),
        if examiner.finds_overflows() {
            " or overflow"
        } else {
            ""
        },
        crate::units::Time(cpu),
    );
    if refused > 0 {
        message += &format!("\n{refused} more were passed over, as the validator refuses them");
    }
    if let unfinished @ 1.. = examiner.unfinished() {
        message += &format!(
            "\noverflows not verified on {unfinished}, which the checked build did not finish"
        );
    }
    Ok((
        if cpu > limit.0 / 2 {
            Standing::Warning
        } else {
            Standing::Passed
        },
        message,
    ))
}

/// Keeps the shape, not the input. Returns the case's name and path.
fn save(shape: &Shape, description: &str, toolbox: &Toolbox) -> Result<(String, String)> {
    let generation = Generation {
        generator: Some(DESCRIPTION.into()),
        arguments: shape
            .to_string()
            .split_whitespace()
            .map(String::from)
            .collect(),
    };
    let text = Text::Memory(format!("{generation}# {}\n", visible::line(description)).into());
    let mut store = Store::open(toolbox.session.cache, toolbox.problem)?;
    if let Some(twin) = store.generated_twin(&text) {
        return Ok((twin.name.clone(), twin.shown()));
    }
    let name = store.numbered_name("extreme");
    let path = store.save_generated(&name, &text, None)?;
    Ok((name, show(&path)))
}
