//! The testlib and Kattis ways to call a checker, an interactor and a validator.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};

use super::{Failure, Verdict, crash};
use crate::build::Program;
use crate::config::{Protocol, Settings};
use crate::run::Finished;
use crate::sys::{Ending, Stop};
use crate::text::Text;
use crate::units::Size;
use crate::words::visible;

/// The files of one call, in the tool's scratch folder.
pub struct Call {
    pub arguments: Vec<OsString>,
    /// Where a testlib interactor writes what the checker is to read.
    pub output: PathBuf,
    feedback: PathBuf,
}

impl Call {
    /// With an `output` the call is a checker's, and without, an interactor's.
    pub fn prepare(
        protocol: Protocol,
        folder: &Path,
        (input, answer): (&Text, Option<&Text>),
        output: Option<&Text>,
    ) -> Result<Call> {
        let mut call = Call {
            arguments: vec![input.as_file(folder.join("input"))?.into()],
            output: folder.join("output"),
            feedback: folder.join("feedback/"),
        };
        let answer_file = answer
            .unwrap_or(Text::empty())
            .as_file(folder.join("answer"))?;
        if protocol == Protocol::Kattis {
            std::fs::create_dir(&call.feedback)?;
            call.arguments
                .extend([answer_file.into(), call.feedback.clone().into()]);
            return Ok(call);
        }
        if let Some(output) = output {
            call.output = output.as_file(call.output)?;
        }
        call.arguments.push(call.output.clone().into());
        if output.is_some() || answer.is_some() {
            call.arguments.push(answer_file.into());
        }
        Ok(call)
    }

    /// The tool's rejection, if it gave one. A failure of its own is an error.
    pub fn decision(
        &self,
        tool: &Program,
        role: &str,
        finished: &Finished,
        settings: &Settings,
    ) -> Result<Option<Failure>> {
        let feedback = |name| {
            let said = Text::open(&self.feedback.join(name))
                .ok()?
                .slice(0..SAID)
                .ok()?;
            Some(excerpt(&said)).filter(|said| !said.is_empty())
        };
        let said = (feedback("judgemessage.txt").or_else(|| feedback("teammessage.txt")))
            .unwrap_or(excerpt(&finished.stderr.tail(SAID)?));
        let stderr = crash::last_words(&finished.stderr)?;
        let verdict = match (settings.protocol, finished.usage.ending) {
            (Protocol::Testlib, Ending::Exited(0)) | (Protocol::Kattis, Ending::Exited(42)) => {
                return Ok(None);
            }
            (Protocol::Testlib, Ending::Exited(1))
                if crash::uncaught_exception(&stderr).is_none() =>
            {
                Verdict::WrongAnswer
            }
            // 4 is output after the expected end, and 8 an end that came too early.
            (Protocol::Testlib, Ending::Exited(2 | 4 | 8)) => Verdict::PresentationError,
            (Protocol::Kattis, Ending::Exited(43)) => Verdict::WrongAnswer,
            _ => {
                let said = feedback("judgeerror.txt").unwrap_or(said);
                return Err(fault_saying(tool, role, finished, settings, &said));
            }
        };
        Ok(Some(verdict.because(match said.is_empty() {
            true => format!("the {role} refused the output, and gave no reason"),
            false => format!("{role}: {said}"),
        })))
    }
}

/// How much of a tool's message is read.
const SAID: u64 = 2000;

fn excerpt(said: &[u8]) -> String {
    let said = String::from_utf8_lossy(said);
    let lines: Vec<&str> = said.trim().lines().collect();
    lines[lines.len().saturating_sub(12)..].join("\n")
}

/// The exit status that means yes.
pub fn accepting_status(protocol: Protocol) -> i32 {
    match protocol {
        Protocol::Testlib => 0,
        Protocol::Kattis => 42,
    }
}

/// Succeeds where the validator found the input valid.
pub fn validation(validator: &Program, finished: Finished, settings: &Settings) -> Result<()> {
    let stderr = crash::last_words(&finished.stderr)?;
    let is_other_protocol = matches!(finished.usage.ending, Ending::Exited(0 | 42));
    match finished.usage.ending {
        Ending::Exited(status) if status == accepting_status(settings.protocol) => Ok(()),
        Ending::Exited(status) if !is_other_protocol => {
            let mut said = excerpt(&finished.stderr.tail(SAID)?);
            if stderr.trim().is_empty() {
                said = excerpt(&finished.stdout.into_text().tail(SAID)?);
            }
            if said.is_empty() {
                said = format!("exit status {status}");
            }
            Err(anyhow!("the validator refuses the input: {said}"))
        }
        _ => Err(fault(validator, "validator", &finished, settings)),
    }
}

/// Says how a tool failed.
pub fn fault(
    tool: &Program,
    role: &str,
    finished: &Finished,
    settings: &Settings,
) -> anyhow::Error {
    let said = excerpt(&finished.stderr.tail(SAID).unwrap_or_default());
    fault_saying(tool, role, finished, settings, &said)
}

fn fault_saying(
    tool: &Program,
    role: &str,
    finished: &Finished,
    settings: &Settings,
    said: &str,
) -> anyhow::Error {
    let limits = super::limits::for_tool(settings);
    let how = match finished.usage.ending {
        Ending::Exited(0) => {
            "exit status 0, but under protocol = \"kattis\" only 42 accepts".into()
        }
        Ending::Exited(status @ (42 | 43)) if settings.protocol == Protocol::Testlib => {
            format!(
                "exit status {status}; if it is a Kattis tool, set protocol = \"kattis\" in judge.toml"
            )
        }
        Ending::Exited(status) => format!("exit status {status}"),
        Ending::Signalled(signal) => format!("killed by {signal}"),
        Ending::Stopped(Stop::Memory) => format!("it needs over {}", Size(limits.memory)),
        Ending::Stopped(Stop::Output) => format!("it writes over {}", Size(limits.output)),
        Ending::Stopped(_) => format!(
            "it did not finish in {}; make it faster, or raise tool_time_limit",
            settings.tool_time_limit
        ),
    };
    let message = format!(
        "the {role} {} failed: {how}\n{}",
        tool.shown,
        visible::block(said)
    );
    anyhow!("{}", message.trim_end())
}
