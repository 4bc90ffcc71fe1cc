//! `judge clean`.

use anyhow::Result;

use crate::exit::Exit;
use crate::paths::show;
use crate::report::Reporter;
use crate::workspace::Workspace;

pub fn clean(reporter: &Reporter) -> Result<Exit> {
    let cache = Workspace::open()?.cache()?;
    let folder = show(cache.folder());
    reporter.success(format!("Removed {} from {folder}.", cache.clean()?));
    Ok(Exit::Passed)
}
