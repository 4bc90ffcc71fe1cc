//! `judge init`.

use std::path::Path;

use anyhow::Result;

use crate::config;
use crate::exit::Exit;
use crate::report::Reporter;
use crate::scaffold;
use crate::words::visible;

pub fn init(folder: &Path, reporter: &Reporter) -> Result<Exit> {
    let made = scaffold::workspace(folder)?;
    let shown = visible::shell_word(&folder.to_string_lossy());
    let (place, go) = match folder == Path::new(".") {
        true => ("this folder".into(), String::new()),
        false => (shown.clone(), format!("`cd {shown}`, then ")),
    };
    reporter.success(match made.kept.contains(&config::FILE_NAME) {
        true => format!("There is a workspace in {place} already."),
        false => format!("Made a workspace in {place}."),
    });
    if !made.kept.is_empty() {
        reporter.note(format!("Kept as they were: {}.", made.kept.join(", ")));
    }
    for note in made.notes {
        reporter.note(note);
    }
    reporter.note(format!(
        "Next: {go}`judge new NAME`, or `judge listen` for problems from the browser."
    ));
    Ok(Exit::Passed)
}
