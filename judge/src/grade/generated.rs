//! `.gen` cases: inputs, and answers too large to store, made on demand and cached.

use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::Toolbox;
use crate::build;
use crate::text::Text;
use crate::workspace::cases::Case;
use crate::workspace::{Role, files};

const MAX_ARGUMENT_BYTES: u64 = 64 << 10;

impl Toolbox<'_> {
    /// A case's input and answer. Only a tool's verdict can do without an answer.
    pub fn load(&self, case: &Case) -> Result<(Text, Option<Text>)> {
        let (workspace, spare) = (self.session.workspace, &self.session.runner.spare);
        let mut input = case.read_input(workspace, spare)?;
        let mut answer = case.read_answer(workspace, spare)?;
        if case.is_generated() {
            let arguments = arguments(&input).with_context(|| workspace.show(case.path()))?;
            let generator = self.require(Role::Generator, "a .gen case")?;
            let recipe = format!("{} {arguments:?}", generator.digest);
            input = self.cached(case, "in", &recipe, || {
                self.output_of(Role::Generator, self.run_generator(&arguments, Vec::new())?)
            })?;
            if answer.is_none()
                && let Some(brute) = self.answering_brute()?
            {
                let settings = &self.problem.settings;
                let recipe = format!(
                    "{recipe} {:?}",
                    (brute.digest, &settings.input_file, &settings.output_file)
                );
                answer = Some(self.cached(case, "out", &recipe, || self.brute_answer(&input))?);
            }
        }
        ensure!(
            answer.is_some() || self.has_own_verdict()?,
            "no answer: {} is missing; write it, or remove the case",
            workspace.show(&case.path().with_extension("out"))
        );
        Ok((input, answer))
    }

    /// Whether a checker or an interactor gives the verdict.
    pub fn has_own_verdict(&self) -> Result<bool> {
        Ok(self
            .tool(Role::Checker)?
            .or(self.tool(Role::Interactor)?)
            .is_some())
    }

    /// The brute, unless the problem is interactive and so has no answers to give.
    pub fn answering_brute(&self) -> Result<Option<&build::Program>> {
        match self.tool(Role::Interactor)? {
            Some(_) => Ok(None),
            None => self.tool(Role::Brute),
        }
    }

    fn cached(
        &self,
        case: &Case,
        kind: &str,
        recipe: &str,
        make: impl FnOnce() -> Result<Text>,
    ) -> Result<Text> {
        let shelf = build::digest(&[case.name.as_bytes(), kind.as_bytes()]) as u64;
        let folder = (self.session.workspace)
            .cache(&format!("generated/{}/{shelf:016x}", self.problem.name))?;
        let path = folder.join(format!(
            "{:032x}.{kind}",
            build::digest(&[recipe.as_bytes()])
        ));
        if let Ok(text) = Text::open(&path) {
            return Ok(text);
        }
        let text = make()?;
        files::link_or_replace(&path, &text).context("cannot write to target/judge")?;
        files::prune(&folder, 1, Duration::from_secs(60));
        Ok(text)
    }
}

fn arguments(file: &Text) -> Result<Vec<String>> {
    const REMEDY: &str = "a .gen file holds the generator's arguments, as a shell would read them";
    ensure!(
        file.len() <= MAX_ARGUMENT_BYTES,
        "it is over 64 KiB; {REMEDY}"
    );
    let text = String::from_utf8(file.slice(0..file.len())?).ok();
    (text.as_deref().and_then(shlex::split))
        .with_context(|| format!("it has an open quote or is not text; {REMEDY}"))
}
