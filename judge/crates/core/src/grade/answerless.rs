//! A checker's or interactor's verdict on a case that has no answer.
//!
//! Such a tool gets an empty answer file. If it reads that, the brute is asked for the real one.
//! With no brute, the tool is tried with other answers: a verdict that then changes came from the
//! answer, and shows nothing.

use std::sync::atomic::Ordering;

use anyhow::{Result, anyhow, bail};
use judge_model::text::Text;

use super::convention::Ruling;
use super::{Answer, Toolbox};
use crate::problem::Role;

/// They beat any output where more, or less, is better, and say that there is a solution or none.
const DECOYS: [&str; 5] = [
    "999999999999999999\n",
    "-1\n",
    "YES\n",
    "Yes\n",
    "POSSIBLE\n",
];

type Ask<'a> = &'a mut dyn FnMut(Option<&Text>) -> Result<Ruling>;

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
    pub fn rule(&self, ask: Ask) -> Result<Option<Ruling>> {
        let is_waived = match self.answer {
            Answer::Known(answer) => return ask(Some(answer)).map(Some),
            Answer::Missing => false,
            Answer::Waived => true,
        };
        // An interactor may take an answer if it is given one, and a dialogue is dear to repeat.
        let mut from_brute = self
            .brute_answer()
            .filter(|_| self.role == Role::Interactor)
            .map(|answer| answer());
        if let Some(Ok(answer)) = &from_brute {
            return ask(Some(answer)).map(Some);
        }
        let first = ask(None);
        if first
            .as_ref()
            .is_ok_and(|ruling| !ruling.may_have_read_answer)
        {
            return first.map(Some);
        }
        from_brute = from_brute.or_else(|| self.brute_answer().map(|answer| answer()));
        if let Some(Ok(answer)) = &from_brute {
            return ask(Some(answer)).map(Some);
        }
        let first = match first {
            Ok(ruling) if self.stands(&ruling, ask) => return Ok(Some(with_caveat(ruling))),
            first => first.err(),
        };
        self.toolbox.session.runner.cancel.check()?;
        let role = self.role.name();
        let command = self.toolbox.problem.starter_command(Role::Brute.name());
        let remedy = format!("save the answer beside the input, or write a brute (`{command}`)");
        match (from_brute, first) {
            _ if is_waived => Ok(None),
            (Some(Err(error)), None) => Err(error),
            (_, Some(error)) => Err(anyhow!(
                "{error:#}\nthis input has no answer; if the {role} needs one, {remedy}"
            )),
            _ => bail!("the {role} needs an answer, and this input has none; {remedy}"),
        }
    }

    /// The means to get it, where there is a brute to ask.
    fn brute_answer(&self) -> Option<impl Fn() -> Result<Text>> {
        let toolbox = self.toolbox;
        let is_usable =
            toolbox.tools.has(Role::Brute) && !toolbox.brute_plays.load(Ordering::Relaxed);
        let answer = move || {
            let answer = toolbox.cached_brute_answer(self.input);
            // That of an interactive problem may be one more player, which gives no answers at all.
            toolbox.brute_plays.fetch_or(
                answer.is_err() && self.role == Role::Interactor,
                Ordering::Relaxed,
            );
            answer
        };
        (is_usable && matches!(self.answer, Answer::Missing)).then_some(answer)
    }

    /// Whether other answers leave the ruling as it is.
    fn stands(&self, ruling: &Ruling, ask: Ask) -> bool {
        let mut agrees = |answer: &Text| {
            ask(Some(answer)).is_ok_and(|other| {
                other.failure == ruling.failure && other.reported == ruling.reported
            })
        };
        match self
            .output
            .filter(|output| ruling.failure.is_some() && !output.is_empty())
        {
            // What is refused even as its own answer is wrong in itself.
            Some(output) => agrees(output),
            None => DECOYS
                .into_iter()
                .all(|decoy| agrees(&Text::Memory(decoy.into()))),
        }
    }
}

fn with_caveat(mut ruling: Ruling) -> Ruling {
    if let Some(failure) = &mut ruling.failure {
        failure.message += "\nthis input has no answer, and it says the same of any that we tried";
    }
    ruling.lacked_answer = true;
    ruling
}
