//! Reads a package in the Kattis format: legacy, current, or as DOMjudge extends it.

mod comparison;
mod constants;
mod data;
mod document;
mod grouping;
mod legacy_scores;
mod metadata;
mod scores;
mod submissions;
mod tools;

use anyhow::{Result, ensure};
use constants::Constants;
use data::Folder;
use document::Document;
use metadata::{INI, Kind};
use scores::Unscorable;

use super::model::{Group, Package, Rule};
use super::tree::{Tree, extension};
use super::unsupported::{Effect, Omissions};

const MAX_PROGRAMS: usize = 200;
const MAX_SCORED_FOLDERS: usize = 1000;

pub fn read(tree: &Tree, omissions: &mut Omissions) -> Result<Package> {
    let text = tree.document("problem.yaml")?.unwrap_or_default();
    let problem = &Document::parse("problem.yaml", &text)?;
    let mut kind = metadata::kind(problem, omissions)?;
    // DOMjudge takes a validator's score without being told to.
    kind.validator_scores |= kind.is_scored && tools::writes_scores(tree);
    let kind = &kind;
    let mut settings = metadata::settings(tree, problem, kind)?;
    let constants = &Constants::of(problem);

    for folder in tools::INPUT_FOLDERS.iter().chain(&tools::OUTPUT_FOLDERS) {
        ensure!(
            tree.children(folder).len() <= MAX_PROGRAMS,
            "{folder} has over {MAX_PROGRAMS} programs, the limit; remove some"
        );
    }
    let mut search = tools::Search {
        tree,
        constants,
        omissions,
    };
    let mut tools = Vec::from_iter(search.output_validator(kind));
    let has_output_validator = !tools.is_empty();
    tools.extend(search.input_validators());

    let mut walk = data::Walk {
        tree,
        problem,
        kind,
        constants,
        has_output_validator,
        omissions,
    };
    let data = walk.data()?;
    let mut groups = scored_groups(problem, kind, &data, omissions)?;
    if kind.validator_scores && !kind.is_legacy && !has_legacy_scores(&data) {
        scores::bound_each_case(&mut groups);
    }
    name_other_scoring(tree, kind, &data, &groups, omissions);
    grouping::set_usual_arguments(&data, &mut settings);
    grouping::carry_arguments(&data, &settings, &mut groups);
    let cases = grouping::without_copies(&data, &mut groups)?;

    name_other_parts(tree, &data, omissions);
    name_strays(tree, omissions);
    if !has_output_validator {
        name_domjudge_scripts(tree, omissions)?;
    }
    Ok(Package {
        format: match is_domjudge(tree) {
            true => "Kattis (DOMjudge)",
            false if kind.is_legacy => "Kattis (legacy)",
            false => "Kattis",
        },
        short_name: None,
        settings,
        tools,
        cases,
        groups,
        submissions: submissions::list(tree)?,
        unsupported: Vec::new(),
    })
}

fn scored_groups(
    problem: &Document,
    kind: &Kind,
    data: &Folder,
    omissions: &mut Omissions,
) -> Result<Vec<Group>> {
    if !kind.is_scored {
        return Ok(Vec::new());
    }
    ensure!(
        folder_count(data) <= MAX_SCORED_FOLDERS,
        "data/ has over {MAX_SCORED_FOLDERS} folders, the limit for a scored problem; merge some"
    );
    let groups = if kind.is_legacy || has_legacy_scores(data) {
        let mut flattening = legacy_scores::Flattening {
            problem,
            validator_scores: kind.validator_scores,
            omissions,
        };
        flattening.groups(data)
    } else {
        scores::groups(data)
    };
    let groups = groups.and_then(|groups| match scores::total(&groups) > 0.0 {
        true => Ok(groups),
        false => Err(Unscorable::at(problem, "a full score of 0")),
    });
    match groups {
        Ok(groups) => Ok(groups),
        Err(Unscorable::Malformed(error)) => Err(error),
        Err(Unscorable::Feature { place, feature }) => {
            let feature =
                format!("{feature} is not supported, so cases pass or fail, with no score");
            omissions.add(Effect::Scores, &place, &feature);
            Ok(Vec::new())
        }
    }
}

/// Some packages name the current version, and keep the legacy grader's settings.
fn has_legacy_scores(folder: &Folder) -> bool {
    folder.document.get("accept_score").is_some() || folder.folders.iter().any(has_legacy_scores)
}

fn name_other_scoring(
    tree: &Tree,
    kind: &Kind,
    data: &Folder,
    groups: &[Group],
    omissions: &mut Omissions,
) {
    if let Some(place) = custom_grading(data).filter(|_| !kind.is_scored) {
        omissions.add(
            Effect::Verdicts,
            place,
            "a custom grader is not supported, so every case must pass",
        );
    }
    let adds_up = |group: &Group| group.score.is_some_and(|score| score.rule == Rule::Sum);
    if is_domjudge(tree) && has_legacy_scores(data) && groups.iter().any(adds_up) {
        let feature = "`accept_score` counts for each case, as the format says; DOMjudge may count it once a group";
        omissions.add(Effect::Scores, "data", feature);
    }
}

fn custom_grading(folder: &Folder) -> Option<&str> {
    match folder.document.text("grading") {
        Ok(Some("custom")) => Some(&folder.document.place),
        _ => folder.folders.iter().find_map(custom_grading),
    }
}

fn folder_count(folder: &Folder) -> usize {
    1 + folder.folders.iter().map(folder_count).sum::<usize>()
}

fn name_other_parts(tree: &Tree, data: &Folder, omissions: &mut Omissions) {
    let included = "files to be built with each solution are left out";
    let on_source = "a check of the solution's source is left out";
    let on_answers = "checks of the answer files are left out";
    for (folder, effect, feature) in [
        ("include", Effect::Verdicts, included),
        ("static_validator", Effect::Lenient, on_source),
        ("answer_validators", Effect::Harmless, on_answers),
        ("graders", Effect::Harmless, "the grader is left out"),
        ("generators", Effect::Harmless, "generators are left out"),
    ] {
        if tree.has_folder(folder) {
            omissions.add(effect, folder, feature);
        }
    }
    if data.child("secret").is_none() {
        let feature = "it has no cases; they may have to be generated with the package's own tools";
        omissions.add(Effect::Lenient, "data/secret", feature);
    }
    if tree.file("problem.yaml").is_none() && !is_domjudge(tree) {
        let feature = "it is missing, and with it any tolerance or kind of problem";
        omissions.add(Effect::Verdicts, "problem.yaml", feature);
    }
}

fn is_domjudge(tree: &Tree) -> bool {
    tree.file(INI).or(tree.file(".timelimit")).is_some()
}

fn name_strays(tree: &Tree, omissions: &mut Omissions) {
    for place in &tree.strays {
        let top = place.split('/').next().unwrap_or_default();
        let effect = match top {
            "problem.yaml" | ".timelimit" | INI | "include" => Effect::Verdicts,
            "data" if extension(place) == "yaml" => Effect::Verdicts,
            "data" => Effect::Lenient,
            "submissions" => Effect::Harmless,
            _ if tools::OUTPUT_FOLDERS.contains(&top) => Effect::Verdicts,
            _ if tools::INPUT_FOLDERS.contains(&top) => Effect::Harmless,
            _ => continue,
        };
        let feature = "it is neither a file nor a link to one in the package, and is not read";
        omissions.add(effect, place, feature);
    }
}

fn name_domjudge_scripts(tree: &Tree, omissions: &mut Omissions) -> Result<()> {
    let ini = metadata::ini(tree)?;
    for (key, usual) in [("special_compare", "compare"), ("special_run", "run")] {
        if ini.get(key).is_some_and(|script| script != usual) {
            let feature = format!("`{key}` names a program that only the contest's server has");
            omissions.add(Effect::Verdicts, INI, &feature);
        }
    }
    Ok(())
}
