//! A case's input and answer, read from its files or made on demand.

use anyhow::{Context, Result, anyhow, ensure};
use judge_model::case::Case;
use judge_model::config::{Comparison, Scoring, Settings, ValidatorArgs};
use judge_model::paths::show;
use judge_model::text::Text;
use judge_spec::Shape;

use super::Toolbox;
use crate::cache;
use crate::cache::Section;
use crate::problem::recipe::Generation;
use crate::problem::{Role, SPEC_FILE};

/// What a solution is graded on.
pub struct Material {
    pub input: Text,
    pub answer: Answer,
    /// The places of its groups among the problem's.
    pub groups: Vec<usize>,
    /// Where it is one of the description's extreme inputs.
    pub shape: Option<Shape>,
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

/// What holds for one input: the settings of its groups, or else the problem's.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub comparison: Comparison,
    pub checker_args: &'a [String],
    /// `None` where it counts for no score.
    pub worth: Option<Worth>,
}

#[derive(Clone, Copy)]
pub(super) enum Worth {
    /// A tool that reports less than this fails the case.
    AllOrNothing(f64),
    /// The case can earn a part, and a tool may report up to `most`.
    Partial { most: Option<f64> },
}

impl Material {
    pub fn new(input: Text, answer: Answer) -> Material {
        Material {
            input,
            answer,
            groups: Vec::new(),
            shape: None,
        }
    }

    pub(super) fn terms<'a>(&self, settings: &'a Settings) -> Terms<'a> {
        let groups = || self.groups.iter().map(|&index| &settings.groups[index]);
        let scored = || {
            groups()
                .map(|(_, group)| group)
                .filter(|group| group.points.is_some())
        };
        let worth = match scored().find(|group| group.scoring != Scoring::All) {
            Some(group) => Some(Worth::Partial { most: group.out_of }),
            None => scored()
                .filter_map(|group| group.out_of.or(group.points))
                .reduce(f64::min)
                .map(Worth::AllOrNothing),
        };
        Terms {
            comparison: groups()
                .find_map(|(comparison, _)| *comparison)
                .unwrap_or(settings.comparison),
            checker_args: groups()
                .find_map(|(_, group)| group.checker_args.as_ref())
                .unwrap_or(&settings.checker_args),
            worth,
        }
    }

    pub fn comparison(&self, settings: &Settings) -> Comparison {
        self.terms(settings).comparison
    }

    /// It must be valid with each of these.
    pub(super) fn validator_args<'a>(&self, settings: &'a Settings) -> Vec<&'a ValidatorArgs> {
        let own = self
            .groups
            .iter()
            .filter_map(|&index| settings.groups[index].1.validator_args.as_ref());
        let mut lists: Vec<&ValidatorArgs> = own.collect();
        lists.dedup();
        if lists.is_empty() {
            vec![&settings.validator_args]
        } else {
            lists
        }
    }
}

impl Toolbox<'_> {
    /// With no answer yet.
    pub fn input_of(&self, case: &Case) -> Result<Material> {
        let mut material = Material::new(
            case.read_input(&self.session.runner.temp_dir)?,
            Answer::Missing,
        );
        material.groups = case.groups.clone();
        if case.is_generated {
            let generation = Generation::parse(&material.input).with_context(|| case.shown())?;
            if generation.generator.as_deref() == Some(SPEC_FILE) {
                let shape = generation
                    .arguments
                    .join(" ")
                    .parse()
                    .map_err(|why| anyhow!("{}: {why}", case.shown()))?;
                material.input = Text::Memory(
                    self.require_description("this case")?
                        .extreme(&shape, 1.0)?
                        .text,
                );
                material.shape = Some(shape);
            } else {
                material.input = self.generate(&generation)?;
            }
        }
        Ok(material)
    }

    pub fn load(&self, case: &Case) -> Result<Material> {
        let mut material = self.input_of(case)?;
        material.answer = match case.read_answer(&self.session.runner.temp_dir)? {
            Some(answer) => Answer::Known(answer),
            None if case.waives_answer || material.shape.is_some() => Answer::Waived,
            // A tool that gives the verdict may well do without the brute, which may be slow.
            None if (case.is_generated || !self.tools.gives_verdict())
                && self.answering_brute()?.is_some() =>
            {
                Answer::Known(self.cached_brute_answer(&material.input)?)
            }
            None => {
                ensure!(
                    self.tools.gives_verdict(),
                    "no answer: {}",
                    lacking_answer(case)
                );
                Answer::Missing
            }
        };
        Ok(material)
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
        self.session.cache.text(Section::Generated, key, || {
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

fn lacking_answer(case: &Case) -> String {
    let usual = case.path().map(|input| input.with_extension("out"));
    match usual {
        // gcc gives its programs that name.
        Some(path) if path.ends_with("a.out") && path.is_file() => format!(
            "{} is not text, and may be a compiled program; save the answer as {}",
            show(&path),
            show(&path.with_extension("ans"))
        ),
        Some(path) => format!("{} is missing; write it, or remove the case", show(&path)),
        None => "its answer is missing; write it, or remove the case".into(),
    }
}
