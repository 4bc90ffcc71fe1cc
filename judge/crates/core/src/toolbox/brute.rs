//! Gets answers from the brute: a slow solution that is trusted to be right.

use anyhow::Result;
use judge_exec::Output;
use judge_model::role::Role;
use judge_model::text::Text;

use super::{Tool, Toolbox};
use crate::cache::{self, Section};

#[derive(Clone, Copy)]
pub struct Brute<'a>(Tool<'a>);

impl<'a> Brute<'a> {
    /// The problem's brute, unless the problem is interactive and so is not known to have answers.
    pub fn find(toolbox: &'a Toolbox) -> Result<Option<Brute<'a>>> {
        if toolbox.files.has(Role::Interactor) {
            return Ok(None);
        }
        Ok(toolbox.get(Role::Brute)?.map(Brute))
    }

    /// The brute of any kind of problem. Its absence is an error that says that `purpose` needs it.
    pub fn require(toolbox: &'a Toolbox, purpose: &str) -> Result<Brute<'a>> {
        toolbox.require(Role::Brute, purpose).map(Brute)
    }

    /// The brute may use either the problem's named files or the standard streams.
    pub fn answer(self, input: &Text) -> Result<Text> {
        let (mut task, settings) = (self.0.task(), self.0.settings());
        let input_file = settings.input_file.as_deref();
        task.files.extend(input_file.map(|name| (name, input)));
        task.output_files.extend(settings.output_file.as_deref());
        let mut finished = self.0.run(&task, input)?;
        if let Some((_, written)) = finished.leftovers.files.pop() {
            finished.stdout = Output::Text(written);
        }
        self.0.output(finished)
    }

    /// Like [`Self::answer`], for an input that will be judged again.
    pub fn cached_answer(self, input: &Text) -> Result<Text> {
        let (settings, cache) = (self.0.settings(), self.0.toolbox.session.cache);
        let files = (&settings.input_file, &settings.output_file);
        let run = format!("{} {} {files:?}", self.0.program.digest, input.digest()?);
        let key = cache::digest(&[b"answer", run.as_bytes()]);
        cache.text(Section::Generated, key, || self.answer(input))
    }
}
