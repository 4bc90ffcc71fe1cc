//! A package's settings and groups, as the keys of judge.toml.

use std::collections::HashMap;

use judge_formats::package::{
    Checking, Effect, Group, Mode, Package, Protocol, Rule, ValidatorArgs,
};
use toml_edit::{Array, ArrayOfTables, InlineTable, Item, Table, Value, value};

pub fn entry(package: &Package) -> Table {
    let (settings, mut table) = (&package.settings, Table::new());
    let has_verdict_tool = package.tools.iter().any(|tool| {
        !matches!(
            tool.role,
            judge_formats::package::Role::Generator(_) | judge_formats::package::Role::Brute
        )
    });
    let keys: [(&str, Option<Value>); 9] = [
        (
            "time_limit",
            settings.time_limit.map(|time| time.exact().into()),
        ),
        ("memory_limit", Some(settings.memory_limit.exact().into())),
        (
            "output_limit",
            settings.output_limit.map(|size| size.exact().into()),
        ),
        (
            "tool_time_limit",
            settings.tool_time_limit.map(|time| time.exact().into()),
        ),
        (
            "protocol",
            has_verdict_tool.then(|| {
                if settings.protocol == Protocol::Kattis {
                    "kattis"
                } else {
                    "testlib"
                }
                .into()
            }),
        ),
        ("interactive", settings.interactive.then_some(true.into())),
        (
            "passes",
            (settings.passes > 1).then(|| i64::from(settings.passes).into()),
        ),
        ("input_file", settings.input_file.as_ref().map(Into::into)),
        ("output_file", settings.output_file.as_ref().map(Into::into)),
    ];
    table.extend(
        keys.into_iter()
            .filter_map(|(key, value)| Some((key, value?))),
    );
    add_checking(&mut table, &settings.checking, false);
    if settings.validator_args != ValidatorArgs::ForAll(Vec::new()) {
        table["validator_args"] = validator_args(&settings.validator_args);
    }
    let caveats = package
        .unsupported
        .iter()
        .filter(|feature| feature.effect != Effect::Harmless);
    let caveats: Array = caveats.map(ToString::to_string).collect();
    if !caveats.is_empty() {
        table["caveats"] = value(one_a_line(caveats));
    }
    if !package.groups.is_empty() {
        let sizes = folder_sizes(package);
        table["groups"] = Item::ArrayOfTables(ArrayOfTables::from_iter(
            package.groups.iter().map(|own| group(own, &sizes)),
        ));
    }
    table
}

fn add_checking(table: &mut Table, checking: &Checking, is_groups: bool) {
    match checking {
        Checking::Tool(arguments) if arguments.is_empty() && !is_groups => {}
        Checking::Tool(arguments) => table["checker_args"] = value(Array::from_iter(arguments)),
        Checking::Compare(comparison) => {
            table["compare"] = value(match comparison.mode {
                Mode::Exact => "exact",
                Mode::Lines => "lines",
                Mode::Tokens => "tokens",
            });
            table["ignore_case"] = value(comparison.ignore_case);
            let (absolute, relative) =
                (comparison.absolute_tolerance, comparison.relative_tolerance);
            if !is_groups && (absolute.is_none() || relative.is_none()) {
                // Or one under [defaults] would hold.
                table["float_tolerance"] = value("none");
            }
            let tolerances = match absolute == relative {
                true => vec![("float_tolerance", absolute)],
                false => vec![
                    ("float_absolute_tolerance", absolute),
                    ("float_relative_tolerance", relative),
                ],
            };
            table.extend(
                tolerances
                    .into_iter()
                    .filter_map(|(key, tolerance)| Some((key, tolerance?))),
            );
        }
    }
}

fn validator_args(arguments: &ValidatorArgs) -> Item {
    match arguments {
        ValidatorArgs::ForAll(list) => value(Array::from_iter(list)),
        ValidatorArgs::ByName(lists) => value(InlineTable::from_iter(
            lists
                .iter()
                .map(|(name, list)| (name, Array::from_iter(list))),
        )),
    }
}

fn group(group: &Group, folder_sizes: &HashMap<&str, usize>) -> Table {
    let mut table = Table::new();
    table["name"] = value(&group.name);
    if let Some(score) = group.score {
        table["points"] = value(score.points);
        match score.rule {
            Rule::All => {}
            Rule::Sum => table["scoring"] = value("sum"),
            Rule::Min => table["scoring"] = value("min"),
        }
        table.extend(score.out_of.map(|whole| ("out_of", whole)));
    }
    if !group.requires.is_empty() {
        table["requires"] = value(Array::from_iter(&group.requires));
    }
    let cases = by_folders(&group.cases, folder_sizes);
    if cases != [&group.name] {
        table["cases"] = value(one_a_line(Array::from_iter(cases)));
    }
    if let Some(checking) = &group.checking {
        add_checking(&mut table, checking, true);
    }
    table.extend(
        group
            .validator_args
            .as_ref()
            .map(|arguments| ("validator_args", validator_args(arguments))),
    );
    table
}

/// The folders above a case, the outermost first.
fn folders_of(case: &str) -> impl Iterator<Item = &str> {
    case.match_indices('/').map(|(at, _)| &case[..at])
}

fn sizes_of<'a>(cases: impl Iterator<Item = &'a String>) -> HashMap<&'a str, usize> {
    let mut sizes = HashMap::new();
    for folder in cases.flat_map(|case| folders_of(case)) {
        *sizes.entry(folder).or_default() += 1;
    }
    sizes
}

/// How many cases each folder holds. One that has the name of a case cannot stand for them.
fn folder_sizes(package: &Package) -> HashMap<&str, usize> {
    let mut sizes = sizes_of(package.cases.iter().map(|case| &case.name));
    for case in &package.cases {
        sizes.remove(case.name.as_str());
    }
    sizes
}

/// The cases, with a folder in place of all that it holds.
fn by_folders<'a>(cases: &'a [String], folder_sizes: &HashMap<&str, usize>) -> Vec<&'a str> {
    let own = sizes_of(cases.iter());
    let whole_folder = |case: &'a String| {
        folders_of(case).find(|folder| own.get(folder) == folder_sizes.get(folder))
    };
    let mut seen = std::collections::HashSet::new();
    cases
        .iter()
        .map(|case| whole_folder(case).unwrap_or(case))
        .filter(|name| seen.insert(*name))
        .collect()
}

/// For a long list.
fn one_a_line(mut list: Array) -> Array {
    if list.to_string().len() > 90 {
        list.iter_mut()
            .for_each(|item| item.decor_mut().set_prefix("\n    "));
        list.set_trailing("\n");
        list.set_trailing_comma(true);
    }
    list
}
