//! A checker's or interactor's verdict on a case that has no answer.
//!
//! Such a tool gets an empty answer file. If it reads that, it is asked again with another one: a
//! verdict that then changes came from the answer, and shows nothing.

use std::sync::atomic::Ordering;

use anyhow::{Result, anyhow, bail};

use super::convention::Ruling;
use super::{Answer, Toolbox};
use crate::problem::Role;
use crate::text::Text;

/// No output is likely to equal it, or to beat it where more is better.
const DECOY: &str = "987654321\n";

pub struct Hearing<'a> {
    pub toolbox: &'a Toolbox<'a>,
    pub role: Role,
    pub input: &'a Text,
    pub answer: &'a Answer,
    /// The solution's, where a checker is asked.
    pub output: Option<&'a Text>,
}

impl Hearing<'_> {
    /// `ask` calls the tool with an answer. `None` where the answer is waived, and the tool needs one.
    pub fn rule(
        &self,
        ask: &mut dyn FnMut(Option<&Text>) -> Result<Ruling>,
    ) -> Result<Option<Ruling>> {
        let toolbox = self.toolbox;
        let is_waived = match self.answer {
            Answer::Known(answer) => return ask(Some(answer)).map(Some),
            Answer::Missing => false,
            Answer::Waived => true,
        };
        let has_brute = !is_waived && toolbox.tools.has(Role::Brute);
        let known_to_need = has_brute && toolbox.needs_answers.load(Ordering::Relaxed);
        let mut first = None;
        if !known_to_need {
            let ruling = ask(None);
            match ruling {
                Ok(ruling) if !ruling.may_have_read_answer => return Ok(Some(ruling)),
                // Two refusals can still both be for want of the right answer.
                Ok(ruling) if self.stands(&ruling, ask) => match ruling.failure {
                    Some(_) if has_brute || is_waived => {}
                    _ => return Ok(Some(self.with_caveat(ruling))),
                },
                Ok(_) => toolbox.needs_answers.store(true, Ordering::Relaxed),
                Err(error) => first = Some(error),
            }
        }
        toolbox.session.runner.cancel.check()?;
        if is_waived {
            return Ok(None);
        }
        let role = self.role.name();
        let remedy = format!(
            "save the answer beside the input, or write a brute (`{}`)",
            toolbox.problem.starter_command(Role::Brute.name())
        );
        match (
            has_brute.then(|| toolbox.cached_brute_answer(self.input)),
            first,
        ) {
            (Some(Ok(answer)), _) => ask(Some(&answer)).map(Some),
            (Some(Err(error)), None) => Err(error),
            (_, Some(error)) => Err(anyhow!(
                "{error:#}\nthis input has no answer; if the {role} needs one, {remedy}"
            )),
            (None, None) => bail!("the {role} needs an answer, and this input has none; {remedy}"),
        }
    }

    /// Whether another answer leaves the ruling as it is.
    fn stands(
        &self,
        ruling: &Ruling,
        ask: &mut dyn FnMut(Option<&Text>) -> Result<Ruling>,
    ) -> bool {
        let decoy = Text::Memory(DECOY.into());
        // What is refused even as its own answer is wrong in itself.
        let own = self
            .output
            .filter(|output| ruling.failure.is_some() && !output.is_empty());
        ask(Some(own.unwrap_or(&decoy))).is_ok_and(|other| other.failure == ruling.failure)
    }

    fn with_caveat(&self, mut ruling: Ruling) -> Ruling {
        if let Some(failure) = &mut ruling.failure {
            failure.message +=
                "\nthis input has no answer, and it says the same of any that we tried";
        }
        ruling
    }
}
