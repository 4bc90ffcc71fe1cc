//! One attempt: generator, validator, brute, solution.

use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Context, Result};
use judge_model::text::Text;
use judge_model::verdict::{Failure, Verdict};
use judge_spec::shrink::Record;
use parking_lot::Mutex;

use super::supply::{Generated, Origin, Supply};
use crate::compare::is_space;
use crate::diagnose;
use crate::grade::{Answer, CaseReport, Examiner, Graded, Grader, Material, Toolbox};
use crate::problem::Role;

/// An input that the solution fails on.
pub struct Counterexample {
    pub origin: Origin,
    pub record: Record,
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

pub type Attempt = Result<Option<Counterexample>, Box<Fault>>;

pub struct Tester<'a> {
    pub toolbox: &'a Toolbox<'a>,
    pub examiner: Examiner<'a>,
    pub supply: Supply<'a>,
    /// Whether the brute answers each input.
    pub asks_brute: bool,
    /// Only a failure with this verdict, and for a crash at this place, counts.
    pub sought: Option<(Verdict, Option<String>)>,
    /// Inputs that passed, that passed with nothing to judge their output, and that a validator refused.
    pub passed: AtomicU64,
    pub uncompared: AtomicU64,
    pub refused: AtomicU64,
    /// Inputs that passed while shrinking, where many edits give the same one.
    harmless: Mutex<HashSet<u128>>,
    /// The fewest tokens on which a tool has failed while shrinking. It would on more, too.
    too_many_tokens: AtomicU64,
}

impl<'a> Tester<'a> {
    /// With no brute, it looks for overflows too.
    pub fn new(grader: &'a Grader<'a>, supply: Supply<'a>, asks_brute: bool) -> Result<Tester<'a>> {
        let toolbox = grader.toolbox;
        toolbox.can_validate()?;
        let is_described = toolbox.tools.description.is_some();
        if !asks_brute && !is_described && !toolbox.tools.gives_verdict() {
            toolbox.require(Role::Brute, "stress")?;
        }
        Ok(Tester {
            examiner: if is_described && !asks_brute {
                Examiner::new(grader)?
            } else {
                Examiner::lenient(grader)
            },
            toolbox,
            supply,
            asks_brute,
            sought: None,
            passed: AtomicU64::new(0),
            uncompared: AtomicU64::new(0),
            refused: AtomicU64::new(0),
            harmless: Mutex::default(),
            too_many_tokens: AtomicU64::new(u64::MAX),
        })
    }

    /// Generates an input, and tests the solution on it.
    pub(super) fn try_origin(&self, origin: &Origin) -> Attempt {
        match self.generate(origin, false)? {
            Some((generated, tokens)) => self.test(origin, generated, tokens),
            None => Ok(None),
        }
    }

    /// Like `try_origin`, but only an input that is smaller than `best` is tested.
    pub(super) fn try_smaller(&self, origin: &Origin, best: &Counterexample) -> Attempt {
        let Some((generated, tokens)) = self.generate(origin, origin.choices.is_some())? else {
            return Ok(None);
        };
        let is_smaller = match &generated.record {
            Some(record) => (tokens, record.order()) < (best.tokens, best.record.order()),
            None => (tokens, generated.input.len()) < (best.tokens, best.material.input.len()),
        };
        let digest = generated
            .input
            .digest()
            .map_err(|error| fault(origin, None, error.into()))?;
        let is_hopeless = tokens >= self.too_many_tokens.load(Ordering::Relaxed);
        if !is_smaller || is_hopeless || self.harmless.lock().contains(&digest) {
            return Ok(None);
        }
        let attempt = self.test(origin, generated, tokens);
        match &attempt {
            Ok(None) => drop(self.harmless.lock().insert(digest)),
            Err(fault) if tokens > 1000 && fault.failure.verdict == Verdict::JudgeError => {
                self.too_many_tokens.fetch_min(tokens, Ordering::Relaxed);
            }
            _ => {}
        }
        attempt
    }

    /// Adds the generator's choices to a failure, if it records them and they give the same input.
    pub(super) fn with_choices(&self, mut found: Counterexample) -> Counterexample {
        if let Ok(Some((
            Generated {
                input,
                record: Some(record),
            },
            _,
        ))) = self.generate(&found.origin, true)
            && input.digest().ok() == found.material.input.digest().ok()
        {
            found.origin.choices = Some(record.choices.clone());
            found.record = record;
        }
        found
    }

    /// An input, with its count of tokens.
    fn generate(
        &self,
        origin: &Origin,
        wants_record: bool,
    ) -> Result<Option<(Generated, u64)>, Box<Fault>> {
        let counted = |generated: Generated| {
            let tokens =
                count_tokens(&generated.input).context("cannot read the generator's output")?;
            Ok((generated, tokens))
        };
        let generated = self.supply.generate(self.toolbox, origin, wants_record);
        generated
            .and_then(|generated| generated.map(counted).transpose())
            .map_err(|error| fault(origin, None, error))
    }

    fn test(&self, origin: &Origin, generated: Generated, tokens: u64) -> Attempt {
        let Generated { input, record } = generated;
        let mut material = Material::new(input, Answer::Missing);
        match self.judge(&mut material) {
            Err(error) => Err(fault(origin, Some(material.input), error)),
            Ok(graded) => Ok(graded
                .filter(|graded| self.is_sought(graded))
                .map(|graded| Counterexample {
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

    /// `None` for an input that is passed over.
    fn judge(&self, material: &mut Material) -> Result<Option<Graded>> {
        if let Supply::Description(_) = self.supply {
            // A validator knows the guarantees that a description cannot state.
            if self.toolbox.objection(material)?.is_some() {
                self.refused.fetch_add(1, Ordering::Relaxed);
                return Ok(None);
            }
            material.answer = Answer::Waived;
        } else {
            self.toolbox.validate(material)?;
        }
        if self.asks_brute {
            material.answer = Answer::Known(self.toolbox.brute_answer(&material.input)?);
        }
        let graded = self.examiner.grade(material)?;
        if graded.failure.is_none() {
            self.passed.fetch_add(1, Ordering::Relaxed);
            self.uncompared.fetch_add(
                (graded.is_uncompared || graded.lacked_answer).into(),
                Ordering::Relaxed,
            );
        }
        Ok(Some(graded))
    }

    fn is_sought(&self, graded: &Graded) -> bool {
        let manner = self.examiner.grader.manner_of(graded);
        manner.is_some() && (self.sought.is_none() || self.sought == manner)
    }

    pub(super) fn report(
        &self,
        name: &str,
        path: String,
        found: Counterexample,
    ) -> Result<CaseReport> {
        let grader = self.examiner.grader;
        let mut report = grader.report(name, path, &found.material, found.graded)?;
        report.diagnoses = diagnose::one(grader, &found.material, &report, true);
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

pub fn count_tokens(text: &Text) -> std::io::Result<u64> {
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
