//! One attempt: generator, validator, brute, solution.

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};
use parking_lot::Mutex;

use crate::compare::is_space;
use crate::grade::{Answer, CaseReport, Failure, Graded, Grader, Material, Session, Toolbox};
use crate::problem::Role;
use crate::shrink::Record;
use crate::sys::Ending;
use crate::text::Text;

/// The helper's exit status for a replay that it cannot finish.
const OVERRUN_STATUS: i32 = 75;
/// A longer record is not shrunk: one pass over it would outlast the time for shrinking.
const MAX_RECORD_BYTES: u64 = 16 << 20;

/// All that decides a generated input.
#[derive(Clone)]
pub struct Origin {
    pub seed: u64,
    /// From 1 to 100.
    pub size: u64,
    /// Replayed in place of random choices.
    pub choices: Option<Vec<u64>>,
}

impl Origin {
    /// Sizes rise, then start over: a small failure is the more useful one, whenever it comes.
    pub fn of_attempt(seed: u64, index: u64) -> Origin {
        Origin {
            seed: seed.wrapping_add(index),
            size: 1 + index / 3 % 100,
            choices: None,
        }
    }

    pub fn choices_text(&self) -> Option<String> {
        let words: Vec<String> = self.choices.as_ref()?.iter().map(u64::to_string).collect();
        Some(words.join(" "))
    }
}

/// An input that the solution fails on.
pub struct Counterexample {
    pub origin: Origin,
    pub(super) record: Record,
    pub material: Material,
    pub tokens: u64,
    pub graded: Graded,
}

/// A tool failed, on this input if there was one.
pub struct Fault {
    pub origin: Origin,
    pub input: Option<Text>,
    pub failure: Failure,
}

struct Generated {
    input: Text,
    tokens: u64,
    record: Option<Record>,
}

pub struct Tester<'a> {
    toolbox: &'a Toolbox<'a>,
    pub grader: Grader<'a>,
    /// Inputs that passed while shrinking, where many edits give the same one.
    harmless: Mutex<HashSet<u128>>,
}

impl<'a> Tester<'a> {
    pub fn new(toolbox: &'a Toolbox<'a>) -> Result<Tester<'a>> {
        let grader = Grader::new(toolbox)?;
        toolbox.require(Role::Generator, "stress")?;
        toolbox.all(Role::Validator)?;
        if toolbox.answering_brute()?.is_none() && !toolbox.tools.gives_verdict() {
            toolbox.require(Role::Brute, "stress")?;
        }
        Ok(Tester {
            toolbox,
            grader,
            harmless: Mutex::default(),
        })
    }

    pub(super) fn session(&self) -> &Session<'a> {
        self.toolbox.session
    }

    /// Generates an input, and tests the solution on it.
    pub(super) fn try_origin(&self, origin: &Origin) -> Result<Option<Counterexample>, Box<Fault>> {
        match self
            .generate(origin, false)
            .map_err(|error| fault(origin, None, error))?
        {
            Some(generated) => self.test(origin, generated),
            None => Ok(None),
        }
    }

    /// Like `try_origin`, but only an input that is smaller than `best` is tested.
    pub(super) fn try_smaller(
        &self,
        origin: &Origin,
        best: &Counterexample,
    ) -> Result<Option<Counterexample>, Box<Fault>> {
        let failed = |error| fault(origin, None, error);
        let Some(generated) = self
            .generate(origin, origin.choices.is_some())
            .map_err(failed)?
        else {
            return Ok(None);
        };
        let is_smaller = match &generated.record {
            Some(record) => (generated.tokens, record.order()) < (best.tokens, best.record.order()),
            None => {
                (generated.tokens, generated.input.len()) < (best.tokens, best.material.input.len())
            }
        };
        let digest = generated
            .input
            .digest()
            .map_err(|error| failed(error.into()))?;
        if !is_smaller || self.harmless.lock().contains(&digest) {
            return Ok(None);
        }
        let found = self.test(origin, generated)?;
        if found.is_none() {
            self.harmless.lock().insert(digest);
        }
        Ok(found)
    }

    /// Adds the generator's choices to a failure, if it records them and they give the same input.
    pub(super) fn with_choices(&self, mut found: Counterexample) -> Counterexample {
        if let Ok(Some(Generated {
            input,
            record: Some(record),
            ..
        })) = self.generate(&found.origin, true)
            && input.digest().ok() == found.material.input.digest().ok()
        {
            found.origin.choices = Some(record.choices.clone());
            found.record = record;
        }
        found
    }

    fn generate(&self, origin: &Origin, wants_record: bool) -> Result<Option<Generated>> {
        let generator = self.toolbox.require(Role::Generator, "stress")?;
        let (seed, replay) = (
            [origin.seed.to_string()],
            origin.choices_text().map(|text| Text::Memory(text.into())),
        );
        let mut task = self.toolbox.task_of(generator);
        task.last_arguments = &seed;
        task.set_variable("JUDGE_SIZE", origin.size.to_string());
        if let Some(replay) = &replay {
            task.files.push(("replay", replay));
            task.path_variables.push(("JUDGE_REPLAY", "replay"));
        }
        if wants_record {
            task.files.push(("record", Text::empty()));
            task.path_variables.push(("JUDGE_RECORD", "record"));
            task.wanted_back.push("record");
        }
        let mut finished = self.toolbox.run_tool(&task, Text::empty())?;
        if replay.is_some() && finished.usage.ending == Ending::Exited(OVERRUN_STATUS) {
            return Ok(None);
        }
        let record = finished
            .left
            .take("record")
            .filter(|text| text.len() <= MAX_RECORD_BYTES);
        let record =
            record.and_then(|text| String::from_utf8(text.slice(0..text.len()).ok()?).ok());
        let input = self
            .toolbox
            .output_of(Role::Generator, generator, finished)?;
        let record = record
            .filter(|text| !text.is_empty())
            .map(|text| Record::parse(&text));
        ensure!(
            replay.is_none() || record.is_some(),
            "the generator recorded no choices"
        );
        Ok(Some(Generated {
            tokens: count_tokens(&input).context("cannot read the generator's output")?,
            input,
            record,
        }))
    }

    fn test(
        &self,
        origin: &Origin,
        generated: Generated,
    ) -> Result<Option<Counterexample>, Box<Fault>> {
        let Generated {
            input,
            tokens,
            record,
        } = generated;
        let mut material = Material {
            input,
            answer: Answer::Missing,
        };
        let mut judge = || -> Result<Graded> {
            self.toolbox.validate(&material.input)?;
            if self.toolbox.answering_brute()?.is_some() {
                material.answer = Answer::Known(self.toolbox.brute_answer(&material.input)?);
            }
            self.grader.grade(&material)
        };
        match judge() {
            Err(error) => Err(fault(origin, Some(material.input), error)),
            Ok(graded) => Ok(graded.failure.is_some().then(|| Counterexample {
                origin: Origin {
                    choices: record.as_ref().map(|record| record.choices.clone()),
                    ..*origin
                },
                record: record.unwrap_or_default(),
                material,
                tokens,
                graded,
            })),
        }
    }

    /// How to have the generator make this input again.
    pub(super) fn describe(&self, origin: &Origin) -> String {
        match origin.choices_text() {
            Some(choices) => format!(
                "JUDGE_REPLAY=FILE generator, with these choices in FILE\nchoices: {choices}"
            ),
            None => format!("JUDGE_SIZE={} generator {}", origin.size, origin.seed),
        }
    }

    pub(super) fn report(
        &self,
        name: &str,
        path: String,
        found: Counterexample,
    ) -> Result<CaseReport> {
        let mut report = self
            .grader
            .report(name, path, &found.material, found.graded)?;
        if report.may_hide_overflow() {
            report.diagnosis = self.grader.diagnose(&found.material, &report);
        }
        Ok(report)
    }
}

fn fault(origin: &Origin, input: Option<Text>, error: anyhow::Error) -> Box<Fault> {
    Box::new(Fault {
        origin: origin.clone(),
        input,
        failure: Failure::of(error),
    })
}

fn count_tokens(text: &Text) -> std::io::Result<u64> {
    let (mut count, mut is_in_gap) = (0, true);
    text.for_each_chunk(|chunk| {
        for &byte in chunk {
            count += u64::from(is_in_gap && !is_space(byte));
            is_in_gap = is_space(byte);
        }
        Ok(())
    })?;
    Ok(count)
}
