//! Runs the tools that work on inputs: generators, validators and the brute.

use anyhow::{Result, anyhow, bail};
use judge_exec::{Finished, Output, Task, Wanted};
use judge_model::text::{Text, clean};

use super::{Material, Toolbox, convention, limits};
use crate::build::Program;
use crate::cache;
use crate::cache::Section;
use crate::problem::Role;

impl Toolbox<'_> {
    pub fn task_of<'b>(&self, tool: &'b Program) -> Task<'b> {
        tool.task(limits::for_tool(&self.problem.settings))
    }

    pub fn run_tool(&self, task: &Task, input: &Text) -> Result<Finished> {
        self.session.runner.run(task, input, Wanted::Output)
    }

    /// The clean output of a tool that succeeded.
    pub fn output_of(&self, role: Role, tool: &Program, finished: Finished) -> Result<Text> {
        if !finished.succeeded() || finished.left.disk_is_full {
            return Err(convention::fault(
                tool,
                role,
                &finished,
                &self.problem.settings,
                None,
            ));
        }
        Ok(clean::normalised(
            finished.stdout.into_text(),
            &self.session.runner.temp_dir,
        )?)
    }

    /// Whether anything tells a legal input from another.
    pub fn can_validate(&self) -> Result<bool> {
        Ok(!self.all(Role::Validator)?.is_empty()
            || self.description()?.is_some_and(|spec| !spec.is_draft()))
    }

    /// Succeeds where the validators find the input valid, or with none, the description does.
    pub fn validate(&self, material: &Material) -> Result<()> {
        if let Some(objection) = self.objection(material)? {
            let remedy = material
                .shape
                .as_ref()
                .map(|_| "\nthe judge saved this extreme input earlier; delete its .gen file");
            bail!("{objection}{}", remedy.unwrap_or_default());
        }
        if !self.tools.has(Role::Validator)
            && let Some(spec) = self.description()?
        {
            let input = material.input.bytes()?;
            spec.validate(&input)
                .map_err(|violation| anyhow!("the description refuses the input: {violation}"))?;
        }
        Ok(())
    }

    /// What a validator program has against the input, if anything.
    pub fn objection(&self, material: &Material) -> Result<Option<String>> {
        let settings = &self.problem.settings;
        for (name, validator) in self.all(Role::Validator)? {
            for arguments in material.validator_args(settings) {
                let mut task = self.task_of(validator);
                task.last_arguments = arguments.of(name);
                if let Some(said) = convention::refusal(
                    validator,
                    self.run_tool(&task, &material.input)?,
                    settings,
                )? {
                    let name = if name == Role::Validator.name() {
                        "".into()
                    } else {
                        format!(" {name}")
                    };
                    return Ok(Some(format!(
                        "the validator{name} refuses the input: {said}"
                    )));
                }
            }
        }
        Ok(None)
    }

    /// The brute, unless the problem is interactive and so is not known to have answers.
    pub fn answering_brute(&self) -> Result<Option<&Program>> {
        match self.tools.has(Role::Interactor) {
            true => Ok(None),
            false => self.tool(Role::Brute),
        }
    }

    /// The brute may use the problem's named files or the standard streams.
    pub fn brute_answer(&self, input: &Text) -> Result<Text> {
        let (brute, settings) = (
            self.require(Role::Brute, "an answer")?,
            &self.problem.settings,
        );
        let mut task = self.task_of(brute);
        task.files
            .extend(settings.input_file.as_deref().map(|name| (name, input)));
        task.wanted_back.extend(settings.output_file.as_deref());
        let mut finished = self.run_tool(&task, input)?;
        if let Some((_, written)) = finished.left.files.pop() {
            finished.stdout = Output::Text(written);
        }
        self.output_of(Role::Brute, brute, finished)
    }

    /// Like `brute_answer`, for an input that will come again.
    pub fn cached_brute_answer(&self, input: &Text) -> Result<Text> {
        let (brute, settings) = (
            self.require(Role::Brute, "an answer")?,
            &self.problem.settings,
        );
        let recipe = (
            brute.digest,
            input.digest()?,
            &settings.input_file,
            &settings.output_file,
        );
        let key = cache::digest(&[b"answer", format!("{recipe:?}").as_bytes()]);
        self.session
            .cache
            .text(Section::Generated, key, || self.brute_answer(input))
    }
}
