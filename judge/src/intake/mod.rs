//! Cases that come from elsewhere: folders, archives, cph files and the browser.

mod archive;
pub mod companion;
pub mod layouts;
pub mod server;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::problem::store::{self, Store};
use crate::problem::{Problem, Tools};
use crate::sys;
use crate::text::Text;
use crate::text::clean::{self, Changes};
use crate::workspace::Workspace;

/// A case that we could take.
pub struct Offer {
    pub name: String,
    pub input: Content,
    pub answer: Option<Content>,
}

pub enum Content {
    File(PathBuf),
    Text(String),
}

/// A test as cph and Competitive Companion write it.
#[derive(serde::Deserialize)]
pub struct Sample {
    input: String,
    #[serde(default)]
    output: String,
}

fn offers_of(samples: &[Sample], prefix: &str) -> Vec<Offer> {
    let offer = |(index, sample): (usize, &Sample)| Offer {
        name: format!("{prefix}-{}", index + 1),
        input: Content::Text(sample.input.clone()),
        answer: Some(Content::Text(sample.output.clone())),
    };
    samples.iter().enumerate().map(offer).collect()
}

/// What became of the offers.
#[derive(Default)]
pub struct Tally {
    pub taken: Vec<String>,
    /// How many the problem had already.
    pub known: usize,
    /// Names, each with the reason.
    pub left: Vec<(String, String)>,
    pub has_unreadable: bool,
    pub changes: Changes,
}

impl Content {
    fn read(&self, spare: &Path) -> Result<(Text, Changes)> {
        match self {
            Content::Text(text) => clean::pasted(text.as_bytes(), spare),
            Content::File(path) => {
                let text = Text::open(path)?;
                clean::ensure_size(text.len())?;
                clean::pasted(text.reader(), spare)
            }
        }
    }
}

/// Saves the offers that the problem does not have yet, under names that replace nothing.
pub fn take(workspace: &Workspace, problem: &Problem, offers: &[Offer]) -> Result<Tally> {
    let cache = workspace.cache()?;
    let spare = cache.spare();
    let needs_answers =
        !problem.settings.interactive && !Tools::find(problem, &workspace.config).gives_verdict();
    let mut store = Store::open(&cache, problem)?;
    let mut tally = Tally::default();
    for offer in offers {
        ensure!(
            !sys::interrupted() || matches!(offer.input, Content::Text(_)),
            "interrupted"
        );
        let mut leave = |why: String| tally.left.push((offer.name.clone(), why));
        if offer.answer.is_none() && needs_answers {
            leave("it has no answer, and the problem has no checker".into());
            continue;
        }
        let read = offer.input.read(&spare).and_then(|input| {
            Ok((
                input,
                offer
                    .answer
                    .as_ref()
                    .map(|answer| answer.read(&spare))
                    .transpose()?
                    .unzip(),
            ))
        });
        let ((input, input_changes), (answer, answer_changes)) = match read {
            Ok(read) => read,
            Err(error) => {
                leave(format!("{error:#}"));
                tally.has_unreadable = true;
                continue;
            }
        };
        match store.twin(&input, answer.as_ref())? {
            Some(twin) if twin.same_answer => tally.known += 1,
            Some(twin) => {
                leave(format!(
                    "the case `{}` has this input with another answer, and stays",
                    twin.name
                ));
                tally.known += 1;
            }
            None => {
                let name = match store::check_name(&offer.name) {
                    Ok(()) => store.free_name(&offer.name),
                    Err(_) => store.numbered_name("imported"),
                };
                store.save(&name, &input, answer.as_ref())?;
                tally.changes.extend(
                    input_changes
                        .into_iter()
                        .chain(answer_changes.unwrap_or_default()),
                );
                tally.taken.push(name);
            }
        }
    }
    Ok(tally)
}
