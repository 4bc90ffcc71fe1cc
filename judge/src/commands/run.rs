//! `judge run`.

use anyhow::Result;

use super::setting::{self, Setting};
use crate::cli::Run;
use crate::exit::Exit;
use crate::report::Reporter;
use crate::suite;
use crate::sys::Cancel;

pub fn run(arguments: &Run, reporter: &Reporter) -> Result<Exit> {
    let setting = Setting::of_many(&arguments.selection, reporter)?;
    let session = setting.session(
        arguments.selection.judging.jobs(),
        Cancel::default(),
        reporter,
    )?;
    let options = setting::options(&arguments.selection);
    let reports = suite::run(&session, &setting.problems, &options, reporter)?;
    Ok(setting::finish(&reports, reporter))
}
