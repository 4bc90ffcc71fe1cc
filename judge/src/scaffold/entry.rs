//! Writes a problem's entry into judge.toml, keeping the file's comments, order and encoding.

use anyhow::{Context, Result};
use judge_core::problem::Problem;
use judge_model::config::{CompareMode, Config, FileName, Protocol, Tolerance};
use judge_model::text::{Text, clean};
use judge_model::units::{Size, Time};
use judge_model::{config, files, text};
use toml_edit::{DocumentMut, Item, Table, Value};

use crate::workspace::Workspace;

/// The settings that a new problem can come with.
#[derive(Default)]
pub struct NewSettings {
    pub time_limit: Option<Time>,
    pub memory_limit: Option<Size>,
    pub compare: Option<CompareMode>,
    pub float_tolerance: Option<Tolerance>,
    pub ignore_case: bool,
    pub protocol: Option<Protocol>,
    pub site: Option<String>,
    pub url: Option<String>,
    pub input_file: Option<FileName>,
    pub output_file: Option<FileName>,
    pub interactive: bool,
}

impl NewSettings {
    /// But for the site and the URL.
    fn keys(&self) -> Vec<(&'static str, Value)> {
        let protocol = |protocol| {
            if protocol == Protocol::Kattis {
                "kattis"
            } else {
                "testlib"
            }
        };
        let keys: [(&str, Option<Value>); 9] = [
            (
                "time_limit",
                self.time_limit.map(|time| time.exact().into()),
            ),
            (
                "memory_limit",
                self.memory_limit.map(|size| size.exact().into()),
            ),
            ("compare", self.compare.map(|mode| mode.name().into())),
            (
                "float_tolerance",
                self.float_tolerance
                    .map(|tolerance| tolerance.amount().map_or("none".into(), Into::into)),
            ),
            ("ignore_case", self.ignore_case.then_some(true.into())),
            (
                "input_file",
                self.input_file.as_ref().map(|name| (&name.0).into()),
            ),
            (
                "output_file",
                self.output_file.as_ref().map(|name| (&name.0).into()),
            ),
            ("protocol", self.protocol.map(|own| protocol(own).into())),
            ("interactive", self.interactive.then_some(true.into())),
        ];
        keys.into_iter()
            .filter_map(|(key, value)| Some((key, value?)))
            .collect()
    }

    /// An interactor makes a problem interactive by being there.
    pub(super) fn is_empty(&self) -> bool {
        self.keys().len() == usize::from(self.interactive)
            && self.site.is_none()
            && self.url.is_none()
    }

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
    /// `base` starts a new problem's entry. Without `overwrite`, a key that the entry has stays.
    pub fn plan(
        workspace: &Workspace,
        name: &str,
        base: Option<Table>,
        settings: &NewSettings,
        overwrite: bool,
    ) -> Result<Change> {
        let config = &workspace.config;
        let by_url = || {
            config
                .sites
                .values()
                .find(|site| settings.url.as_ref().is_some_and(|url| site.hosts(url)))
        };
        let site = settings
            .site
            .as_ref()
            .map(|name| config.site(name))
            .transpose()?
            .or_else(by_url);
        let mut keys = settings.keys();
        keys.extend(site.map(|site| ("site", Value::from(&site.name))));
        keys.extend(settings.url.as_ref().map(|url| ("url", Value::from(url))));

        let old = text::read_document(&workspace.root.join(config::FILE_NAME), config::MAX_BYTES)?;
        let mut document: DocumentMut = old.parse().context("cannot edit judge.toml")?;
        let entry = entry_in(&mut document, name, &old)?;
        for (key, mut item) in base.into_iter().flatten() {
            // Its groups stand right behind it.
            for group in item
                .as_array_of_tables_mut()
                .into_iter()
                .flat_map(|groups| groups.iter_mut())
            {
                group.set_position(Some(isize::MAX));
            }
            entry[key.as_str()] = match entry.is_table() {
                true => item,
                false => item.into_value().map_or_else(|item| item, Item::Value),
            };
        }
        for (key, mut value) in keys {
            match entry.get(key).and_then(Item::as_value) {
                Some(_) if !overwrite => continue,
                Some(old) => *value.decor_mut() = old.decor().clone(),
                None => {}
            }
            entry[key] = Item::Value(value);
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
            let path = files::real_path(&workspace.root.join(config::FILE_NAME))?;
            files::replace(
                &path,
                &Text::Memory(clean::saved_like(&std::fs::read(&path)?, &text)),
            )
        };
        write().context("cannot write judge.toml")
    }
}

/// A problem's entry. A new one is in the style of the others, and where it can be, at the file's end.
fn entry_in<'a>(document: &'a mut DocumentMut, name: &str, text: &str) -> Result<&'a mut Item> {
    let is_appended = document.get("problems").is_none_or(|problems| {
        problems.get(name).is_none() && problems.as_table().is_some_and(|table| !table.is_dotted())
    });
    let mut blank = Table::new();
    if is_appended {
        // Comments at the file's end belong to what stands above them, not to the new table.
        let trailing = document.trailing().as_str().unwrap_or_default();
        let gap = if text.is_empty() || text.ends_with("\n\n") {
            ""
        } else {
            "\n"
        };
        blank.decor_mut().set_prefix(format!("{trailing}{gap}"));
        blank.set_position(Some(isize::MAX));
        document.set_trailing("");
    }
    let problems = document.entry("problems").or_insert_with(|| {
        let mut parent = Table::new();
        parent.set_implicit(true);
        Item::Table(parent)
    });
    let blank = if problems.is_table() {
        Item::Table(blank)
    } else {
        toml_edit::value(toml_edit::InlineTable::new())
    };
    let problems = problems
        .as_table_like_mut()
        .context("judge.toml: `problems` is not a table")?;
    Ok(problems.entry(name).or_insert(blank))
}
