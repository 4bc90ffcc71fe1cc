//! Turns the tests of a Polygon testset into cases: stored, or made by a generator.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::tools::Toolbox;
use super::xml::Element;
use crate::package::model::{Case, Input, Role};
use crate::package::numbers;
use crate::package::numbers::POINTS;
use crate::package::tree::{Tree, file_name};
use crate::package::unsupported::{Effect, Omissions};

pub struct Test<'a> {
    pub case: Case,
    pub group: Option<&'a str>,
    pub points: Option<f64>,
}

pub fn tests<'a>(
    tree: &Tree,
    testset: &'a Element,
    toolbox: &mut Toolbox,
    omissions: &mut Omissions,
) -> Result<Vec<Test<'a>>> {
    let inputs = Pattern::of(testset, "input-path-pattern", "tests/%02d")?;
    let answers = Pattern::of(testset, "answer-path-pattern", "tests/%02d.a")?;
    let is_interactive = toolbox.has(&Role::Interactor);
    // A statement shows a dialogue in place of an interactive problem's files.
    let examples = match is_interactive {
        true => HashMap::new(),
        false => examples(tree),
    };
    let listed = testset.all("tests/test");
    let stated = testset
        .text_of("test-count")
        .and_then(|count| count.parse::<usize>().ok());
    if stated.is_some_and(|count| count > listed.len()) {
        omissions.add(
            Effect::Lenient,
            "problem.xml",
            "it lists fewer tests than its <test-count>, and only those are taken",
        );
    }
    let width = listed.len().to_string().len().max(2);
    let mut tests = Vec::new();
    for (number, test) in (1..).zip(listed) {
        let place = inputs.place(number);
        let input = match input(tree, &place, test, toolbox, omissions) {
            Ok(input) => input,
            Err(cause) => {
                let feature = format!("a test is left out: {cause}; get the full package");
                omissions.add(Effect::Lenient, &place, &feature);
                continue;
            }
        };
        let is_sample = test.attribute("sample") == Some("true");
        let mut answer = tree.file(&answers.place(number)).map(PathBuf::from);
        if answer.is_none() && is_sample {
            answer = examples.get(&lines(tree, &place)).cloned();
        }
        if answer.is_none() && is_interactive {
            let feature = "it has no answer, which a tool may need; get the full package";
            omissions.add(Effect::Verdicts, &place, feature);
        } else if answer.is_none() && !toolbox.has(&Role::Brute) {
            let feature = "a test with no answer and no main solution to give one is left out";
            omissions.add(Effect::Lenient, &place, feature);
            continue;
        }
        let points = test.attribute("points").map(|p| numbers::parse(p, POINTS));
        let folder = if is_sample { "sample" } else { "secret" };
        tests.push(Test {
            case: Case {
                name: format!("{folder}/{number:0width$}"),
                input,
                answer,
            },
            group: test.attribute("group"),
            points: (points.transpose()).with_context(|| format!("the points of test {number}"))?,
        });
    }
    Ok(tests)
}

/// A stored input wins, since a generator may give another on this system.
fn input(
    tree: &Tree,
    place: &str,
    test: &Element,
    toolbox: &mut Toolbox,
    omissions: &mut Omissions,
) -> Result<Input, &'static str> {
    if let Some(path) = tree.file(place) {
        return Ok(Input::File(path.into()));
    }
    let command = test.attribute("cmd").ok_or("its file is missing")?;
    if test.attribute("from-file").is_some() {
        return Err("its generator writes several tests at once");
    }
    // It is no shell command: `#` and `\` mean nothing in it.
    let words = shlex::split(command).filter(|_| command.contains('"'));
    let words = words.unwrap_or_else(|| command.split_whitespace().map(Into::into).collect());
    let (program, arguments) = words.split_first().ok_or("its command is empty")?;
    let generator = toolbox.generator(program, omissions);
    Ok(Input::Generated {
        generator: generator.ok_or("its generator cannot be taken")?,
        arguments: arguments.into(),
    })
}

/// The answers that statements show, by their input: a statement may show an input of its own.
fn examples(tree: &Tree) -> HashMap<String, PathBuf> {
    let mut examples = HashMap::new();
    for place in tree
        .below("statements")
        .chain(tree.below("statement-sections"))
    {
        let is_example = file_name(place).starts_with("example.");
        if is_example && let Some(answer) = tree.file(&format!("{place}.a")) {
            examples.insert(lines(tree, place), answer.into());
        }
    }
    examples.remove("");
    examples
}

fn lines(tree: &Tree, place: &str) -> String {
    tree.skim(place).trim_end().replace('\r', "")
}

/// A path with `%d` or `%02d` for a test's number.
struct Pattern<'a> {
    before: &'a str,
    width: usize,
    after: &'a str,
}

impl<'a> Pattern<'a> {
    fn of(testset: &'a Element, key: &str, usual: &'a str) -> Result<Pattern<'a>> {
        let parse = |text: &'a str| {
            let (before, rest) = text.split_once('%').filter(|_| text.len() < 256)?;
            let (width, after) = rest.split_once('d')?;
            Some(Pattern {
                before,
                width: format!("0{width}").parse::<u8>().ok()?.into(),
                after,
            })
        };
        parse(testset.text_of(key).unwrap_or(usual))
            .with_context(|| format!("<{key}> is not a pattern; write one such as {usual}"))
    }

    fn place(&self, number: usize) -> String {
        format!("{}{number:02$}{}", self.before, self.after, self.width)
    }
}
