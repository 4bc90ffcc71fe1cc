//! Which test is the wrong one, in a file of many.
//!
//! Nothing in an output says where a test's part ends. So the solution is run on the first tests
//! alone, for more and fewer of them, until one more test makes a right output wrong.

use std::time::{Duration, Instant};

use judge_model::config::{CompareMode, Comparison};
use judge_model::text::{Position, Text};
use judge_model::verdict::Verdict;
use judge_spec::{Spec, Tests};

use crate::compare;
use crate::compare::is_space;
use crate::grade::{Answer, CaseReport, Diagnosis, Grader, Material};
use crate::problem::Role;

const PATIENCE: Duration = Duration::from_secs(5);
/// The largest input or answer that is taken apart, and how much of a test is shown.
const LARGEST: u64 = 64 << 20;
const SHOWN: usize = 1000;

pub fn find(
    grader: &Grader,
    spec: &Spec,
    material: &Material,
    report: &CaseReport,
) -> Option<Diagnosis> {
    let settings = &grader.toolbox.problem.settings;
    let answer = material.answer.text().unwrap_or(Text::empty());
    let is_sought = matches!(report.verdict, Verdict::WrongAnswer | Verdict::RuntimeError)
        && !report.evidence.as_ref()?.is_from_checked_build
        && !grader.toolbox.tools.has(Role::Interactor)
        && material.input.len().max(answer.len()) <= LARGEST;
    if !is_sought {
        return None;
    }
    let (input, answer) = (material.input.bytes().ok()?, answer.bytes().ok()?);
    let tests = spec.split_tests(&input).filter(|tests| tests.count() > 1)?;
    let search = Search {
        grader,
        tests: &tests,
        answer: &answer,
        comparison: material.comparison(settings),
        verdict: report.verdict,
        deadline: Instant::now() + PATIENCE,
    };
    let (test, remark) = search.run()?;
    let text = tests.text(test);
    Some(Diagnosis {
        message: format!(
            "the first to fail is test {} of {}, from line {} of the input{remark}",
            test + 1,
            tests.count(),
            tests.first_line(test)
        ),
        source_line: None,
        input: Some(text[..text.len().min(SHOWN)].into()),
    })
}

struct Search<'a> {
    grader: &'a Grader<'a>,
    tests: &'a Tests<'a>,
    answer: &'a [u8],
    comparison: Comparison,
    verdict: Verdict,
    deadline: Instant,
}

/// What the solution made of some of the tests.
struct Trial {
    fails: bool,
    output: Vec<u8>,
}

impl Search<'_> {
    /// The test's number from 0, and what else is known of it.
    fn run(&self) -> Option<(usize, String)> {
        let count = self.tests.count();
        let nothing = Trial {
            fails: false,
            output: Vec::new(),
        };
        let (mut good, mut bad) = ((0, nothing), None);
        // Most failures come early, so the step starts small.
        while bad
            .as_ref()
            .is_none_or(|(first_bad, _)| first_bad - good.0 > 1)
        {
            let length = match &bad {
                None if good.0 == count => return None,
                None => (2 * good.0).clamp(1, count),
                Some((first_bad, _)) => (good.0 + first_bad) / 2,
            };
            match self.try_tests(0..length, 0)? {
                trial if trial.fails => bad = Some((length, trial)),
                trial => good = (length, trial),
            }
        }
        let ((test, before), (_, failing)) = (good, bad?);
        Some((test, self.remark(test, &before.output, &failing.output)?))
    }

    /// `None` where the output of the tests before it is not how the failing output starts.
    fn remark(&self, test: usize, before: &[u8], failing: &[u8]) -> Option<String> {
        let printed = tokens(before).count();
        let is_compared =
            self.verdict == Verdict::WrongAnswer && !self.grader.toolbox.tools.has(Role::Checker);
        if is_compared && !tokens(failing).take(printed).eq(tokens(before)) {
            return None;
        }
        if test > 0
            && self
                .try_tests(test..test + 1, printed)
                .is_some_and(|alone| !alone.fails)
        {
            return Some("\nit passes alone: is something left over from the test before?".into());
        }
        // With a token a test, no part of the answer can be another test's.
        let is_certain = !is_compared
            || test == 0
            || (printed == test && tokens(self.answer).count() == self.tests.count());
        let is_as_long = || self.whole_output_tokens() == Some(tokens(self.answer).count());
        Some(match is_certain || is_as_long() {
            true => String::new(),
            false => format!(", unless test {test} printed too little or too much"),
        })
    }

    fn whole_output_tokens(&self) -> Option<usize> {
        Some(tokens(&self.try_tests(0..self.tests.count(), 0)?.output).count())
    }

    /// Their part of the answer starts after `skipped` tokens. `None` where nothing can be told.
    fn try_tests(&self, tests: std::ops::Range<usize>, skipped: usize) -> Option<Trial> {
        (Instant::now() < self.deadline).then_some(())?;
        let input = Text::Memory(self.tests.input(tests.clone())?);
        let is_checked =
            self.verdict == Verdict::WrongAnswer && self.grader.toolbox.tools.has(Role::Checker);
        let graded = match is_checked {
            true => self
                .grader
                .grade(&Material::new(input, self.answer_to(tests)))
                .ok()?,
            false => self.grader.solve(&input).ok()?,
        };
        let output = graded.output.into_text().bytes().ok()?.into_owned();
        let fails = match graded.failure {
            Some(failure) => (failure.verdict == self.verdict).then_some(true)?,
            None => {
                self.verdict == Verdict::WrongAnswer
                    && !is_checked
                    && !self.agrees(&output, skipped)?
            }
        };
        Some(Trial { fails, output })
    }

    /// For a checker, which may need none, or get it from the brute.
    fn answer_to(&self, tests: std::ops::Range<usize>) -> Answer {
        let lines: Vec<&[u8]> = self.answer.split_inclusive(|&byte| byte == b'\n').collect();
        match lines.len() == self.tests.count() {
            true => Answer::Known(Text::Memory(lines[tests].concat())),
            false => Answer::Missing,
        }
    }

    /// Whether a line of the answer ends after so many tokens, as one does after each test.
    fn ends_a_line(&self, count: usize) -> bool {
        let mut seen = 0;
        for line in self.answer.split(|&byte| byte == b'\n') {
            if seen >= count {
                break;
            }
            seen += tokens(line).count();
        }
        // All on one line, it tells nothing.
        seen == count || !self.answer.trim_ascii().contains(&b'\n')
    }

    /// Whether the answer goes on with the tokens of `output`, after `skipped` of its own.
    fn agrees(&self, output: &[u8], skipped: usize) -> Option<bool> {
        (self.comparison.mode != CompareMode::UnorderedLines).then_some(())?;
        if !self.ends_a_line(skipped + tokens(output).count()) {
            return Some(false);
        }
        let expected: Vec<&[u8]> = tokens(self.answer)
            .skip(skipped)
            .take(tokens(output).count())
            .collect();
        let (expected, output) = (
            Text::Memory(expected.join(&b' ')),
            Text::Memory(output.into()),
        );
        let comparison = Comparison {
            mode: CompareMode::Tokens,
            ..self.comparison
        };
        Some(
            compare::compare(&expected, &output, Position::default(), comparison)
                .ok()?
                .is_none(),
        )
    }
}

fn tokens(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| is_space(byte))
        .filter(|token| !token.is_empty())
}
