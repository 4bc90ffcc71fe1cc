//! Finds the first test that fails, in an input that holds many.
//!
//! Nothing in an output says where one test's part ends. So this is a binary search over prefixes of
//! the tests, for the point at which one more test turns a right output into a wrong one.

use std::ops::Range;
use std::time::{Duration, Instant};

use judge_model::config::{CompareMode, Comparison};
use judge_model::role::Role;
use judge_model::text::{Position, Text, is_space};
use judge_model::verdict::Verdict;
use judge_spec::{Spec, Tests};

use crate::compare;
use crate::grade::Grader;
use crate::report::{CaseReport, Diagnosis};
use crate::test_data::{Answer, TestData};

const TIME_BUDGET: Duration = Duration::from_secs(5);
/// The largest input or answer that is searched.
const LARGEST: u64 = 64 << 20;
/// How many bytes of the failing test are shown.
const SHOWN: usize = 1000;

pub fn find(
    grader: &Grader,
    spec: &Spec,
    data: &TestData,
    report: &CaseReport,
) -> Option<Diagnosis> {
    let answer = data.answer.text().unwrap_or(Text::empty());
    let is_searchable = matches!(report.verdict, Verdict::WrongAnswer | Verdict::RuntimeError)
        && !report.evidence.as_ref()?.is_from_checked_build
        && !grader.toolbox.files.has(Role::Interactor)
        && data.input.len().max(answer.len()) <= LARGEST;
    if !is_searchable {
        return None;
    }
    let (input, answer) = (data.input.bytes().ok()?, answer.bytes().ok()?);
    let tests = spec.split_tests(&input).filter(|tests| tests.count() > 1)?;
    let search = Search {
        grader,
        tests: &tests,
        answer: &answer,
        comparison: data.rules(&grader.toolbox.problem.settings).comparison,
        verdict: report.verdict,
        deadline: Instant::now() + TIME_BUDGET,
    };
    let (test, remark) = search.run()?;
    let (number, count, line) = (test + 1, tests.count(), tests.first_line(test));
    let mut diagnosis = Diagnosis::new(format!(
        "the first to fail is test {number} of {count}, from line {line} of the input{remark}"
    ));
    diagnosis.input = Some(tests.text(test).iter().take(SHOWN).copied().collect());
    Some(diagnosis)
}

struct Search<'a> {
    grader: &'a Grader<'a>,
    tests: &'a Tests<'a>,
    answer: &'a [u8],
    comparison: Comparison,
    verdict: Verdict,
    deadline: Instant,
}

/// The result of running the solution on some of the tests.
#[derive(Default)]
struct Trial {
    fails: bool,
    output: Vec<u8>,
}

impl Search<'_> {
    /// Returns the failing test's index, and a remark on what else is known about it.
    fn run(&self) -> Option<(usize, String)> {
        let count = self.tests.count();
        // The longest prefix that is known to pass, and the shortest that is known to fail.
        let (mut good, mut bad) = ((0, Trial::default()), None::<(usize, Trial)>);
        loop {
            let length = match &bad {
                None if good.0 == count => return None,
                // Most failures come early, so the step starts small.
                None => (2 * good.0).clamp(1, count),
                Some((length, _)) if length - good.0 > 1 => (good.0 + length) / 2,
                Some((_, failing)) => {
                    return Some((
                        good.0,
                        self.remark(good.0, &good.1.output, &failing.output)?,
                    ));
                }
            };
            match self.try_tests(0..length, 0)? {
                trial if trial.fails => bad = Some((length, trial)),
                trial => good = (length, trial),
            }
        }
    }

    /// Returns `None` if the failing output does not start with the output of the tests before it,
    /// since the search then proves nothing.
    fn remark(&self, test: usize, before: &[u8], failing: &[u8]) -> Option<String> {
        let printed = tokens(before).count();
        let is_compared =
            self.verdict == Verdict::WrongAnswer && !self.grader.toolbox.files.has(Role::Checker);
        if is_compared && !tokens(failing).take(printed).eq(tokens(before)) {
            return None;
        }
        let alone = (test > 0).then(|| self.try_tests(test..test + 1, printed));
        if alone.flatten().is_some_and(|alone| !alone.fails) {
            return Some("\nit passes alone: is something left over from the test before?".into());
        }
        // With one token for each test, no part of the answer can belong to another test.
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

    /// Runs these tests, whose part of the answer starts after `skipped` tokens. Returns `None` if the
    /// run is inconclusive.
    fn try_tests(&self, tests: Range<usize>, skipped: usize) -> Option<Trial> {
        (Instant::now() < self.deadline).then_some(())?;
        let input = Text::Memory(self.tests.input(tests.clone())?);
        let is_wrong_answer = self.verdict == Verdict::WrongAnswer;
        let uses_checker = is_wrong_answer && self.grader.toolbox.files.has(Role::Checker);
        let graded = match uses_checker {
            true => self
                .grader
                .grade(&TestData::new(input, self.answer_to(tests))),
            false => self.grader.solve(&input),
        };
        let graded = graded.ok()?;
        let output = graded.output.text().bytes().ok()?.into_owned();
        let fails = match graded.failure {
            Some(failure) => (failure.verdict == self.verdict).then_some(true)?,
            None => is_wrong_answer && !uses_checker && !self.agrees(&output, skipped)?,
        };
        Some(Trial { fails, output })
    }

    /// The answer for a checker, which is known only if it has one line for each test. Otherwise the
    /// checker may do without, or get one from the brute.
    fn answer_to(&self, tests: Range<usize>) -> Answer {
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
        // An answer that is all on one line says nothing about where tests end.
        seen == count || !self.answer.trim_ascii().contains(&b'\n')
    }

    /// Whether the answer continues with the tokens of `output`, after `skipped` of its own.
    fn agrees(&self, output: &[u8], skipped: usize) -> Option<bool> {
        (self.comparison.mode != CompareMode::UnorderedLines).then_some(())?;
        let count = tokens(output).count();
        if !self.ends_a_line(skipped + count) {
            return Some(false);
        }
        let expected = Vec::from_iter(tokens(self.answer).skip(skipped).take(count));
        let [expected, output] = [expected.join(&b' '), output.into()].map(Text::Memory);
        let comparison = Comparison {
            mode: CompareMode::Tokens,
            ..self.comparison
        };
        let difference = compare::compare(&expected, &output, Position::default(), comparison);
        Some(difference.ok()?.is_none())
    }
}

fn tokens(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| is_space(byte))
        .filter(|token| !token.is_empty())
}
