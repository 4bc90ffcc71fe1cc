//! Copies a package's cases and tools into the folders of a new problem.

use std::path::Path;

use anyhow::{Context, Result};
use judge_core::problem::recipe::Generation;
use judge_core::problem::store;
use judge_formats::package::{Input, Package};
use judge_model::text::{Text, clean};
use judge_model::{files, interrupt, printable};

fn copy(source: &Path, target: &Path) -> Result<()> {
    interrupt::check()?;
    let copy = || -> Result<()> {
        let text = Text::open(source)?;
        clean::ensure_size(text.len())?;
        Ok(files::create(target, &text)?)
    };
    copy().with_context(|| {
        format!(
            "cannot copy {}",
            printable::line(source.file_name().unwrap_or_default().as_encoded_bytes())
        )
    })
}

pub fn copy_tools(package: &Package, folder: &Path) -> Result<()> {
    let mut files = package.tools.iter().flat_map(|tool| &tool.files);
    files.try_for_each(|(source, name)| copy(source, &folder.join(name)))
}

/// The files stay as they are: the judge cleans them when it reads them.
pub fn copy_cases(package: &Package, folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    for case in &package.cases {
        store::check_name(&case.name)?;
        let path = |extension: &str| folder.join(format!("{}.{extension}", case.name));
        match &case.input {
            Input::File(source) => copy(source, &path("in"))?,
            Input::Generated {
                generator,
                arguments,
            } => {
                let generation = Generation {
                    generator: Some(generator.clone()),
                    arguments: arguments.clone(),
                };
                files::create(&path("gen"), &Text::Memory(generation.to_string().into()))?;
            }
        }
        case.answer
            .iter()
            .try_for_each(|source| copy(source, &path("out")))?;
    }
    Ok(())
}
