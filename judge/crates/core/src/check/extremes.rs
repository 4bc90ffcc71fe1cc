//! Runs the smallest and the largest inputs that the description allows.

use std::time::Duration;

use anyhow::Result;
use judge_model::paths::show;
use judge_model::text::Text;
use judge_model::units::Time;
use judge_model::{printable, words};
use judge_spec::{Extreme, Shape, Spec};
use parking_lot::Mutex;

use crate::diagnose;
use crate::events::{Event, Sink};
use crate::grade::{
    Answer, CaseReport, Examiner, Finding, Graded, Material, ProblemReport, Standing, Toolbox,
};
use crate::problem::recipe::Generation;
use crate::problem::store::Store;
use crate::problem::{Role, SPEC_FILE};
use crate::suite::schedule;

/// Adds a finding to the report, and the first input that fails as a new case.
pub fn examine(examiner: &Examiner, report: &mut ProblemReport, sink: &dyn Sink) -> Result<()> {
    let toolbox = examiner.grader.toolbox;
    let path = show(&toolbox.problem.tool_folder.join(SPEC_FILE));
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

/// No more large inputs than these may mean that the rules let no others be made.
const FEW: usize = 3;

/// What came of the inputs that did not fail.
#[derive(Default)]
struct Tally {
    tried: usize,
    large: usize,
    uncompared: usize,
    /// The validator refuses them, or the rules leave no input of their shape.
    refused: usize,
    impossible: usize,
    large_passed_over: usize,
    slowest: Option<(Duration, String)>,
}

/// The first input that fails.
struct Hit {
    description: String,
    material: Material,
    graded: Graded,
}

fn run(
    examiner: &Examiner,
    spec: &Spec,
    report: &mut ProblemReport,
    sink: &dyn Sink,
) -> Result<(Standing, String)> {
    let (grader, toolbox) = (examiner.grader, examiner.grader.toolbox);
    let (shapes, tally) = (spec.extremes()?, Mutex::default());
    sink.send(Event::Busy("extreme inputs", Some(shapes.len())));
    let hit = schedule::first_hit(toolbox.session, shapes.len() as u64, None, &|index| {
        attempt(examiner, spec, &shapes[index as usize], &tally, sink).transpose()
    });
    let Some((index, hit)) = hit else {
        return Ok(summary(examiner, spec, tally.into_inner()));
    };
    let Hit {
        description,
        material,
        graded,
    } = hit?;
    let (name, path) = save(&shapes[index as usize], &description, toolbox)?;
    let mut case: CaseReport = grader.report(&name, path.clone(), &material, graded)?;
    case.message =
        (case.message).map(|message| format!("{message}\non the extreme input with {description}"));
    sink.send(Event::Busy("looking for the cause", None));
    case.diagnoses = diagnose::one(grader, &material, &case, true);
    let verdict = case.verdict.code();
    report.cases.push(case);
    Ok((
        Standing::Failed,
        format!("{verdict} on the extreme input with {description}, which is saved as {path}"),
    ))
}

fn attempt(
    examiner: &Examiner,
    spec: &Spec,
    shape: &Shape,
    tally: &Mutex<Tally>,
    sink: &dyn Sink,
) -> Result<Option<Hit>> {
    let is_large = usize::from(!shape.is_tiny());
    let impossible = || {
        let mut tally = tally.lock();
        tally.impossible += 1;
        tally.large_passed_over += is_large;
        Ok(None)
    };
    let Ok(Extreme {
        text, description, ..
    }) = spec.unread_extreme(shape, 1.0)
    else {
        return impossible();
    };
    sink.send(Event::Step(&description));
    let mut material = Material::new(Text::Memory(text), Answer::Waived);
    material.shape = Some(shape.clone());
    // A validator knows the guarantees that a description cannot state.
    if examiner.grader.toolbox.objection(&material)?.is_some() {
        let mut tally = tally.lock();
        tally.refused += 1;
        tally.large_passed_over += is_large;
        return Ok(None);
    }
    let graded = examiner.grade(&material);
    let has_passed = graded.as_ref().is_ok_and(|graded| graded.failure.is_none());
    if !has_passed && spec.fits(&material.input.bytes()?).is_err() {
        return impossible();
    }
    let graded = graded?;
    let mut tally = tally.lock();
    tally.tried += 1;
    tally.large += is_large;
    tally.uncompared += usize::from(graded.is_uncompared);
    tally.slowest = (tally.slowest.take()).max(Some((graded.usage.cpu, description.clone())));
    Ok(graded.failure.is_some().then_some(Hit {
        description,
        material,
        graded,
    }))
}

fn summary(examiner: &Examiner, spec: &Spec, tally: Tally) -> (Standing, String) {
    let toolbox = examiner.grader.toolbox;
    let Some((cpu, description)) = &tally.slowest else {
        let why = "extreme inputs not tried: none can be made that the validator takes";
        return (Standing::Unverified, why.into());
    };
    let answers = match tally.uncompared {
        0 if toolbox.tools.has(Role::Interactor) => "the interactor accepts each".into(),
        0 => "with no answers to compare, the checker accepts every output".into(),
        all if all == tally.tried => "their answers were not compared".into(),
        some => format!("the answers of {some} were not compared"),
    };
    let limit = toolbox.problem.settings.time_limit;
    let inputs = words::count(tally.tried, "extreme input");
    let pass = if tally.tried == 1 {
        "breaks no limit, and does"
    } else {
        "break no limit, and do"
    };
    let overflow = if examiner.finds_overflows() {
        " or overflow"
    } else {
        ""
    };
    let mut message = format!(
        "{inputs} {pass} not crash{overflow}; {answers}\nthe slowest takes {} of {limit}: {description}",
        Time(*cpu),
    );
    if tally.refused > 0 {
        message += &format!(
            "\n{} more were passed over, as the validator refuses them",
            tally.refused
        );
    }
    if tally.impossible > 0 {
        message += &format!(
            "\n{} more were passed over, as none was found that meets the rules",
            tally.impossible
        );
    }
    if let unfinished @ 1.. = examiner.unfinished() {
        message += &format!(
            "\noverflows not verified on {unfinished}, which the checked build did not finish"
        );
    }
    let obstacle = (tally.large <= FEW)
        .then(|| spec.obstacle_to_largest())
        .flatten();
    if obstacle.is_some() || 4 * tally.large < tally.large_passed_over {
        let rule = obstacle.map(|rule| format!(" ({}:{}: {})", rule.file, rule.line, rule.message));
        let gap = format!(
            "large inputs not verified: few or none could be made{}; add a .gen case",
            rule.unwrap_or_default()
        );
        return (Standing::Unverified, format!("{gap}\n{message}"));
    }
    match *cpu > limit.0 / 2 {
        true => (Standing::Warning, message),
        false => (Standing::Passed, message),
    }
}

/// Keeps the shape, not the input. Returns the case's name and path.
fn save(shape: &Shape, description: &str, toolbox: &Toolbox) -> Result<(String, String)> {
    let generation = Generation {
        generator: Some(SPEC_FILE.into()),
        arguments: shape
            .to_string()
            .split_whitespace()
            .map(String::from)
            .collect(),
    };
    let text = Text::Memory(format!("{generation}# {}\n", printable::line(description)).into());
    let mut store = Store::open(toolbox.session.cache, toolbox.problem)?;
    if let Some(twin) = store.generated_twin(&text) {
        return Ok((twin.name.clone(), twin.shown()));
    }
    let name = store.numbered_name("extreme");
    let path = store.save_generated(&name, &text, None)?;
    Ok((name, show(&path)))
}
