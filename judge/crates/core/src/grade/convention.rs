//! The testlib and Kattis ways to call a checker, an interactor and a validator, and to read what
//! it decided.

use anyhow::{Context, Result, anyhow, ensure};
use judge_exec::{Ending, Finished, Stop, Task};
use judge_model::config::{Protocol, Settings};
use judge_model::printable;
use judge_model::text::Text;
use judge_model::units::Size;
use judge_model::verdict::{Failure, Verdict};

use super::material::{Terms, Worth};
use super::reported::Reported;
use super::{crash, limits, machine, reported};
use crate::build::Program;
use crate::problem::Role;

/// Where a testlib interactor writes what the checker is to read.
pub const OUTPUT: &str = "output";
const FEEDBACK: &str = "feedback/";
const NEXT_PASS: &str = "feedback/nextpass.in";

/// That of testlib's `quitp`.
const POINTS_STATUS: i32 = 7;

/// How much of the end of a tool's message is read, in bytes and in lines.
const SAID: u64 = 2000;
const SAID_LINES: usize = 12;

/// One run of the solution on a case. Most cases have one.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub input: &'a Text,
    /// What a Kattis validator left in its feedback folder in the pass before.
    pub feedback: &'a [(String, Text)],
    pub terms: Terms<'a>,
}

pub struct NextPass {
    pub input: Text,
    pub feedback: Vec<(String, Text)>,
}

/// One call of a checker or an interactor.
pub struct Call<'a> {
    pub role: Role,
    pub tool: &'a Program,
    pub settings: &'a Settings,
    pub pass: Pass<'a>,
    pub answer: Option<&'a Text>,
}

#[derive(Default)]
pub struct Ruling {
    /// `None` accepts.
    pub failure: Option<Failure>,
    pub next_pass: Option<NextPass>,
    /// With the tool's words.
    pub reported: Option<(Reported, String)>,
    pub may_have_read_answer: bool,
    /// It read an answer, and there was none to give it.
    pub lacked_answer: bool,
}

impl<'a> Call<'a> {
    /// A checker gets an `output`, and an interactor none. Also returns its standard input.
    pub fn task(&self, output: Option<&'a Text>) -> (Task<'a>, &'a Text) {
        let mut task = self.tool.task(limits::for_tool(self.settings));
        task.files.push(("input", self.pass.input));
        task.last_arguments = self.pass.terms.checker_args;
        let mut stdin = Text::empty();
        match self.settings.protocol {
            Protocol::Kattis => {
                task.path_arguments = vec!["input", "answer", FEEDBACK];
                task.files.extend(
                    self.pass
                        .feedback
                        .iter()
                        .map(|(name, text)| (name.as_str(), text)),
                );
                task.wanted_back.push(FEEDBACK);
                stdin = output.unwrap_or(stdin);
            }
            Protocol::Testlib => {
                task.path_arguments = vec!["input", OUTPUT];
                task.path_arguments
                    .extend(output.or(self.answer).map(|_| "answer"));
                match output {
                    Some(output) => task.files.push((OUTPUT, output)),
                    None => task.wanted_back.push(OUTPUT),
                }
            }
        }
        if task.path_arguments.contains(&"answer") {
            task.files
                .push(("answer", self.answer.unwrap_or(Text::empty())));
            task.witnessed = self.answer.is_none().then_some("answer");
        }
        (task, stdin)
    }

    /// A failure of the tool's own is an error.
    pub fn ruling(&self, finished: &mut Finished) -> Result<Ruling> {
        let feedback = |name: &str| {
            let file = finished
                .left
                .files
                .iter()
                .find(|file| file.0.strip_prefix(FEEDBACK) == Some(name));
            file.map(|(_, text)| excerpt(text))
                .filter(|said| !said.is_empty())
        };
        let said = (feedback("judgemessage.txt").or_else(|| feedback("teammessage.txt")))
            .unwrap_or_else(|| excerpt(&finished.stderr));
        let reported = self.reported(finished)?;
        let Some(verdict) = self.verdict(finished, reported)? else {
            let said = feedback("judgeerror.txt").unwrap_or(said);
            return Err(fault(
                self.tool,
                self.role,
                finished,
                self.settings,
                Some(&said),
            ));
        };
        let role = self.role.name();
        let mut reason = match said.is_empty() {
            true => format!("the {role} refused the output, and gave no reason"),
            false => format!("{role}: {said}"),
        };
        if let (Some(Worth::AllOrNothing(points)), Some(Reported::Points(amount))) =
            (self.pass.terms.worth, reported)
        {
            reason = format!("the {role} gives {amount} of {points} points, and the group's `scoring` is \"all\"\n{said}").trim_end().into();
        }
        let reported =
            reported.filter(|_| matches!(self.pass.terms.worth, Some(Worth::Partial { .. })));
        let next_input = finished.left.take(NEXT_PASS).filter(|_| verdict.passed());
        Ok(Ruling {
            failure: (!verdict.passed()).then(|| verdict.because(reason)),
            next_pass: next_input.map(|input| NextPass {
                input,
                feedback: std::mem::take(&mut finished.left.files),
            }),
            reported: reported.map(|reported| (reported, said)),
            may_have_read_answer: finished.left.may_have_read,
            lacked_answer: false,
        })
    }

    /// The score that the tool gives, if any.
    fn reported(&self, finished: &Finished) -> Result<Option<Reported>> {
        let (role, worth) = (self.role.name(), self.pass.terms.worth);
        let reported = match self.settings.protocol {
            Protocol::Kattis if worth.is_none() || finished.usage.ending != Ending::Exited(42) => {
                Ok(None)
            }
            Protocol::Kattis => reported::in_feedback(&finished.left.files, FEEDBACK),
            Protocol::Testlib => reported::on_stderr(
                &finished.stderr,
                finished.usage.ending == Ending::Exited(POINTS_STATUS),
            ),
        };
        let reported = reported.with_context(|| format!("the {role} gives a wrong score"))?;
        if let (Some(Worth::Partial { most: Some(most) }), Some(Reported::Points(amount))) =
            (worth, reported)
        {
            ensure!(
                amount <= most * (1.0 + 1e-6),
                "the {role} gives {amount} points, and the case is worth {most}; mend it, or the group's `out_of`"
            );
        }
        Ok(reported)
    }

    /// `None` where the tool gave none.
    fn verdict(&self, finished: &Finished, reported: Option<Reported>) -> Result<Option<Verdict>> {
        let Ending::Exited(status) = finished.usage.ending else {
            return Ok(None);
        };
        if status != accepting_status(self.settings.protocol) {
            let last_words = crash::last_words(&finished.stderr)?;
            let has_crashed = crash::uncaught_exception(&last_words, &self.tool.language).is_some();
            let limits = limits::for_tool(self.settings);
            let is_kattis_verdict = self.settings.protocol == Protocol::Kattis && status == 43;
            if !is_kattis_verdict
                && (has_crashed || machine::fault(self.tool, finished, limits).is_some())
            {
                return Ok(None);
            }
        }
        let passes_if = |is_enough| {
            Some(if is_enough {
                Verdict::Accepted
            } else {
                Verdict::WrongAnswer
            })
        };
        match (self.settings.protocol, reported, self.pass.terms.worth) {
            // testlib's `_pc(N)` exits with N, whatever that means otherwise.
            (Protocol::Testlib, Some(Reported::Share(share)), Some(_)) => {
                return Ok(passes_if(share >= 1.0));
            }
            (Protocol::Testlib, Some(Reported::Share(_)), None) => {
                return Ok(Some(Verdict::WrongAnswer));
            }
            (_, Some(reported), Some(Worth::AllOrNothing(points))) => {
                return Ok(passes_if(reported.part_of(points) >= points - 1e-6));
            }
            (_, Some(_), Some(Worth::Partial { .. })) => return Ok(Some(Verdict::Accepted)),
            _ => {}
        }
        Ok(match (self.settings.protocol, status) {
            (Protocol::Testlib, 0) | (Protocol::Kattis, 42) => Some(Verdict::Accepted),
            (Protocol::Testlib, 1) | (Protocol::Kattis, 43) => Some(Verdict::WrongAnswer),
            // 4 is output after the expected end, and 8 an end that came too early.
            (Protocol::Testlib, 2 | 4 | 8) => Some(Verdict::PresentationError),
            _ => None,
        })
    }
}

/// The end of a message, where a tool that logs as it goes gives its reason.
fn excerpt(said: &Text) -> String {
    let said = said.tail(SAID).unwrap_or_default();
    let said = String::from_utf8_lossy(&said);
    let lines: Vec<&str> = said.trim().lines().collect();
    lines[lines.len().saturating_sub(SAID_LINES)..].join("\n")
}

/// The exit status that means yes.
pub fn accepting_status(protocol: Protocol) -> i32 {
    match protocol {
        Protocol::Testlib => 0,
        Protocol::Kattis => 42,
    }
}

/// What a validator has against the input, if anything.
pub fn refusal(
    validator: &Program,
    finished: Finished,
    settings: &Settings,
) -> Result<Option<String>> {
    // Many validators refuse by an exception, but not by one of these.
    const BUGS: [&str; 6] = [
        "ModuleNotFoundError",
        "ImportError",
        "NameError",
        "SyntaxError",
        "Main method",
        "main class",
    ];
    let last_words = crash::last_words(&finished.stderr)?;
    let exception = crash::uncaught_exception(&last_words, &validator.language).unwrap_or_default();
    let could_work = || {
        !BUGS.iter().any(|bug| exception.contains(bug))
            && machine::fault(validator, &finished, limits::for_tool(settings)).is_none()
    };
    match finished.usage.ending {
        Ending::Exited(status) if status == accepting_status(settings.protocol) => Ok(None),
        // The other protocol's yes is no no.
        Ending::Exited(status) if ![0, 42].contains(&status) && could_work() => {
            let said = [
                excerpt(&finished.stderr),
                excerpt(&finished.stdout.into_text()),
            ];
            let said = said.into_iter().find(|said| !said.is_empty());
            Ok(Some(validator.localised(
                &said.unwrap_or(format!("exit status {status}")),
            )))
        }
        _ => Err(fault(validator, Role::Validator, &finished, settings, None)),
    }
}

/// Says how a tool failed. `said` is its message, where that is not on standard error.
pub fn fault(
    tool: &Program,
    role: Role,
    finished: &Finished,
    settings: &Settings,
    said: Option<&str>,
) -> anyhow::Error {
    let limits = limits::for_tool(settings);
    let how = machine::fault(tool, finished, limits).unwrap_or_else(|| match finished.usage.ending {
        Ending::Exited(0) => "exit status 0, but under protocol = \"kattis\" only 42 accepts".into(),
        Ending::Exited(status @ (42 | 43)) if settings.protocol == Protocol::Testlib => {
            format!("exit status {status}; if it is a Kattis tool, set protocol = \"kattis\" in judge.toml")
        }
        Ending::Exited(POINTS_STATUS) if settings.protocol == Protocol::Testlib => {
            "exit status 7; to give points, it must say `points N`, for a case in a group with `points` in judge.toml".into()
        }
        Ending::Exited(status) => format!("exit status {status}"),
        Ending::Crashed(crash) => format!("killed by {crash}"),
        Ending::Stopped(Stop::Memory) => format!("it needs over {}", Size(limits.memory)),
        Ending::Stopped(Stop::Output) => format!("it writes over {}", Size(limits.output)),
        Ending::Stopped(_) => format!(
            "it did not finish in {}; make it faster, or raise tool_time_limit",
            settings.tool_time_limit
        ),
    });
    let said = said.map_or_else(|| excerpt(&finished.stderr), String::from);
    let said = printable::block(tool.localised(&said));
    let message = format!("the {} {} failed: {how}\n{said}", role.name(), tool.shown);
    anyhow!("{}", message.trim_end())
}
