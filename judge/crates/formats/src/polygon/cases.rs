//! Turns the tests of a testset into cases, whose inputs are stored or generated.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result};
use judge_model::case::{Case, Content, GeneratorCall};
use judge_model::role::Role;

use super::PROBLEM_XML;
use super::tools::Tools;
use super::xml::Element;
use crate::package::tree::{Tree, file_name};
use crate::package::{Effect, numbers};

/// The files that a statement shows have names such as `example.01` and `example.01.a`.
pub const EXAMPLE_PREFIX: &str = "example.";

pub struct Test<'a> {
    pub case: Case,
    pub group: Option<&'a str>,
    pub points: f64,
}

pub fn read<'a>(tree: &Tree, testset: Element<'a>, tools: &mut Tools) -> Result<Vec<Test<'a>>> {
    let input_path = path_pattern(testset, "input-path-pattern", "tests/%02d")?;
    let answer_path = path_pattern(testset, "answer-path-pattern", "tests/%02d.a")?;
    let is_interactive = tools.has(Role::Interactor, None);
    // The statement of an interactive problem shows dialogues, which are not answers.
    let examples = (!is_interactive).then(|| example_answers(tree));
    let listed = testset.all("tests/test");
    let count = testset.text_of("test-count").and_then(|it| it.parse().ok());
    if count > Some(listed.len()) {
        let message = "it lists fewer tests than its <test-count>, and only those are taken";
        tree.omit(Effect::WrongMayPass, PROBLEM_XML, message);
    }
    let width = listed.len().to_string().len().max(2);
    let mut tests = Vec::new();
    for (number, test) in (1..).zip(listed) {
        let path = input_path(number);
        // A stored input wins, since the generator may give a different one on this system.
        let input = match tree.file(&path) {
            Some(file) => Ok(Content::File(file.into())),
            None => generator_call(test, tools).map(|call| Content::Text(call.to_string().into())),
        };
        let Ok(input) = input.inspect_err(|cause| {
            let message = format!("a test is left out: {cause}; get the full package");
            tree.omit(Effect::WrongMayPass, &path, &message);
        }) else {
            continue;
        };
        let is_sample = test.has("sample", "true");
        let answer = tree.file(&answer_path(number)).or_else(|| {
            let examples = examples.as_ref().filter(|_| is_sample)?;
            examples.get(&normalized_text(tree, &path)).copied()
        });
        if answer.is_none() && is_interactive {
            let message = "it has no answer, which a tool may need; get the full package";
            tree.omit(Effect::VerdictsUnreliable, &path, message);
        } else if answer.is_none() && !tools.has(Role::Brute, None) {
            let message = "a test with no answer and no main solution to give one is left out";
            tree.omit(Effect::WrongMayPass, &path, message);
            continue;
        }
        let folder = if is_sample { "sample" } else { "secret" };
        let answer = answer.map(|file| Content::File(file.into()));
        let mut case = Case::new(format!("{folder}/{number:0width$}"), input, answer);
        case.is_generated = case.path().is_none();
        let group = test.attribute("group");
        let points = numbers::parse(test.attribute("points").unwrap_or("0"), numbers::POINTS)
            .with_context(|| format!("the points of test {number}"))?;
        tests.push(Test {
            case,
            group,
            points,
        });
    }
    Ok(tests)
}

/// The call that generates a test's input. An error says why there is none.
fn generator_call(test: Element, tools: &mut Tools) -> Result<GeneratorCall, &'static str> {
    let command = test.attribute("cmd").ok_or("its file is missing")?;
    if test.attribute("from-file").is_some() {
        return Err("its generator writes several tests at once");
    }
    // This is not a shell command: only double quotes are special in it, and `#` and `\` are not.
    let words = shlex::split(command).filter(|_| command.contains('"'));
    let words = words.unwrap_or_else(|| command.split_whitespace().map(Into::into).collect());
    let (program, arguments) = words.split_first().ok_or("its command is empty")?;
    let name = tools.generator(program);
    Ok(GeneratorCall {
        generator: Some(name.ok_or("its generator cannot be used")?.into()),
        arguments: arguments.into(),
    })
}

/// The answers that the statements show, by the text of their input. The number in an example's name
/// is no guide, since a statement may show another input than the test's.
fn example_answers(tree: &Tree) -> HashMap<String, &Path> {
    let mut examples = HashMap::new();
    let folders = ["statements", "statement-sections"].into_iter();
    for path in folders.flat_map(|folder| tree.below(folder)) {
        let is_example = file_name(path).starts_with(EXAMPLE_PREFIX);
        if is_example && let Some(answer) = tree.file(&format!("{path}.a")) {
            examples.insert(normalized_text(tree, path), answer);
        }
    }
    examples.remove("");
    examples
}

fn normalized_text(tree: &Tree, path: &str) -> String {
    tree.read_lossy(path).trim_end().replace('\r', "")
}

/// Reads a path with `%d` or `%02d` in it, and returns the function that fills in a test's number.
fn path_pattern<'a>(
    testset: Element<'a>,
    key: &'a str,
    default: &'a str,
) -> Result<impl Fn(usize) -> String> {
    let text = testset.text_of(key).unwrap_or(default);
    let parse = || {
        let (before, rest) = text.split_once('%').filter(|_| text.len() < 256)?;
        let (width, after) = rest.split_once('d')?;
        let width = usize::from(format!("0{width}").parse::<u8>().ok()?);
        Some(move |number: usize| format!("{before}{number:0width$}{after}"))
    };
    parse().with_context(|| format!("<{key}> is not a pattern; write one such as {default}"))
}
