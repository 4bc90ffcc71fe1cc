//! What becomes of a case that cannot be added.

use std::path::Path;

use anyhow::{Context, anyhow};
use judge_core::problem::{Role, store};
use judge_model::paths::show;
use judge_model::text::Text;
use judge_model::{errors, interrupt, shell};

use super::Addition;
use crate::cli::AnswerSource;

impl Addition<'_> {
    /// Keeps what the user gave and has in no file, and adds to the error how to try it again.
    pub(super) fn set_aside(
        &self,
        error: anyhow::Error,
        input: &Text,
        answer: Option<&Text>,
    ) -> anyhow::Error {
        let problem = self.toolbox.problem;
        let why = format!("the case was not added: {}", errors::describe(&error));
        let expected = self.arguments.expected.as_deref();
        if self.input_source().is_file()
            && answer.is_none_or(|_| expected.is_some_and(Path::is_file))
        {
            return anyhow!(why);
        }
        let kept = store::set_aside(problem, input, answer).context("and it could not be kept");
        let advice = kept.map(|paths| {
            let flags = ["--input", "--expected"].iter().zip(&paths);
            let flags: String = flags
                .map(|(flag, path)| format!(" {flag} {}", shell::quote(&show(path))))
                .collect();
            let name = self
                .wanted
                .map(|name| format!(" {}", shell::quote(name)))
                .unwrap_or_default();
            let force = if self.arguments.force { " --force" } else { "" };
            let lacks_answer = answer.is_none()
                && self.arguments.from.is_none()
                && !self.toolbox.tools.has(Role::Brute)
                && !self.toolbox.tools.gives_verdict();
            let source = match self.arguments.from {
                Some(AnswerSource::Brute) => " --from brute",
                Some(AnswerSource::Solution) => " --from solution",
                None if lacks_answer => " --expected -",
                None => "",
            };
            format!(
                "it is kept; once this is mended, `{}` adds it",
                problem.command("add", &format!("{name}{force}{flags}{source}"))
            )
        });
        let advice = advice.unwrap_or_else(|error| errors::describe(&error));
        // An interrupt hides the error.
        if interrupt::was_requested() {
            self.reporter
                .warn(format!("the case was not added, but {advice}"));
        }
        anyhow!("{why}\n{advice}")
    }
}
