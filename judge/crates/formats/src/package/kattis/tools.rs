//! Finds a Kattis package's output validator and input validators.

use std::collections::HashSet;
use std::path::Path;

use super::constants::Constants;
use super::metadata::Kind;
use crate::package::model::{Role, Tool};
use crate::package::program::{Program, is_header, language};
use crate::package::tree::{Tree, extension, file_name, stem};
use crate::package::unsupported::{Effect, Omissions};

pub const OUTPUT_FOLDERS: [&str; 2] = ["output_validator", "output_validators"];
pub const INPUT_FOLDERS: [&str; 2] = ["input_validators", "input_format_validators"];

pub struct Search<'a> {
    pub tree: &'a Tree,
    pub constants: &'a Constants,
    pub omissions: &'a mut Omissions,
}

impl<'a> Search<'a> {
    pub fn output_validator(&mut self, kind: &Kind) -> Option<Tool> {
        let programs = self.output_programs();
        let Some(((place, program), others)) = programs.split_first() else {
            if kind.is_custom == Some(true) {
                let feature = "it asks for an output validator, and the package has none";
                (self.omissions).add(Effect::Verdicts, "problem.yaml", feature);
            }
            return None;
        };
        if kind.is_custom == Some(false) {
            let feature = "it is not used, since problem.yaml says `validation: default`";
            self.omissions.add(Effect::Harmless, place, feature);
            return None;
        }
        for (other, _) in others {
            let feature = "only the first output validator is used";
            self.omissions.add(Effect::Lenient, other, feature);
        }
        if let Some(obstacle) = self.obstacle(place, program) {
            let feature = format!("the output validator is built as it stands, but {obstacle}");
            self.omissions.add(Effect::Verdicts, place, &feature);
        }
        let role = match kind.is_interactive {
            true => Role::Interactor,
            false => Role::Checker,
        };
        let tool = program.tool(self.tree, role).inspect_err(|cause| {
            let feature = format!("the output validator is left out: {cause}");
            self.omissions.add(Effect::Verdicts, place, &feature);
        });
        tool.ok()
    }

    fn output_programs(&self) -> Vec<(&'a str, Program<'a>)> {
        let [single, several] = OUTPUT_FOLDERS;
        match self.tree.children(single)[..] {
            [] => self.programs_in(several),
            [only] if self.tree.has_folder(only) => self.programs_in(single),
            _ => vec![(single, self.program(single))],
        }
    }

    pub fn input_validators(&mut self) -> Vec<Tool> {
        let (mut tools, mut names) = (Vec::new(), HashSet::new());
        let programs = INPUT_FOLDERS.map(|folder| self.programs_in(folder));
        for (place, program) in programs.into_iter().flatten() {
            let mut name = match self.tree.has_folder(place) {
                true => file_name(place).to_string(),
                false => stem(place).to_string(),
            };
            // To a file system that ignores case, too, each needs a name of its own.
            while names.contains(&name.to_lowercase()) {
                name.push('_');
            }
            let is_grammar = |place: &&str| matches!(extension(place), "ctd" | "viva");
            let tool = match self.obstacle(place, &program) {
                _ if program.files.iter().all(is_grammar) => Err("it is in Checktestdata or VIVA"),
                Some(obstacle) => Err(obstacle),
                None => program.tool(self.tree, Role::Validator(name.clone())),
            };
            match tool {
                Ok(tool) => {
                    names.insert(name.to_lowercase());
                    tools.push(tool);
                }
                Err(cause) => {
                    let feature = format!("an input validator is left out: {cause}");
                    self.omissions.add(Effect::Harmless, place, &feature);
                }
            }
        }
        tools
    }

    /// Each file or folder in `folder` is a program, but for headers, notes and makefiles.
    fn programs_in(&self, folder: &'a str) -> Vec<(&'a str, Program<'a>)> {
        let children = self.tree.children(folder).into_iter();
        let (headers, mut places): (Vec<_>, Vec<_>) = children.partition(|place| is_header(place));
        places.retain(|place| {
            !matches!(extension(place), "md" | "txt")
                && !["README", "Makefile", "LICENSE"].contains(&stem(place))
        });
        let mut programs = Vec::new();
        for place in places {
            let mut program = self.program(place);
            if takes_headers(place) {
                program.files.extend(&headers);
            }
            programs.push((place, program));
        }
        programs
    }

    fn program(&self, place: &'a str) -> Program<'a> {
        Program {
            folder: place,
            files: self.tree.files_at(place),
            entry: None,
        }
    }

    /// Why the program may not work once it is copied and built in the ordinary way.
    fn obstacle(&self, place: &str, program: &Program) -> Option<&'static str> {
        let uses_constants = |file: &&str| self.constants.are_used_in(&self.tree.skim(file));
        let inside = format!("{place}/");
        let is_needed = |stray: &String| {
            let is_beside = Path::new(stray).parent() == Path::new(place).parent();
            stray.starts_with(&inside) || (is_beside && is_header(stray) && takes_headers(place))
        };
        if self.tree.file(&format!("{place}/run")).is_some() {
            Some("it has a `run` script, which is not used")
        } else if !only_compiles(&self.tree.skim(&format!("{place}/build"))) {
            Some("it has a `build` script that does more than compile, which is not used")
        } else if self.tree.strays.iter().any(is_needed) {
            Some("one of its files is a link that leaves the package")
        } else if program.files.iter().any(uses_constants) {
            Some("the `constants` in its source are not filled in")
        } else {
            None
        }
    }
}

pub fn writes_scores(tree: &Tree) -> bool {
    let mut files = OUTPUT_FOLDERS
        .iter()
        .flat_map(|folder| tree.files_at(folder));
    // A shared header, such as validate.h, names the file whether or not it is used.
    files.any(|file| !is_header(file) && tree.skim(file).contains("score.txt"))
}

fn takes_headers(place: &str) -> bool {
    matches!(language(place), Some("c" | "cpp"))
}

/// Whether our own build does all that this script would.
fn only_compiles(script: &str) -> bool {
    let compilers = ["cc", "c++", "gcc", "g++", "clang", "clang++", "rustc"];
    script.lines().all(|line| {
        let command = line.split_whitespace().next().unwrap_or("#");
        let is_plain = !line.contains([';', '&', '|', '>', '`']) && !line.contains(" -D");
        let is_known = compilers.contains(&command) || matches!(command, "set" | "chmod" | "exit");
        command.starts_with('#') || (is_known && is_plain)
    })
}
