//! `judge clean`.

use anyhow::Result;
use judge_model::exit::Exit;
use judge_model::paths::show;

use crate::report::Reporter;
use crate::workspace::Workspace;

pub fn clean(reporter: &Reporter) -> Result<Exit> {
    let caches = match Workspace::find_root() {
        Ok(_) => vec![Workspace::open()?.cache()?],
        Err(_) => Workspace::loose_caches(&std::env::current_dir()?)?,
    };
    for cache in caches {
        let folder = show(cache.folder());
        reporter.success(format!("Removed {} from {folder}.", cache.clean()?));
    }
    Ok(Exit::Passed)
}
