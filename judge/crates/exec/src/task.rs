//! A program to run, with the files that it finds and those that are wanted back.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::SystemTime;

use anyhow::{Result, ensure};
use judge_model::text::Text;

use crate::sys::Job;

/// A job with its files. Names are relative to the program's scratch folder, and one that ends in
/// `/` is a folder.
pub struct Task<'a> {
    /// For messages.
    pub name: &'a str,
    pub job: Job,
    /// These are written before the program starts.
    pub files: Vec<(&'a str, &'a Text)>,
    /// The paths of these files follow the command, and then come `last_arguments`.
    pub path_arguments: Vec<&'a str>,
    pub last_arguments: &'a [String],
    /// Variables, each with the name whose path it holds.
    pub path_variables: Vec<(&'a str, &'a str)>,
    /// These files are copied out after the program has ended.
    pub output_files: Vec<&'a str>,
    /// One of `files`, of which we want to know whether the program read it.
    pub watched_file: Option<&'a str>,
    /// No other program runs meanwhile.
    pub runs_alone: bool,
    pub source_stamp: Option<&'a SourceStamp>,
}

impl<'a> Task<'a> {
    pub fn new(name: &'a str, job: Job) -> Task<'a> {
        Task {
            name,
            job,
            files: Vec::new(),
            path_arguments: Vec::new(),
            last_arguments: &[],
            path_variables: Vec::new(),
            output_files: Vec::new(),
            watched_file: None,
            runs_alone: false,
            source_stamp: None,
        }
    }

    pub fn set_variable(&mut self, name: &str, value: impl Into<OsString>) {
        self.job.environment.retain(|(known, _)| known != name);
        self.job.environment.push((name.into(), value.into()));
    }

    pub(crate) fn ensure_unchanged(&self) -> Result<()> {
        ensure!(
            self.source_stamp.is_none_or(SourceStamp::is_current),
            "{} wrote to the copy of its own source that it ran from; it must write only in its \
             working folder (a slip in the order of its arguments?)",
            self.name
        );
        Ok(())
    }
}

/// The size and date of an interpreted program's source, to notice when the program overwrites it.
#[derive(Clone)]
pub struct SourceStamp {
    path: PathBuf,
    state: Option<(u64, SystemTime)>,
}

impl SourceStamp {
    pub fn of(path: PathBuf) -> SourceStamp {
        let metadata = path.metadata().ok();
        let state = metadata.and_then(|metadata| Some((metadata.len(), metadata.modified().ok()?)));
        SourceStamp { path, state }
    }

    fn is_current(&self) -> bool {
        SourceStamp::of(self.path.clone()).state == self.state
    }
}
