//! Reads a Polygon package, standard or full, as its problem.xml describes it.

mod cases;
mod groups;
mod tools;
mod xml;

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use groups::Grouping;
use judge_model::units::{Size, Time};
use tools::Toolbox;
use xml::Element;

use super::model::Filed::*;
use super::model::{
    Checking, Comparison, Filed, Package, Protocol, Role, Rule, Settings, Submission, Timing,
    ValidatorArgs,
};
use super::numbers;
use super::tree::{Tree, file_name};
use super::unsupported::{Effect, Omissions, printable};

const XML: &str = "problem.xml";
const MAX_PROGRAMS: usize = 1000;

pub fn read(tree: &Tree, omissions: &mut Omissions) -> Result<Package> {
    let text = tree.document(XML)?.unwrap_or_default();
    let problem = xml::parse(&text).context(XML)?;
    package(tree, &problem, omissions).context(XML)
}

fn package(tree: &Tree, problem: &Element, omissions: &mut Omissions) -> Result<Package> {
    let lacking = "it has no <judging> with a <testset>, as Polygon writes; download it again";
    let judging = problem.first("judging").context(lacking)?;
    let testset = main_testset(judging, omissions).context(lacking)?;
    let lists = [
        "files/executables/executable",
        "files/resources/file",
        "assets/validators/validator",
        "assets/validator",
    ];
    ensure!(
        (lists.iter()).all(|path| problem.all(path).len() <= MAX_PROGRAMS),
        "it lists over {MAX_PROGRAMS} programs, the limit; remove those that are not needed"
    );
    let mut settings = settings(problem, judging, testset)?;
    let mut toolbox = toolbox(tree, problem, &mut settings, omissions);
    let tests = cases::tests(tree, testset, &mut toolbox, omissions)?;

    let checker = problem.first("assets/checker").and_then(tools::source);
    let checker = tree.skim(checker.unwrap_or_default());
    let grouping = Grouping {
        testset,
        is_percent: judging.attribute("treat-points-from-checker-as-percent") == Some("true"),
        checker_asks_group: checker.contains("checker.group()") && !settings.interactive,
    };
    let groups = grouping.groups(&tests)?;
    settings.validator_args = ValidatorArgs::ForAll(grouping.arguments(None));
    let mut scores = groups.iter().filter_map(|group| group.score);
    if checker.contains("quitp") && scores.any(|s| s.rule == Rule::All && s.points > 0.0) {
        let feature = "a `complete-group` gets nothing for the checker's partial points";
        omissions.add(Effect::Scores, XML, feature);
    }
    name_other_parts(problem, judging, omissions);
    Ok(Package {
        format: "Polygon",
        short_name: problem.attribute("short-name").map(printable),
        settings,
        tools: toolbox.tools,
        cases: tests.into_iter().map(|test| test.case).collect(),
        groups,
        submissions: submissions(tree, problem),
        unsupported: Vec::new(),
    })
}

fn main_testset<'a>(judging: &'a Element, omissions: &mut Omissions) -> Option<&'a Element> {
    let mut testsets = judging.all("testset");
    testsets.sort_by_key(|testset| testset.attribute("name") != Some("tests"));
    let (main, others) = testsets.split_first()?;
    for other in others {
        let name = other.attribute("name").unwrap_or_default();
        // The pretests are among the tests.
        let effect = match name {
            "pretests" => Effect::Harmless,
            _ => Effect::Lenient,
        };
        omissions.add(effect, XML, &format!("the testset `{name}` is left out"));
    }
    Some(main)
}

fn settings(problem: &Element, judging: &Element, testset: &Element) -> Result<Settings> {
    let number = |key, bounds| {
        let number = testset
            .text_of(key)
            .map(|text| numbers::parse(text, bounds));
        number.transpose().with_context(|| format!("<{key}>"))
    };
    let file = |key, stream| {
        let name = judging.attribute(key).filter(|name| *name != stream);
        let is_odd = |c: char| c.is_control() || "/\\:".contains(c);
        ensure!(
            name.is_none_or(|name| !name.contains(is_odd) && !name.ends_with('.')),
            "`{key}` is not a plain file name; write one such as input.txt"
        );
        Ok(name.map(String::from))
    };
    let mut names = problem.all("names/name");
    names.sort_by_key(|name| name.attribute("language") != Some("english"));
    let title = names.iter().find_map(|name| name.attribute("value"));
    let milliseconds = number("time-limit", 1.0..=86_400_000.0)?;
    let bytes = number("memory-limit", 1048576.0..=1e12)?;
    Ok(Settings {
        title: title.map(printable),
        url: problem.attribute("url").map(printable),
        time_limit: milliseconds.map(|milliseconds| numbers::time(milliseconds / 1e3)),
        timing: Timing {
            multiplier: 2.0,
            resolution: Time(Duration::from_secs(1)),
        },
        memory_limit: Size(bytes.map_or(256 << 20, |bytes| bytes as u64)),
        output_limit: None,
        tool_time_limit: None,
        protocol: Protocol::Testlib,
        interactive: problem.first("assets/interactor").is_some(),
        passes: 1,
        input_file: file("input-file", "stdin")?,
        output_file: file("output-file", "stdout")?,
        checking: Checking::Compare(Comparison::default()),
        validator_args: ValidatorArgs::ForAll(Vec::new()),
    })
}

/// All tools but the generators, which the tests call for.
fn toolbox<'a>(
    tree: &'a Tree,
    problem: &'a Element,
    settings: &mut Settings,
    omissions: &mut Omissions,
) -> Toolbox<'a> {
    let mut toolbox = Toolbox::new(tree, problem);
    if let Some(checker) = problem.first("assets/checker") {
        match tools::standard_comparison(checker).filter(|_| !settings.interactive) {
            Some(comparison) => settings.checking = Checking::Compare(comparison),
            None => toolbox.add(checker, Role::Checker, omissions),
        }
    } else if !settings.interactive {
        let feature = "it names no checker, so tokens are compared";
        omissions.add(Effect::Verdicts, XML, feature);
    }
    if let Some(interactor) = problem.first("assets/interactor") {
        toolbox.add(interactor, Role::Interactor, omissions);
    }
    if !toolbox.tools.is_empty() {
        settings.checking = Checking::Tool(Vec::new());
    }
    toolbox.add_validators(omissions);
    let mut solutions = problem.all("assets/solutions/solution").into_iter();
    if let Some(main) = solutions.find(|solution| solution.attribute("tag") == Some("main")) {
        toolbox.add(main, Role::Brute, omissions);
    }
    toolbox
}

fn name_other_parts(problem: &Element, judging: &Element, omissions: &mut Omissions) {
    let has_tag = |tag: &&Element| tag.attribute("value") == Some("run-twice");
    let runs = judging.attribute("run-count");
    if runs.is_some_and(|runs| runs != "1") || problem.all("tags/tag").iter().any(has_tag) {
        let feature = "it runs a solution twice on a test, and here it is run once";
        omissions.add(Effect::Verdicts, XML, feature);
    }
    if problem.first("assets/scorer").is_some() {
        let feature = "its scorer is left out, and the groups' points are added up";
        omissions.add(Effect::Scores, XML, feature);
    }
    for resource in problem.all("files/resources/file") {
        let users = resource.all("assets/asset");
        if (users.iter()).any(|user| user.attribute("name") == Some("solution")) {
            let feature = "files to be built with each solution are left out";
            let place = resource.attribute("path").unwrap_or(XML);
            omissions.add(Effect::Verdicts, place, feature);
        }
    }
}

fn submissions(tree: &Tree, problem: &Element) -> Vec<Submission> {
    let submission = |solution: &Element| {
        let (tag, place) = (solution.attribute("tag")?, tools::source(solution)?);
        let expected = verdicts(tag);
        Some(Submission {
            name: format!("{tag}/{}", file_name(place)),
            files: vec![tree.file(place)?.into()],
            sets_time_limit: expected == [Accepted],
            expected,
        })
    };
    let solutions = problem.all("assets/solutions/solution").into_iter();
    solutions.filter_map(submission).collect()
}

/// A tag may join several, as `time-limit-exceeded-or-accepted` does.
fn verdicts(tag: &str) -> Vec<Filed> {
    let verdicts = tag.split("-or-").flat_map(|word| match word {
        "main" | "accepted" => &[Accepted][..],
        "wrong-answer" | "presentation-error" => &[WrongAnswer],
        "time-limit-exceeded" => &[TimeLimit],
        "memory-limit-exceeded" => &[MemoryLimit],
        "rejected" => Filed::REJECTED,
        _ => &[],
    });
    verdicts.copied().collect()
}
