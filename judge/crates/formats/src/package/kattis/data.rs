//! Walks data/ into folders of cases, each case with the arguments that it inherits.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Context, Result};

use super::constants::Constants;
use super::document::Document;
use super::metadata::Kind;
use super::{comparison, document};
use crate::package::model::{Checking, ValidatorArgs};
use crate::package::tree::{Tree, extension, file_name};
use crate::package::unsupported::{Effect, Omissions, printable};

const KEYS: &str = "on_reject grading grader_flags accept_score reject_score range scoring \
    max_score score_aggregation require_pass static_validation_score static_validator_args args \
    input_validator_flags input_validator_args output_validator_flags output_validator_args \
    input_visualizer_args output_visualizer_args full_feedback hint description";

pub struct Folder {
    /// From data/, such as `secret/g1`; empty for data/ itself.
    pub name: String,
    /// Its own file of settings; empty if there is none.
    pub document: Document,
    pub has_document: bool,
    pub arguments: Arguments,
    pub cases: Vec<StoredCase>,
    /// Those that have a case somewhere.
    pub folders: Vec<Folder>,
}

pub struct StoredCase {
    pub name: String,
    pub input: PathBuf,
    pub answer: Option<PathBuf>,
    pub arguments: Arguments,
}

#[derive(Clone)]
pub struct Arguments {
    pub checking: Rc<Checking>,
    pub for_validators: Rc<ValidatorArgs>,
    has_some_for_solution: bool,
}

impl Folder {
    pub fn child(&self, name: &str) -> Option<&Folder> {
        self.folders.iter().find(|folder| folder.name == name)
    }

    /// Its own cases, and then those of its folders.
    pub fn all_cases(&self) -> Vec<&StoredCase> {
        let deeper = self.folders.iter().flat_map(Folder::all_cases);
        self.cases.iter().chain(deeper).collect()
    }

    pub fn case_names(&self) -> Vec<String> {
        let cases = self.all_cases().into_iter();
        cases.map(|case| case.name.clone()).collect()
    }
}

pub struct Walk<'a> {
    pub tree: &'a Tree,
    pub problem: &'a Document,
    pub kind: &'a Kind,
    pub constants: &'a Constants,
    pub has_output_validator: bool,
    pub omissions: &'a mut Omissions,
}

impl Walk<'_> {
    pub fn data(&mut self) -> Result<Folder> {
        let arguments = Arguments {
            checking: self.checking(Vec::new(), "problem.yaml")?,
            for_validators: Rc::new(ValidatorArgs::ForAll(Vec::new())),
            has_some_for_solution: false,
        };
        self.folder("data", &arguments)
    }

    fn folder(&mut self, place: &str, inherited: &Arguments) -> Result<Folder> {
        let mut settings = format!("{place}/test_group.yaml");
        if self.tree.file(&settings).is_none() {
            settings = format!("{place}/testdata.yaml");
        }
        let document = self.document(&settings)?;
        let mut folder = Folder {
            name: place.strip_prefix("data/").unwrap_or_default().into(),
            has_document: self.tree.file(&settings).is_some(),
            arguments: self.arguments(&document, inherited)?,
            document,
            cases: Vec::new(),
            folders: Vec::new(),
        };
        for child in self.tree.children(place) {
            let is_folder = self.tree.file(child).is_none();
            if place == "data" && !matches!(file_name(child), "sample" | "secret") {
                self.name_outsider(child, is_folder);
            } else if is_folder && extension(child) != "files" {
                let inner = self.folder(child, &folder.arguments)?;
                if !inner.cases.is_empty() || !inner.folders.is_empty() {
                    folder.folders.push(inner);
                }
            } else if let Some(base) = child.strip_suffix(".in") {
                folder.cases.extend(self.case(base, &folder.arguments)?);
            } else {
                self.name_if_orphan(child);
            }
        }
        Ok(folder)
    }

    fn name_outsider(&mut self, place: &str, is_folder: bool) {
        if is_folder || extension(place) == "in" {
            let feature = "only data/sample and data/secret hold cases, so it is left out";
            let name = file_name(place);
            let tests_tools = ["invalid", "valid", "bad", "testing_tool", "fuzz"]
                .iter()
                .any(|start| name.starts_with(start));
            let effect = if tests_tools {
                Effect::Harmless
            } else {
                Effect::Lenient
            };
            self.omissions.add(effect, place, feature);
        }
    }

    fn name_if_orphan(&mut self, place: &str) {
        let (base, extension) = place.rsplit_once('.').unwrap_or_default();
        let (effect, feature) = match extension {
            "ans" => (Effect::Lenient, "an answer without an input is left out"),
            "interaction" => (Effect::Harmless, "a dialogue to read is not a case to run"),
            _ if place
                .to_lowercase()
                .split('.')
                .skip(1)
                .any(|part| part == "in")
                && !place.ends_with("statement")
                && !place.ends_with("download") =>
            {
                (
                    Effect::Lenient,
                    "an input whose name does not end with .in is left out",
                )
            }
            _ => return,
        };
        if self.tree.file(&format!("{base}.in")).is_none() {
            self.omissions.add(effect, place, feature);
        }
    }

    fn case(&mut self, base: &str, inherited: &Arguments) -> Result<Option<StoredCase>> {
        let place = format!("{base}.in");
        let document = self.document(&format!("{base}.yaml"))?;
        let arguments = self.arguments(&document, inherited)?;
        let answer = self.tree.file(&format!("{base}.ans"));
        let needs_answer = !self.kind.is_interactive && !self.kind.is_multi_pass;
        let flaw = if arguments.has_some_for_solution {
            "a case that gives the solution `args` is left out"
        } else if self.tree.has_folder(&format!("{base}.files")) {
            "a case that gives the solution a .files folder is left out"
        } else if answer.is_none() && needs_answer {
            "an input without an .ans file is left out"
        } else {
            return Ok(self.tree.file(&place).map(|input| StoredCase {
                name: base["data/".len()..].into(),
                input: input.into(),
                answer: answer.map(Into::into),
                arguments,
            }));
        };
        self.omissions.add(Effect::Lenient, &place, flaw);
        Ok(None)
    }

    fn document(&mut self, place: &str) -> Result<Document> {
        let text = self.tree.document(place)?.unwrap_or_default();
        let text = (self.constants.fill(&text)).with_context(|| printable(place))?;
        let document = Document::parse(place, &text)?;
        document.name_unknown_keys(None, KEYS, self.omissions)?;
        Ok(document)
    }

    fn arguments(&mut self, document: &Document, inherited: &Arguments) -> Result<Arguments> {
        let mut arguments = inherited.clone();
        let key = document.spelling(&[
            "output_validator_args",
            "output_validator_flags.flags",
            "output_validator_flags",
        ]);
        if let Some(flags) = document.words(key)? {
            arguments.checking = self.checking(flags, &document.place)?;
        }
        if let Some(for_validators) = validator_args(document)? {
            arguments.for_validators = Rc::new(for_validators);
        }
        if let Some(words) = document.words("args")? {
            arguments.has_some_for_solution = !words.is_empty();
        }
        Ok(arguments)
    }

    /// A folder's flags follow those of problem.yaml, and replace those of the folder above.
    fn checking(&mut self, own_flags: Vec<String>, place: &str) -> Result<Rc<Checking>> {
        let mut flags = self.problem.words("validator_flags")?.unwrap_or_default();
        flags.extend(own_flags);
        Ok(Rc::new(match self.has_output_validator {
            true => Checking::Tool(flags),
            false => Checking::Compare(comparison::from_flags(&flags, place, self.omissions)?),
        }))
    }
}

fn validator_args(document: &Document) -> Result<Option<ValidatorArgs>> {
    let key = document.spelling(&["input_validator_args", "input_validator_flags"]);
    let Some(pairs) = document.get(key).and_then(|node| node.map()) else {
        return Ok(document.words(key)?.map(ValidatorArgs::ForAll));
    };
    let mut by_name = BTreeMap::new();
    for (name, node) in pairs {
        let words = document::words(node).map_err(|cause| document.error(key, cause))?;
        by_name.insert(name.clone(), words);
    }
    // The legacy format has the keys `name` and `flags`, for one validator.
    if let (Some(name), Some(flags)) = (by_name.get("name"), by_name.get("flags")) {
        by_name = BTreeMap::from([(name.join(" "), flags.clone())]);
    }
    Ok(Some(ValidatorArgs::ByName(by_name)))
}
