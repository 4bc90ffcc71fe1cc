//! A case's input and answer, read from its files or made on demand.

use anyhow::{Context, Result, ensure};

use super::Toolbox;
use crate::cache::{self, Shelf};
use crate::paths::show;
use crate::problem::Role;
use crate::problem::cases::Case;
use crate::problem::recipe::Generation;
use crate::text::Text;

/// What a solution is graded on.
pub struct Material {
    pub input: Text,
    pub answer: Answer,
}

pub enum Answer {
    Known(Text),
    /// A checker or an interactor must do without it, or else the brute must give it.
    Missing,
    /// None is wanted: where no tool can judge the output without one, only a crash or a limit fails.
    Waived,
}

impl Answer {
    pub fn text(&self) -> Option<&Text> {
        match self {
            Answer::Known(text) => Some(text),
            Answer::Missing | Answer::Waived => None,
        }
    }
}

impl Toolbox<'_> {
    pub fn load(&self, case: &Case) -> Result<Material> {
        let spare = &self.session.runner.spare;
        let mut input = case.read_input(spare)?;
        let mut answer = case.read_answer(spare)?;
        if case.is_generated() {
            let generation = Generation::parse(&input).with_context(|| show(case.path()))?;
            input = self.generate(&generation)?;
            if answer.is_none() && self.answering_brute()?.is_some() {
                answer = Some(self.cached_brute_answer(&input)?);
            }
        }
        ensure!(
            answer.is_some() || self.tools.gives_verdict(),
            "no answer: {} is missing; write it, or remove the case",
            show(&case.path().with_extension("out"))
        );
        Ok(Material {
            input,
            answer: answer.map_or(Answer::Missing, Answer::Known),
        })
    }

    fn generate(&self, generation: &Generation) -> Result<Text> {
        let generator = match &generation.generator {
            None => self.require(Role::Generator, "a .gen case")?,
            Some(name) => self.named(Role::Generator, name)?.with_context(|| {
                let folder = show(&self.problem.tool_folder.join("generators"));
                format!("there is no generator `{name}` in {folder}; add it, or mend the .gen file")
            })?,
        };
        let recipe = format!("{} {:?}", generator.digest, generation.arguments);
        let key = cache::digest(&[b"input", recipe.as_bytes()]);
        self.session.cache.text(Shelf::Generated, key, || {
            let mut task = self.task_of(generator);
            task.last_arguments = &generation.arguments;
            self.output_of(
                Role::Generator,
                generator,
                self.run_tool(&task, Text::empty())?,
            )
        })
    }
}
