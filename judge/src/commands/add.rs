//! `judge add`.

use std::io::{BufRead, IsTerminal, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::cli::{self, Add, AnswerSource};
use crate::grade::{Grader, Session, Toolbox, suite};
use crate::report::{Event, Reporter};
use crate::run::Cancel;
use crate::sys;
use crate::text::{Text, clean};
use crate::workspace::store::{self, Store};
use crate::workspace::{Problem, Role, Workspace, files};

/// A terminal drops what follows this many bytes of a pasted line.
const TERMINAL_LINE: usize = 4095;

pub fn add(arguments: &Add, reporter: &mut Reporter) -> Result<u8> {
    let workspace = super::open_workspace(reporter)?;
    let problem = workspace.select_one(arguments.problem.as_deref())?;
    let wanted = (arguments.name.as_deref()).map(|name| name.strip_suffix(".in").unwrap_or(name));
    let check_free = |store: &Store| -> Result<()> {
        if let Some(name) = wanted {
            store::check_name(name)?;
            ensure!(
                arguments.force || !store.has(name),
                "{} already has a case `{name}`; choose another name, or replace it with --force",
                problem.name
            );
        }
        Ok(())
    };
    // Asked twice: before the user pastes anything, and again under the lock.
    check_free(&Store::open(&workspace, &problem)?)?;
    let (input, given) = read_case(arguments, &workspace, &problem, reporter)?;

    sys::catch_interrupts()?;
    let session = Session::new(&workspace, cli::default_jobs(), Cancel::default())?;
    let toolbox = Toolbox::new(&session, &problem);
    let answer = (toolbox.validate(&input))
        .and_then(|()| {
            given.map_or_else(
                || compute_answer(arguments.from, &toolbox, &input, reporter),
                |given| Ok(Some(given)),
            )
        })
        .with_context(|| set_aside(&workspace, &input))?;

    let mut store = Store::open(&workspace, &problem)?;
    check_free(&store)?;
    let twin = store
        .twin(&input, answer.as_ref())?
        .filter(|twin| Some(twin.name.as_str()) != wanted);
    let name = match twin {
        Some(twin) if twin.same_answer && wanted.is_none() => {
            reporter.send(Event::Warning(format!(
                "this is a duplicate of the case `{}`, so nothing was added",
                twin.name
            )));
            twin.name
        }
        _ => {
            if let Some(twin) = twin {
                let answers = if twin.same_answer {
                    ""
                } else {
                    ", with a different answer"
                };
                reporter.send(Event::Warning(format!(
                    "duplicate input: the case `{}` has the same one{answers}",
                    twin.name
                )));
            }
            let name = wanted.map_or_else(|| store.numbered_name("case"), String::from);
            let path = store.save(&name, &input, answer.as_ref())?;
            let and_answer = if answer.is_some() {
                " and its answer"
            } else {
                ""
            };
            reporter.send(Event::Note(format!(
                "Saved {}{and_answer}.",
                workspace.show(&path)
            )));
            name
        }
    };
    drop(store);

    let mut options = suite::Options::default();
    options.filter.texts.push(name);
    let reports = suite::run(&session, std::slice::from_ref(&problem), &options, reporter)?;
    Ok(super::run::finish(&reports, reporter))
}

/// The input, and the answer if the user gives one.
fn read_case(
    arguments: &Add,
    workspace: &Workspace,
    problem: &Problem,
    reporter: &mut Reporter,
) -> Result<(Text, Option<Text>)> {
    let standard = Path::new("-");
    let source = arguments.input.as_deref().unwrap_or(standard);
    let is_terminal = std::io::stdin().is_terminal();
    ensure!(
        is_terminal || source != standard || arguments.expected.as_deref() != Some(standard),
        "a pipe can carry the input or the answer, not both; put one in a file"
    );
    let spare = workspace.cache("tmp")?;
    let input = read(source, "input", "", &spare, reporter)?;
    ensure!(
        source != standard || !input.is_empty(),
        "the input is empty; paste or pipe one, or give --input FILE"
    );
    if let Some(expected) = &arguments.expected {
        return Ok((input, Some(read(expected, "answer", "", &spare, reporter)?)));
    }
    if arguments.from.is_some() || !is_terminal || source != standard {
        return Ok((input, None));
    }
    let otherwise = match problem.tool(workspace, Role::Brute)? {
        Some(_) => " (Ctrl-D alone asks the brute)",
        None if problem.judges_without_answer(workspace)? => " (Ctrl-D alone for none)",
        None => "",
    };
    let answer = read(standard, "answer", otherwise, &spare, reporter)?;
    Ok((input, Some(answer).filter(|answer| !answer.is_empty())))
}

fn read(
    source: &Path,
    what: &str,
    hint: &str,
    spare: &Path,
    reporter: &mut Reporter,
) -> Result<Text> {
    let stdin = std::io::stdin();
    let (text, changes) = if source != Path::new("-") {
        let from_file = || {
            // Not `Text::open`: a shell's `<(…)` is a pipe, and welcome here.
            let file = std::fs::File::open(source)?;
            clean::ensure_size(file.metadata()?.len())?;
            clean::pasted(std::io::BufReader::new(file), spare)
        };
        from_file().with_context(|| format!("cannot read the {what} {}", source.display()))?
    } else if stdin.is_terminal() {
        reporter.send(Event::Prompt(format!(
            "Paste the {what}, then press Ctrl-D on an empty line{hint}:"
        )));
        let mut pasted = Vec::new();
        stdin.lock().read_to_end(&mut pasted)?;
        ensure!(
            BufRead::split(&pasted[..], b'\n')
                .flatten()
                .all(|line| line.len() < TERMINAL_LINE),
            "a line of the {what} is so long that the terminal has cut it; give it as a file or through a pipe"
        );
        clean::pasted(&pasted[..], spare)?
    } else {
        clean::pasted(stdin.lock(), spare).with_context(|| format!("cannot read the {what}"))?
    };
    if !changes.is_empty() {
        let changes = Vec::from_iter(changes).join(", ");
        reporter.send(Event::Note(format!("Cleaned the {what}: {changes}.")));
    }
    Ok(text)
}

fn compute_answer(
    from: Option<AnswerSource>,
    toolbox: &Toolbox,
    input: &Text,
    reporter: &mut Reporter,
) -> Result<Option<Text>> {
    match from {
        None if toolbox.answering_brute()?.is_some() => {
            reporter.send(Event::Note("The answer comes from the brute.".into()));
            toolbox.brute_answer(input).map(Some)
        }
        None if toolbox.has_own_verdict()? => Ok(None),
        None => bail!("it has no answer; give --expected FILE, or --from solution"),
        Some(AnswerSource::Brute) => toolbox.brute_answer(input).map(Some),
        Some(AnswerSource::Solution) => {
            let graded = Grader::new(toolbox)?.solve(input)?;
            if let Some(failure) = graded.failure {
                bail!(
                    "the solution gives no answer: {} {failure}",
                    failure.verdict.code()
                );
            }
            reporter.send(Event::Warning(
                "the answer is unverified: it is the solution's own, so it can only show that the solution changes".into(),
            ));
            let output =
                clean::normalised(graded.output.into_text(), &toolbox.session.runner.spare)?;
            Ok(Some(output))
        }
    }
}

/// Keeps a pasted input that could not become a case, and says where.
fn set_aside(workspace: &Workspace, input: &Text) -> String {
    let path = workspace
        .cache("")
        .map(|folder| folder.join("not-added.in"));
    match path.ok().filter(|path| files::replace(path, input).is_ok()) {
        Some(path) => format!(
            "the case was not added (its input is in {})",
            workspace.show(&path)
        ),
        None => "the case was not added".into(),
    }
}
