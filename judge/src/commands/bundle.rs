//! `judge bundle`.

use anyhow::{Result, ensure};
use judge_core::build::{Checking, Purpose, Recipe};
use judge_core::grade::Toolbox;
use judge_exec::Cancel;
use judge_model::exit::Exit;
use judge_model::text::Text;
use judge_model::verdict::Failure;

use super::context::CommandContext;
use crate::cli::{Bundle, Changes};
use crate::report::Reporter;

pub fn bundle(arguments: &Bundle, reporter: &Reporter) -> Result<Exit> {
    let changes = Changes {
        site: arguments.site.clone(),
        solution: arguments.solution.clone(),
        ..Changes::default()
    };
    let context = CommandContext::of_one(&arguments.problem, &changes, reporter)?;
    let language = context
        .workspace
        .config
        .require_language(&context.problem().source)?;
    ensure!(
        language.abilities.has_crates,
        "only Rust is bundled, and this is {}; paste in the files that it needs",
        language.name
    );
    let session = context.session(1, Cancel::default(), reporter)?;
    let toolbox = Toolbox::new(&session, context.problem(), Purpose::Solution);
    let text = toolbox.with_recipe(Checking::None, |recipe| {
        session.builder.text(&Recipe {
            bundles: true,
            ..recipe
        })
    });
    match text.map_err(Failure::of) {
        Ok(text) => reporter.product(&Text::Memory(text)).map(|()| Exit::Passed),
        Err(failure) => {
            reporter.error(failure.message);
            Ok(failure.verdict.exit())
        }
    }
}
