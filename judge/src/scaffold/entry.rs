//! Writes a problem's entry into judge.toml, keeping the file's comments, order and encoding.

use anyhow::{Context, Result};
use toml_edit::{DocumentMut, Item, Table, Value};

use crate::config::{self, Config, FileName, Mode};
use crate::files;
use crate::problem::Problem;
use crate::text::{self, Text, clean};
use crate::units::{Size, Time};
use crate::workspace::Workspace;

/// The settings that a new problem can come with.
#[derive(Default)]
pub struct NewSettings {
    pub time_limit: Option<Time>,
    pub memory_limit: Option<Size>,
    pub compare: Option<Mode>,
    pub site: Option<String>,
    pub url: Option<String>,
    pub input_file: Option<FileName>,
    pub output_file: Option<FileName>,
    pub interactive: bool,
}

impl NewSettings {
    /// The limits in which a problem differs from this entry, each with the command that changes it.
    pub fn differences_from(&self, problem: &Problem) -> Vec<String> {
        let settings = &problem.settings;
        let time = self.time_limit.filter(|&time| time != settings.time_limit);
        let memory = self
            .memory_limit
            .filter(|&size| size != settings.memory_limit);
        let limits = [
            time.map(|time| {
                (
                    "time",
                    time.to_string(),
                    time.exact(),
                    settings.time_limit.to_string(),
                )
            }),
            memory.map(|size| {
                (
                    "memory",
                    size.to_string(),
                    size.exact(),
                    settings.memory_limit.to_string(),
                )
            }),
        ];
        let describe = |(limit, new, exact, old)| {
            format!(
                "the page gives a {limit} limit of {new}, and judge.toml keeps {old}; \
                 `judge new {} --add --{limit}-limit {exact}` takes the page's",
                problem.word()
            )
        };
        limits.into_iter().flatten().map(describe).collect()
    }
}

/// A new judge.toml that is known to load, and is not yet written.
pub(super) struct Change {
    pub config: Config,
    text: Option<String>,
}

impl Change {
    pub fn plan(
        workspace: &Workspace,
        name: &str,
        entry: &NewSettings,
        overwrite: bool,
    ) -> Result<Change> {
        let config = &workspace.config;
        let by_url = || {
            config
                .sites
                .values()
                .find(|site| entry.url.as_ref().is_some_and(|url| site.hosts(url)))
        };
        let site = entry
            .site
            .as_ref()
            .map(|name| config.site(name))
            .transpose()?
            .or_else(by_url);
        let keys: [(&str, Option<Value>); 8] = [
            (
                "time_limit",
                entry.time_limit.map(|time| time.exact().into()),
            ),
            (
                "memory_limit",
                entry.memory_limit.map(|size| size.exact().into()),
            ),
            ("compare", entry.compare.map(|mode| mode.name().into())),
            (
                "input_file",
                entry.input_file.as_ref().map(|name| (&name.0).into()),
            ),
            (
                "output_file",
                entry.output_file.as_ref().map(|name| (&name.0).into()),
            ),
            ("interactive", entry.interactive.then_some(true.into())),
            ("site", site.map(|site| (&site.name).into())),
            ("url", entry.url.as_ref().map(Into::into)),
        ];

        let old = text::read_document(&workspace.root.join(config::FILE_NAME), config::MAX_BYTES)?;
        let mut document: DocumentMut = old.parse().context("cannot edit judge.toml")?;
        // Comments at the file's end belong to what stands above them, not to the new table.
        let is_new = document.get("problems").is_none();
        let trailing = document.trailing().as_str().unwrap_or_default().to_string();
        let problems = document.entry("problems").or_insert_with(|| {
            let mut parent = Table::new();
            parent.set_implicit(true);
            Item::Table(parent)
        });
        let is_appended = is_new
            || (problems.get(name).is_none()
                && problems.as_table().is_some_and(|table| !table.is_dotted()));
        let blank = match problems.is_table() {
            true => toml_edit::table(),
            false => toml_edit::value(toml_edit::InlineTable::new()),
        };
        let table = (problems.as_table_like_mut())
            .context("judge.toml: `problems` is not a table")?
            .entry(name)
            .or_insert(blank);
        if let Some(table) = table.as_table_mut().filter(|_| is_appended) {
            table.set_position(Some(isize::MAX));
            let gap = if old.is_empty() || old.ends_with("\n\n") {
                ""
            } else {
                "\n"
            };
            table.decor_mut().set_prefix(format!("{trailing}{gap}"));
        }
        for (key, mut value) in keys
            .into_iter()
            .filter_map(|(key, value)| Some((key, value?)))
        {
            match table.get(key).and_then(Item::as_value) {
                Some(_) if !overwrite => continue,
                Some(old) => *value.decor_mut() = old.decor().clone(),
                None => {}
            }
            table[key] = Item::Value(value);
        }
        if is_appended {
            document.set_trailing("");
        }
        let new = document.to_string();
        Ok(Change {
            config: Config::parse(new.clone()).context("these settings would break judge.toml")?,
            text: (new != old).then_some(new),
        })
    }

    pub fn write(self, workspace: &Workspace) -> Result<()> {
        let Some(text) = self.text else { return Ok(()) };
        let write = || {
            let path = workspace.root.join(config::FILE_NAME).canonicalize()?;
            files::replace(
                &path,
                &Text::Memory(clean::saved_like(&std::fs::read(&path)?, &text)),
            )
        };
        write().context("cannot write judge.toml")
    }
}
