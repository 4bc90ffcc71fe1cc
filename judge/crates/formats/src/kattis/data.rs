//! Reads data/ into a tree of folders and cases, each with the arguments that it inherits.

use std::rc::Rc;

use anyhow::{Context, Result};
use judge_model::case::{Case, Content};
use judge_model::config::ValidatorArgs;

use super::arguments::{self, Arguments, OutputCheck};
use super::document::Document;
use super::{PROBLEM_YAML, Problem};
use crate::package::tree::{Tree, extension, file_name};
use crate::package::{Effect, printable};

const KEYS: &str = "on_reject grading grader_flags accept_score reject_score range scoring \
    max_score score_aggregation require_pass static_validation_score static_validator_args args \
    input_validator_flags input_validator_args output_validator_flags output_validator_args \
    input_visualizer_args output_visualizer_args full_feedback hint description";

pub struct Folder {
    /// Its path from data/, such as `secret/g1`. It is empty for data/ itself.
    pub name: String,
    /// Its own file of settings, which is empty if the file is missing.
    pub document: Document,
    pub arguments: Arguments,
    pub cases: Vec<(Case, Arguments)>,
    /// The subfolders that have a case at any depth.
    pub folders: Vec<Folder>,
}

impl Folder {
    pub fn child(&self, name: &str) -> Option<&Folder> {
        self.folders.iter().find(|folder| folder.name == name)
    }

    /// This folder and all those below it, each before its subfolders.
    pub fn all_folders(&self) -> Vec<&Folder> {
        let below = self.folders.iter().flat_map(Folder::all_folders);
        std::iter::once(self).chain(below).collect()
    }

    /// Its own cases, and then those of its subfolders.
    pub fn all_cases(&self) -> impl Iterator<Item = &(Case, Arguments)> {
        self.all_folders().into_iter().flat_map(|it| &it.cases)
    }

    pub fn case_names(&self) -> Vec<String> {
        self.all_cases().map(|it| it.0.name.clone()).collect()
    }
}

/// What a folder passes on to its cases and subfolders.
#[derive(Clone)]
struct Inherited {
    arguments: Arguments,
    has_solution_args: bool,
}

struct Walk<'a> {
    problem: &'a Problem<'a>,
    has_output_validator: bool,
}

pub fn read(problem: &Problem, has_output_validator: bool) -> Result<Folder> {
    let walk = Walk {
        problem,
        has_output_validator,
    };
    let inherited = Inherited {
        arguments: Arguments {
            output: walk.output_check(Vec::new(), PROBLEM_YAML)?,
            input: Rc::new(ValidatorArgs::NONE),
        },
        has_solution_args: false,
    };
    walk.folder("data", inherited)
}

impl Walk<'_> {
    fn folder(&self, path: &str, mut inherited: Inherited) -> Result<Folder> {
        let tree = self.problem.tree;
        let mut settings = format!("{path}/test_group.yaml");
        if tree.file(&settings).is_none() {
            settings = format!("{path}/testdata.yaml");
        }
        let mut folder = Folder {
            name: path.strip_prefix("data/").unwrap_or_default().into(),
            document: self.apply_settings(&settings, &mut inherited)?,
            arguments: inherited.arguments.clone(),
            cases: Vec::new(),
            folders: Vec::new(),
        };
        for child in tree.children(path) {
            if path == "data" && !matches!(file_name(child), "sample" | "secret") {
                report_outside_groups(tree, child);
            } else if tree.file(child).is_none() && extension(child) != "files" {
                let inner = self.folder(child, inherited.clone())?;
                if !inner.cases.is_empty() || !inner.folders.is_empty() {
                    folder.folders.push(inner);
                }
            } else if let Some(base) = child.strip_suffix(".in") {
                folder.cases.extend(self.case(base, inherited.clone())?);
            } else {
                report_without_input(tree, child);
            }
        }
        Ok(folder)
    }

    /// Reads the case whose files are `base` plus an extension, or reports why it is left out.
    fn case(&self, base: &str, mut inherited: Inherited) -> Result<Option<(Case, Arguments)>> {
        let Problem { tree, kind, .. } = self.problem;
        self.apply_settings(&format!("{base}.yaml"), &mut inherited)?;
        let file = |end: &str| Some(Content::File(tree.file(&format!("{base}.{end}"))?.into()));
        let answer = file("ans");
        let message = if inherited.has_solution_args {
            "a case that gives the solution `args` is left out"
        } else if tree.has_folder(&format!("{base}.files")) {
            "a case that gives the solution a .files folder is left out"
        } else if answer.is_none() && !kind.is_interactive && !kind.is_multi_pass {
            "an input without an .ans file is left out"
        } else {
            let case = file("in").map(|input| Case::new(&base["data/".len()..], input, answer));
            return Ok(case.map(|case| (case, inherited.arguments)));
        };
        tree.omit(Effect::WrongMayPass, &format!("{base}.in"), message);
        Ok(None)
    }

    /// Reads a folder's or a case's file of settings, whose arguments replace the inherited ones.
    fn apply_settings(&self, path: &str, inherited: &mut Inherited) -> Result<Document> {
        let text = self.problem.tree.read(path)?.unwrap_or_default();
        let text = self.problem.constants.fill(&text);
        let document = Document::parse(path, &text.with_context(|| printable(path))?)?;
        document.report_unknown_keys(self.problem.tree, document.pairs(), KEYS);
        let key = document.spelling(&[
            "output_validator_args",
            "output_validator_flags.flags",
            "output_validator_flags",
        ]);
        if let Some(flags) = document.words(key)? {
            inherited.arguments.output = self.output_check(flags, path)?;
        }
        if let Some(arguments) = arguments::for_input_validators(&document)? {
            inherited.arguments.input = Rc::new(arguments);
        }
        if let Some(words) = document.words("args")? {
            inherited.has_solution_args = !words.is_empty();
        }
        Ok(document)
    }

    /// The flags of the file at `path` come after those of problem.yaml.
    fn output_check(&self, own_flags: Vec<String>, path: &str) -> Result<Rc<OutputCheck>> {
        let Problem { tree, yaml, .. } = self.problem;
        let mut flags = yaml.words("validator_flags")?.unwrap_or_default();
        flags.extend(own_flags);
        Ok(Rc::new(match self.has_output_validator {
            true => OutputCheck::Custom(flags),
            false => OutputCheck::Default(arguments::comparison(tree, &flags, path)?),
        }))
    }
}

/// Reports a folder or an input that is in data/, but outside `sample` and `secret`.
fn report_outside_groups(tree: &Tree, path: &str) {
    if tree.file(path).is_none() || extension(path) == "in" {
        let tool_tests = ["invalid", "valid", "bad", "testing_tool", "fuzz"];
        let effect = match tool_tests.iter().any(|it| file_name(path).starts_with(it)) {
            true => Effect::Harmless,
            false => Effect::WrongMayPass,
        };
        let message = "only data/sample and data/secret hold cases, so it is left out";
        tree.omit(effect, path, message);
    }
}

/// Reports a file that looks like part of a case, if there is no `.in` file to go with it.
fn report_without_input(tree: &Tree, path: &str) {
    let (base, extension) = path.rsplit_once('.').unwrap_or_default();
    let mut extensions = path.split('.').skip(1);
    let looks_like_input = extensions.any(|part| part.eq_ignore_ascii_case("in"))
        && !path.ends_with("statement")
        && !path.ends_with("download");
    let misnamed = "an input whose name does not end with .in is left out";
    let (effect, message) = match extension {
        "ans" => (
            Effect::WrongMayPass,
            "an answer without an input is left out",
        ),
        "interaction" => (
            Effect::Harmless,
            "a sample dialogue cannot be run as a case",
        ),
        _ if looks_like_input => (Effect::WrongMayPass, misnamed),
        _ => return,
    };
    if tree.file(&format!("{base}.in")).is_none() {
        tree.omit(effect, path, message);
    }
}
