//! The command line. Scripts rely on it: add to it, and never change what is there.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::config::{FileName, Mode};
use crate::problem::Role;
use crate::report::{Colour, Format};
use crate::units::{Size, Time};

const MAX_JOBS: u16 = 64;

/// Builds your solutions, runs them over testdata/ under the limits in judge.toml, and shows what
/// went wrong. With no command, it is `judge run`.
#[derive(Parser)]
#[command(
    name = "judge",
    version,
    max_term_width = 100,
    after_help = "Examples:
  judge                   judge every problem, or the one whose folder you are in
  judge stress trucking   find the smallest input that trucking fails on

Exit status: 0 all passed; 1 a solution failed; 2 the call, the configuration, the test data, a \
tool or the machine is at fault; 130 interrupted."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour; `auto` follows NO_COLOR
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        display_order = 100
    )]
    pub color: Colour,
}

#[derive(Subcommand)]
pub enum Command {
    /// Build solutions, run their cases and report
    #[command(after_help = "Examples:
  judge run trucking --case 'sample*'
  judge run trucking --watch
  judge run trucking --solution other.cpp")]
    Run(Run),
    /// Save a case, and run it
    #[command(after_help = "Examples:
  judge add trucking                   paste the input and the answer
  judge add trucking one-city --input in.txt --expected out.txt
  echo '1 0 1 1 5' | judge add trucking --from brute")]
    Add(Add),
    /// Find an input that the solution fails on, shrink it and save it
    #[command(after_help = "Example:
  judge stress trucking --seconds 30 --seed 1")]
    Stress(Stress),
    /// Tell whether a file is ready to submit
    #[command(after_help = "Example:
  judge check mr-hu --copy")]
    Check(Check),
    /// Make a workspace with no problems in it
    #[command(after_help = "Example:
  judge init contest")]
    Init {
        /// Where to make it
        #[arg(default_value = ".")]
        dir: PathBuf,
    },
    /// Make a problem: its crate, its test folder and its entry in judge.toml
    #[command(after_help = "Examples:
  judge new 'A. Two Sum' --time-limit 1s --memory-limit 256MB --site codeforces
  judge new a-two-sum --add --tools generator,brute")]
    New(New),
    /// Take cases from a folder, a zip archive or a cph file
    #[command(after_help = "Example:
  judge import trucking ~/Downloads/samples.zip")]
    Import {
        problem: String,
        /// In the layout of oj, CSES, USACO, Kattis, Jutge, Polygon, AtCoder or cph
        path: PathBuf,
    },
    /// Receive problems from the Competitive Companion browser extension
    #[command(after_help = "Example:
  judge listen --port 10043            then press the extension's button on a problem or contest")]
    Listen {
        /// [default: the first free one that the extension sends to]
        #[arg(long, value_name = "N")]
        port: Option<u16>,
    },
    /// List the problems with their limits and case counts
    #[command(after_help = "Example:
  judge list --format json")]
    List {
        #[arg(long, default_value = "human")]
        format: ListFormat,
    },
    /// Empty the cache of builds, generated inputs and failed outputs
    #[command(after_help = "Example:
  judge clean")]
    Clean,
    /// Print a script that completes the judge's commands in a shell
    #[command(after_help = "Example:
  source <(judge completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Judging {
    /// How many programs run at once [default: the number of cores]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_JOBS as i64))]
    jobs: Option<u16>,
    /// How to print the report
    #[arg(long, default_value = "human")]
    pub format: Format,
}

#[derive(Args)]
pub struct Selection {
    /// [default: the problem whose folder you are in, or else all]
    #[arg(value_name = "PROBLEM")]
    pub problems: Vec<String>,
    /// Only the cases whose names match; can be repeated
    #[arg(long = "case", value_name = "GLOB")]
    pub cases: Vec<String>,
    /// Stop at the first failure
    #[arg(long)]
    pub fail_fast: bool,
    /// Judge this file in place of the problem's own
    #[arg(long, value_name = "FILE")]
    pub solution: Option<PathBuf>,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub selection: Selection,
    /// Run again whenever a source, a case or judge.toml is saved
    #[arg(long)]
    pub watch: bool,
    #[command(flatten)]
    pub judging: Judging,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub selection: Selection,
    /// Put the source on the clipboard when all passes
    #[arg(long, conflicts_with = "cases")]
    pub copy: bool,
    #[command(flatten)]
    pub judging: Judging,
}

#[derive(Args)]
pub struct Add {
    /// [default: the problem whose folder you are in]
    pub problem: Option<String>,
    /// The case's name [default: a free one]
    pub name: Option<String>,
    /// The input, or - for standard input [default: -]
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// The answer, or - for standard input
    #[arg(long, value_name = "FILE")]
    pub expected: Option<PathBuf>,
    /// Take the answer from a program [default: brute, if there is one]
    #[arg(long, value_name = "PROGRAM", conflicts_with = "expected")]
    pub from: Option<AnswerSource>,
    /// Replace a case of that name
    #[arg(long, requires = "name")]
    pub force: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum AnswerSource {
    Brute,
    Solution,
}

#[derive(Args)]
pub struct Stress {
    /// [default: the problem whose folder you are in]
    pub problem: Option<String>,
    /// How long to hunt
    #[arg(long, value_name = "N", default_value = "10", value_parser = seconds)]
    pub seconds: std::time::Duration,
    /// Stop after this many inputs, if that comes first
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub inputs: Option<u64>,
    /// Repeat an earlier hunt [default: a new one]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Start the hunt after this many inputs
    #[arg(long, value_name = "N", default_value = "0", requires = "seed")]
    pub skip: u64,
    /// Test this file in place of the problem's own
    #[arg(long, value_name = "FILE")]
    pub solution: Option<PathBuf>,
    #[command(flatten)]
    pub judging: Judging,
}

#[derive(Args)]
pub struct New {
    /// Any title; the folder's name is made from it
    pub name: String,
    /// CPU time, such as 2s or 500ms
    #[arg(long, value_name = "TIME")]
    pub time_limit: Option<Time>,
    /// Peak memory, such as 256MB
    #[arg(long, value_name = "SIZE")]
    pub memory_limit: Option<Size>,
    /// How outputs are compared
    #[arg(long, value_name = "MODE")]
    pub compare: Option<Mode>,
    /// The online judge, such as codeforces [default: that of the URL]
    #[arg(long)]
    pub site: Option<String>,
    /// The problem's page
    #[arg(long)]
    pub url: Option<String>,
    /// The file that the solution reads, in place of standard input
    #[arg(long, value_name = "NAME")]
    pub input_file: Option<FileName>,
    /// The file that the solution writes, in place of standard output
    #[arg(long, value_name = "NAME")]
    pub output_file: Option<FileName>,
    /// Starter tools to write, with commas between [default: generator,brute]
    #[arg(long, value_name = "TOOL", value_delimiter = ',', num_args = 0..=1, default_missing_values = ["generator", "brute"])]
    pub tools: Vec<Role>,
    /// Your own src/main.rs, in which {{title}} and {{url}} are filled in
    #[arg(long, value_name = "FILE")]
    pub template: Option<PathBuf>,
    /// Add these settings and tools to the existing problem NAME
    #[arg(long, conflicts_with = "template")]
    pub add: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ListFormat {
    Human,
    Json,
}

fn seconds(text: &str) -> Result<std::time::Duration, String> {
    let seconds = text.trim_end_matches('s').parse().ok();
    (seconds.filter(|seconds: &f64| *seconds > 0.0 && *seconds <= 1e6))
        .map(std::time::Duration::from_secs_f64)
        .ok_or("give a number of seconds above 0, and at most 1000000".into())
}

impl Judging {
    pub fn jobs(&self) -> usize {
        self.jobs.map_or_else(default_jobs, usize::from)
    }
}

pub fn default_jobs() -> usize {
    std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MAX_JOBS.into()))
}

impl Command {
    pub fn format(&self) -> Format {
        match self {
            Command::Run(Run { judging, .. })
            | Command::Check(Check { judging, .. })
            | Command::Stress(Stress { judging, .. }) => judging.format,
            Command::List {
                format: ListFormat::Json,
            } => Format::Json,
            _ => Format::Human,
        }
    }
}

/// Reads the command line, or ends the process with the help or a usage error.
pub fn parse(arguments: Vec<OsString>) -> Cli {
    Cli::try_parse_from(with_default_command(arguments)).unwrap_or_else(|mut error| {
        // An unknown command that resembles none of ours is most often a problem's name.
        if error.kind() == ErrorKind::InvalidSubcommand
            && error.get(ContextKind::SuggestedSubcommand).is_none()
        {
            let tip = "to judge a problem, use 'judge run NAME'".into();
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip]));
        }
        error.exit()
    })
}

/// Makes `judge` and `judge --fail-fast` mean `judge run …`.
fn with_default_command(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let mut index = 1;
    while let Some(word) = arguments.get(index).and_then(|word| word.to_str()) {
        match word {
            "--color" => index += 2,
            _ if word.starts_with("--color=") => index += 1,
            "-h" | "--help" | "-V" | "--version" => return arguments,
            _ if word.starts_with('-') => break,
            _ => return arguments,
        }
    }
    arguments.insert(arguments.len().min(1), "run".into());
    arguments
}
