//! Finds a Polygon package's programs, each with the resource files that it uses.

use std::collections::{HashMap, HashSet};

use super::xml::Element;
use crate::package::model::{Comparison, Role, Tool};
use crate::package::program::{Program, is_header, language};
use crate::package::tree::{Tree, file_name, stem};
use crate::package::unsupported::{Effect, Omissions};

pub struct Toolbox<'a> {
    tree: &'a Tree,
    problem: &'a Element,
    resources: Vec<&'a str>,
    generators: HashMap<String, Option<String>>,
    targets: HashSet<String>,
    pub tools: Vec<Tool>,
}

/// Where the source of a checker, solution or other program is.
pub fn source(program: &Element) -> Option<&str> {
    program.first("source")?.attribute("path")
}

/// The comparison that accepts what a standard checker does. It needs no C++ compiler, and shows
/// a diff.
pub fn standard_comparison(checker: &Element) -> Option<Comparison> {
    let ignore_case = match checker.attribute("name")? {
        "std::wcmp.cpp" | "std::ncmp.cpp" | "std::hcmp.cpp" => false,
        "std::yesno.cpp" | "std::nyesno.cpp" => true,
        _ => return None,
    };
    Some(Comparison {
        ignore_case,
        ..Comparison::default()
    })
}

impl<'a> Toolbox<'a> {
    pub fn new(tree: &'a Tree, problem: &'a Element) -> Toolbox<'a> {
        let files = problem.all("files/resources/file").into_iter();
        let mut resources: Vec<_> = files.filter_map(|file| file.attribute("path")).collect();
        resources.retain(|place| tree.file(place).is_some());
        resources.sort_unstable();
        resources.dedup();
        Toolbox {
            tree,
            problem,
            resources,
            generators: HashMap::new(),
            targets: HashSet::new(),
            tools: Vec::new(),
        }
    }

    pub fn has(&self, role: &Role) -> bool {
        self.tools.iter().any(|tool| tool.role == *role)
    }

    /// Takes the program, or says why not.
    pub fn add(&mut self, program: &Element, role: Role, omissions: &mut Omissions) {
        let (effect, what) = match role {
            Role::Checker => (Effect::Verdicts, "the checker"),
            Role::Interactor => (Effect::Verdicts, "the interactor"),
            Role::Validator(_) => (Effect::Harmless, "a validator"),
            Role::Generator(_) => (Effect::Harmless, "a generator"),
            Role::Brute => (Effect::Harmless, "the main solution"),
        };
        match self.tool(program, role) {
            Ok(mut tool) => {
                // Generators lie side by side, and share their headers.
                tool.files
                    .retain(|(_, target)| self.targets.insert(target.clone()));
                self.tools.push(tool);
            }
            Err(cause) => {
                let place = source(program).unwrap_or("problem.xml");
                omissions.add(effect, place, &format!("{what} is left out: {cause}"));
            }
        }
    }

    pub fn add_validators(&mut self, omissions: &mut Omissions) {
        // Early packages have one validator, without a list around it.
        let paths = ["assets/validators/validator", "assets/validator"];
        for validator in paths.iter().flat_map(|path| self.problem.all(path)) {
            let role = Role::Validator(stem(source(validator).unwrap_or_default()).into());
            if !self.has(&role) {
                self.add(validator, role, omissions);
            }
        }
    }

    /// The name of the generator that a command starts with, if it can be taken.
    pub fn generator(&mut self, word: &str, omissions: &mut Omissions) -> Option<String> {
        if !self.generators.contains_key(word) {
            let name = self.add_generator(word, omissions);
            self.generators.insert(word.into(), name);
        }
        self.generators[word].clone()
    }

    fn add_generator(&mut self, word: &str, omissions: &mut Omissions) -> Option<String> {
        let executables = self.problem.all("files/executables/executable");
        let (program, name) = executables.into_iter().find_map(|program| {
            let place = source(program)?;
            (word == stem(place) || word == file_name(place)).then_some((program, stem(place)))
        })?;
        let role = Role::Generator(name.into());
        if !self.has(&role) {
            self.add(program, role.clone(), omissions);
        }
        self.has(&role).then(|| name.into())
    }

    fn tool(&self, program: &Element, role: Role) -> Result<Tool, &'static str> {
        let place = source(program).filter(|place| self.tree.file(place).is_some());
        let place = place.ok_or("its source is not in the package")?;
        let text = self.tree.skim(place);
        let compiler = program.first("source").and_then(|s| s.attribute("type"));
        if matches!(compiler, Some("python.2" | "python.pypy2")) {
            return Err("it needs Python 2");
        } else if text.contains("ru.ifmo.testlib") {
            return Err("it needs testlib for Java");
        }
        let mut files = self.resources.clone();
        files.retain(|resource| match language(place) {
            Some("c" | "cpp") => is_header(resource),
            own => language(resource) == own && *resource != place,
        });
        // One resource may include another, so a program that names any gets them all.
        if !files.iter().any(|resource| text.contains(stem(resource))) {
            files.clear();
        }
        files.insert(0, place);
        let program = Program {
            folder: "files",
            files,
            entry: Some(place),
        };
        program.tool(self.tree, role)
    }
}
