//! Cases that lie where, and as, another tool keeps them.

use std::path::{Path, PathBuf};

use anyhow::Result;
use judge_formats::layouts;
use judge_formats::layouts::{Comparison, Content, Delivery, Finder, Nearby};
use judge_model::case::{Case, Half};
use judge_model::config::{CompareMode, Layer};
use judge_model::paths::show;
use judge_model::{errors, printable, words};

#[derive(Default)]
pub struct Delivered {
    delivery: Delivery,
    /// Where they are, for the user.
    pub origin: String,
    /// They were looked for, and not named by the user.
    pub is_discovered: bool,
    /// Why they cannot be read.
    pub(super) fault: Option<String>,
    /// A change to one of these can change them.
    pub files: Vec<PathBuf>,
    pub folders: Vec<PathBuf>,
}

impl Delivered {
    /// Those in a folder, an archive or a file.
    pub fn at(path: &Path) -> Delivered {
        // A folder that `judge add` is yet to make.
        let read = match path.exists() || path.extension().is_some() || path.is_symlink() {
            true => layouts::read(path, &std::env::temp_dir()),
            false => Ok(Delivery::default()),
        };
        let mut delivered = Delivered::of(read, show(path));
        delivered.files = delivered
            .delivery
            .offers
            .iter()
            .flat_map(|offer| offer.files())
            .map(Into::into)
            .collect();
        delivered.files.push(path.into());
        delivered.folders.extend(path.is_dir().then(|| path.into()));
        // What lies in a folder of cases, and is none, is no loss.
        delivered
            .delivery
            .left
            .retain(|(_, why)| why != layouts::NOT_A_CASE);
        delivered
    }

    /// Those beside a source, and the folder in which a new one would be found.
    pub fn beside(source: &Path, finder: &mut Finder) -> (Delivered, PathBuf) {
        let nearby = match finder.beside(source) {
            Ok(nearby) => nearby,
            Err(error) => {
                return (
                    Delivered::of(Err(error), String::new()),
                    source.with_extension("cases"),
                );
            }
        };
        let origin = nearby.origin();
        let Nearby {
            delivery,
            files,
            folders,
            save_in,
            ..
        } = nearby;
        let delivered = Delivered {
            is_discovered: true,
            files: files.into_iter().collect(),
            folders: folders.into_iter().collect(),
            ..Delivered::of(Ok(delivery), origin)
        };
        (delivered, save_in)
    }

    fn of(read: Result<Delivery>, origin: String) -> Delivered {
        let fault = read.as_ref().err().map(errors::describe);
        Delivered {
            delivery: read.unwrap_or_default(),
            origin,
            fault,
            ..Delivered::default()
        }
    }

    /// What their files say of the problem, as a layer of settings.
    pub fn settings(&self) -> Layer {
        let stated = &self.delivery.settings;
        let mut table = match stated.comparison {
            None => Layer::default(),
            Some(Comparison::Exact) => Layer::comparing(Some(CompareMode::Exact), None, None),
            Some(Comparison::Lines) => Layer::comparing(Some(CompareMode::Lines), None, None),
            Some(Comparison::Tokens) => Layer::comparing(Some(CompareMode::Tokens), None, None),
            Some(Comparison::Floats { absolute, relative }) => {
                Layer::comparing(Some(CompareMode::Lines), absolute, relative)
            }
        };
        (table.time_limit, table.memory_limit) = (stated.time_limit, stated.memory_limit);
        table.url = stated.url.clone();
        table.interactive = stated.is_interactive.then_some(true);
        table
    }

    pub(super) fn cases(&self) -> impl Iterator<Item = Case> {
        let half = |content: &Content| match content {
            Content::File(path) => Half::File(path.clone()),
            Content::Text(text) => Half::Text(text.as_str().into()),
        };
        self.delivery.offers.iter().map(move |offer| Case {
            name: offer.name.clone(),
            inputs: vec![half(&offer.input)],
            answers: offer.answer.iter().map(half).collect(),
            is_generated: offer.is_generated,
            waives_answer: offer.waives_answer(),
            ..Case::default()
        })
    }

    pub(super) fn warnings(&self, most: usize) -> Vec<String> {
        let left = &self.delivery.left;
        let mut warnings = self.delivery.notes.clone();
        if self.delivery.package.is_some() {
            warnings.push(format!("{} is a whole package, of which only the cases are used; `judge new --from` takes its comparison, limits and tools too", self.origin));
        }
        warnings.extend(
            left.iter()
                .take(most)
                .map(|(name, why)| format!("{} is not judged: {why}", printable::line(name))),
        );
        if let Some(more @ 1..) = left.len().checked_sub(most) {
            warnings.push(format!("nor are {}", words::count(more, "more file")));
        }
        warnings
    }
}
