//! The command line. Scripts rely on it: add to it, and never change what is there.

mod arguments;

use std::ffi::OsString;
use std::path::PathBuf;

pub use arguments::*;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Parser, Subcommand};

use crate::report::{Colour, Format};

/// Builds your solution as the site does, runs it, and shows what went wrong.
#[derive(Parser)]
#[command(
    name = "judge",
    version,
    max_term_width = 100,
    // It fits a screen of 80 by 24.
    help_template = "{about}
Usage: judge [FILE | COMMAND] [OPTIONS]
Commands:
{subcommands}

Examples: `judge a.rs` judges a file; `judge` alone, this workspace or problem.
`judge COMMAND --help` lists a command's options; `judge -V` gives the version.
Exit status: 0 passed; 1 a solution failed; 2 another fault; 130 interrupted.
"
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
  judge run a.rs --watch
  judge run trucking --solution other.cpp")]
    Run(Run),
    /// Tell whether a file is ready to submit, extreme inputs included
    #[command(after_help = "Example:
  judge check mr-hu --copy")]
    Check(Check),
    /// Run once on typed or piped input, and show the output
    #[command(after_help = "Examples:
  echo '3 1 2 3' | judge try a.rs
  judge try trucking --case sample --debug")]
    Try(Try),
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
    /// Make a failing case small
    #[command(after_help = "Example:
  judge shrink trucking secret/17")]
    Shrink(Shrink),
    /// Make a problem: from a title, or a Kattis or Polygon package
    #[command(after_help = "Examples:
  judge new 'A. Two Sum' --time-limit 1s --memory-limit 256MB --site codeforces
  judge new a-two-sum --add --tools spec,brute
  judge new --from ~/Downloads/hello.zip")]
    New(New),
    /// Make a workspace with no problems in it
    #[command(after_help = "Example:
  judge init contest")]
    Init {
        /// Where to make it
        #[arg(default_value = ".")]
        dir: PathBuf,
    },
    /// Take cases from a folder, a zip archive or another tool's file
    #[command(after_help = "Example:
  judge import trucking ~/Downloads/samples.zip")]
    Import {
        problem: String,
        /// In any usual layout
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
    /// Print one generated input
    #[command(after_help = "Example:
  judge generate trucking --size max")]
    Generate(Generate),
    /// Print a Rust solution and the modules that it uses as one file
    #[command(after_help = "Example:
  judge bundle src/bin/a.rs")]
    Bundle(Bundle),
    /// Empty the cache of builds, generated inputs and failed outputs
    #[command(after_help = "Example:
  judge clean")]
    Clean,
    /// Print a script that completes the judge's commands in a shell
    #[command(after_help = "Example:
  source <(judge completions bash)")]
    Completions { shell: clap_complete::Shell },
}

/// How a command behaves, whatever it does.
#[derive(Clone, Copy)]
pub struct Manner {
    pub format: Format,
    pub is_verbose: bool,
    /// Standard output is for what the command makes, and for nothing else.
    pub has_product: bool,
    /// It first waits for a paste, where Ctrl-C should simply end it.
    pub awaits_paste: bool,
    /// It runs solutions under limits.
    pub is_judging: bool,
}

impl Command {
    pub fn manner(&self) -> Manner {
        let plain = Manner {
            format: Format::Human,
            is_verbose: false,
            has_product: false,
            awaits_paste: false,
            is_judging: false,
        };
        let judges = Manner {
            is_judging: true,
            ..plain
        };
        match self {
            Command::Run(Run { selection, .. }) | Command::Check(Check { selection, .. }) => {
                Manner {
                    format: selection.judging.format,
                    is_verbose: selection.verbose,
                    ..judges
                }
            }
            Command::Stress(Stress { judging, .. }) | Command::Shrink(Shrink { judging, .. }) => {
                Manner {
                    format: judging.format,
                    ..judges
                }
            }
            Command::Try(_) => Manner {
                has_product: true,
                awaits_paste: true,
                ..judges
            },
            Command::Add(_) => Manner {
                awaits_paste: true,
                ..judges
            },
            Command::Generate(_) | Command::Bundle(_) => Manner {
                has_product: true,
                ..plain
            },
            Command::List {
                format: ListFormat::Json,
            } => Manner {
                format: Format::Json,
                ..plain
            },
            Command::List {
                format: ListFormat::Human,
            }
            | Command::New(_)
            | Command::Init { .. }
            | Command::Import { .. }
            | Command::Listen { .. }
            | Command::Clean
            | Command::Completions { .. } => plain,
        }
    }
}

/// Reads the command line, or ends the process with the help or a usage error.
pub fn parse(arguments: Vec<OsString>) -> Cli {
    Cli::try_parse_from(with_default_command(arguments)).unwrap_or_else(|mut error| {
        // An unknown command is most often the name of a problem or a file.
        if error.kind() == ErrorKind::InvalidSubcommand {
            let tip =
                "to judge a problem, use 'judge run NAME'; for a file, give its extension too"
                    .into();
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip]));
        }
        error.exit()
    })
}

/// Makes `judge`, `judge a.rs` and `judge --fail-fast` mean `judge run …`.
fn with_default_command(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let mut index = 1;
    while let Some(word) = arguments.get(index).and_then(|word| word.to_str()) {
        match word {
            "--color" => index += 2,
            _ if word.starts_with("--color=") => index += 1,
            "-h" | "--help" | "-V" | "--version" => return arguments,
            // No command has a dot or a slash in its name.
            _ if word.starts_with('-') || word.contains(['.', '/', '\\']) => break,
            _ => return arguments,
        }
    }
    arguments.insert(arguments.len().min(1), "run".into());
    arguments
}
