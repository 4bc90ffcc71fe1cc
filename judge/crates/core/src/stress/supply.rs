//! Where a hunt's inputs come from: a generator program, or the description.

use anyhow::{Result, ensure};
use judge_exec::Ending;
use judge_model::text::Text;
use judge_spec::Spec;
use judge_spec::shrink::Record;

use crate::build::Program;
use crate::grade::Toolbox;
use crate::problem::Role;

/// The helper's exit status for a replay that it cannot finish.
const OVERRUN_STATUS: i32 = 75;
/// A longer record is not shrunk: one pass over it would outlast the time for shrinking.
const MAX_RECORD_BYTES: u64 = 16 << 20;

/// All that decides a generated input.
#[derive(Clone)]
pub struct Origin {
    pub seed: u64,
    /// From 1 to 100.
    pub size: u64,
    /// Replayed in place of random choices.
    pub choices: Option<Vec<u64>>,
}

impl Origin {
    /// Sizes rise, then start over: a small failure is the more useful one, whenever it comes.
    pub fn of_attempt(seed: u64, index: u64) -> Origin {
        Origin {
            seed: seed.wrapping_add(index),
            size: 1 + index / 3 % 100,
            choices: None,
        }
    }

    fn choices_text(&self) -> Option<String> {
        let words: Vec<String> = self.choices.as_ref()?.iter().map(u64::to_string).collect();
        Some(words.join(" "))
    }
}

pub struct Generated {
    pub input: Text,
    pub record: Option<Record>,
}

#[derive(Clone, Copy)]
pub enum Supply<'a> {
    Generator(&'a Program),
    Description(&'a Spec),
}

impl<'a> Supply<'a> {
    /// A generator keeps its job beside a description.
    pub fn of(toolbox: &'a Toolbox, purpose: &str) -> Result<Supply<'a>> {
        if let Some(generator) = toolbox.tool(Role::Generator)? {
            return Ok(Supply::Generator(generator));
        }
        let spec = toolbox
            .require_description(purpose)
            .map(Supply::Description);
        spec.map_err(|error| match toolbox.tools.description {
            Some(_) => error,
            None => anyhow::anyhow!(
                "{error}; or write a generator (`{}`)",
                toolbox.problem.starter_command("generator")
            ),
        })
    }

    /// `None` for choices that give no input.
    pub fn generate(
        self,
        toolbox: &Toolbox,
        origin: &Origin,
        wants_record: bool,
    ) -> Result<Option<Generated>> {
        match (self, &origin.choices) {
            (Supply::Generator(generator), _) => {
                run_generator(generator, toolbox, origin, wants_record)
            }
            (Supply::Description(spec), Some(choices)) => {
                Ok(spec.replay(choices).map(|made| Generated {
                    input: Text::Memory(made.text),
                    record: Some(made.record),
                }))
            }
            (Supply::Description(spec), None) => {
                let text = spec.generate(origin.seed, origin.size)?;
                let record = wants_record.then(|| spec.read(&text).ok()).flatten();
                Ok(Some(Generated {
                    input: Text::Memory(text),
                    record,
                }))
            }
        }
    }

    /// How to make this input again.
    pub fn describe(self, toolbox: &Toolbox, origin: &Origin) -> String {
        match (self, origin.choices_text()) {
            (Supply::Generator(_), Some(choices)) => {
                format!(
                    "JUDGE_REPLAY=FILE generator, with these choices in FILE\nchoices: {choices}"
                )
            }
            (Supply::Generator(_), None) => {
                format!("JUDGE_SIZE={} generator {}", origin.size, origin.seed)
            }
            (Supply::Description(_), Some(_)) => "the description, and then shrinking".into(),
            (Supply::Description(_), None) => {
                format!(
                    "judge generate {} --seed {} --size {}",
                    toolbox.problem.word(),
                    origin.seed,
                    origin.size
                )
            }
        }
    }
}

fn run_generator(
    generator: &Program,
    toolbox: &Toolbox,
    origin: &Origin,
    wants_record: bool,
) -> Result<Option<Generated>> {
    let (seed, replay) = (
        [origin.seed.to_string()],
        origin.choices_text().map(|text| Text::Memory(text.into())),
    );
    let mut task = toolbox.task_of(generator);
    task.last_arguments = &seed;
    task.set_variable("JUDGE_SIZE", origin.size.to_string());
    if let Some(replay) = &replay {
        task.files.push(("replay", replay));
        task.path_variables.push(("JUDGE_REPLAY", "replay"));
    }
    if wants_record {
        task.files.push(("record", Text::empty()));
        task.path_variables.push(("JUDGE_RECORD", "record"));
        task.wanted_back.push("record");
    }
    let mut finished = toolbox.run_tool(&task, Text::empty())?;
    if replay.is_some() && finished.usage.ending == Ending::Exited(OVERRUN_STATUS) {
        return Ok(None);
    }
    let written = finished
        .left
        .take("record")
        .filter(|text| (1..=MAX_RECORD_BYTES).contains(&text.len()));
    let record =
        written.and_then(|text| Some(Record::parse(str::from_utf8(&text.bytes().ok()?).ok()?)));
    let input = toolbox.output_of(Role::Generator, generator, finished)?;
    ensure!(
        replay.is_none() || record.is_some(),
        "the generator recorded no choices"
    );
    Ok(Some(Generated { input, record }))
}
