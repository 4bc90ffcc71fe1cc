//! Cases that come from elsewhere: folders, archives, cph files and the browser.

pub mod companion;
pub mod server;

use std::path::Path;

use anyhow::{Result, ensure};
use judge_core::problem::store::Store;
use judge_core::problem::{Problem, Tools, store};
use judge_formats::layouts::{Content, Offer};
use judge_model::interrupt;
use judge_model::text::clean::Changes;
use judge_model::text::{Text, clean};

use crate::workspace::Workspace;

/// A test as Competitive Companion writes it.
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
        is_generated: false,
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

fn read(content: &Content, temp_dir: &Path) -> Result<(Text, Changes)> {
    match content {
        Content::Text(text) => clean::pasted(&mut text.as_bytes(), temp_dir),
        Content::File(path) => {
            let text = Text::open(path)?;
            clean::ensure_size(text.len())?;
            clean::pasted(&mut text.reader(), temp_dir)
        }
    }
}

/// The clean input and answer, and what cleaning changed.
fn read_offer(offer: &Offer, temp_dir: &Path) -> Result<(Text, Option<Text>, Changes)> {
    let (input, mut changes) = read(&offer.input, temp_dir)?;
    let (answer, more_changes) = offer
        .answer
        .as_ref()
        .map(|answer| read(answer, temp_dir))
        .transpose()?
        .unzip();
    changes.extend(more_changes.unwrap_or_default());
    Ok((input, answer, changes))
}

/// Saves the offers that the problem does not have yet, under names that replace nothing.
pub fn take(workspace: &Workspace, problem: &Problem, offers: &[Offer]) -> Result<Tally> {
    let cache = workspace.cache()?;
    let needs_answers =
        !problem.settings.interactive && !Tools::find(problem, &workspace.config).gives_verdict();
    let mut store = Store::open(&cache, problem)?;
    let mut tally = Tally::default();
    for offer in offers {
        // What the browser was told we have is saved even after an interrupt.
        ensure!(
            !interrupt::was_requested() || matches!(offer.input, Content::Text(_)),
            "interrupted"
        );
        if offer.answer.is_none() && needs_answers && !offer.is_generated && !offer.waives_answer()
        {
            tally.leave(
                offer,
                "it has no answer, and the problem has no checker".into(),
            );
            continue;
        }
        match read_offer(offer, &cache.temp_dir()) {
            Ok((input, answer, changes)) => {
                if tally.save(offer, &input, answer.as_ref(), &mut store)? {
                    tally.changes.extend(changes);
                }
            }
            Err(error) => {
                tally.leave(offer, format!("{error:#}"));
                tally.has_unreadable = true;
            }
        }
    }
    Ok(tally)
}

impl Tally {
    fn leave(&mut self, offer: &Offer, why: String) {
        self.left.push((offer.name.clone(), why));
    }

    /// False where the problem has this input already.
    fn save(
        &mut self,
        offer: &Offer,
        input: &Text,
        answer: Option<&Text>,
        store: &mut Store,
    ) -> Result<bool> {
        let twin = store.twin(input, answer)?.filter(|_| !offer.is_generated);
        if let Some(twin) = twin.as_ref().filter(|twin| !twin.same_answer) {
            self.leave(
                offer,
                format!(
                    "the case `{}` has this input with another answer, and stays",
                    twin.name
                ),
            );
        }
        if twin.is_some() || (offer.is_generated && store.generated_twin(input).is_some()) {
            self.known += 1;
            return Ok(false);
        }
        let name = match store::check_name(&offer.name) {
            Ok(()) => store.free_name(&offer.name),
            Err(_) => store.numbered_name("imported"),
        };
        match offer.is_generated {
            true => store.save_generated(&name, input, answer)?,
            false if offer.waives_answer() => store.save_unanswered(&name, input)?,
            false => store.save(&name, input, answer)?,
        };
        self.taken.push(name);
        Ok(true)
    }
}
