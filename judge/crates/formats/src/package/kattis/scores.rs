//! The groups and points of the current format, and the reasons to go without points.

use super::data::Folder;
use super::document::Document;
use crate::package::model::{Group, Rule, Score};
use crate::package::numbers::POINTS;
use crate::package::unsupported::printable;

pub type Scoring<T> = Result<T, Unscorable>;

pub enum Unscorable {
    /// Groups with points cannot express it. No score is then better than a wrong one.
    Feature {
        place: String,
        feature: &'static str,
    },
    Malformed(anyhow::Error),
}

impl Unscorable {
    pub fn at(document: &Document, feature: &'static str) -> Unscorable {
        let place = document.place.clone();
        Unscorable::Feature { place, feature }
    }
}

impl From<anyhow::Error> for Unscorable {
    fn from(error: anyhow::Error) -> Unscorable {
        Unscorable::Malformed(error)
    }
}

pub fn total(groups: &[Group]) -> f64 {
    let scores = groups.iter().filter_map(|group| group.score);
    scores.map(|score| score.points).sum()
}

/// No case may earn more than its own part of the points.
pub fn bound_each_case(groups: &mut [Group]) {
    for group in groups {
        if let Some(score) = group.score.as_mut().filter(|score| score.points > 0.0) {
            score.out_of = match score.rule {
                Rule::All => None,
                Rule::Sum => Some(score.points / group.cases.len() as f64),
                Rule::Min => Some(score.points),
            };
        }
    }
}

/// The keys below `scoring` are those of the format's drafts.
pub fn groups(data: &Folder) -> Scoring<Vec<Group>> {
    let mut groups = Vec::new();
    if let Some(sample) = data.child("sample") {
        let nothing = Some(Score::new(0.0, Rule::All));
        groups.push(Group::new("sample", sample.case_names(), nothing));
    }
    let Some(secret) = data.child("secret") else {
        return Ok(groups);
    };
    let points = max_score(secret)?.unwrap_or(100.0);
    let rule = rule(secret)?.unwrap_or(Rule::Sum);
    let for_all = requires(secret, &groups)?;
    let has_groups = secret.folders.iter().any(|folder| folder.has_document);
    if !has_groups || rule == Rule::All {
        let mut whole = Group::new(
            "secret",
            secret.case_names(),
            Some(Score::new(points, rule)),
        );
        whole.requires = for_all;
        groups.push(whole);
        return Ok(groups);
    }
    let refuse = |feature| Err(Unscorable::at(&secret.document, feature));
    if rule == Rule::Min {
        return refuse("the least of several groups");
    } else if !secret.cases.is_empty() {
        return refuse("a case beside the groups");
    }
    let share = share_of_rest(secret, points)?;
    for folder in &secret.folders {
        let mut inner = folder.folders.iter();
        if inner.any(|inner| inner.document.get("scoring").is_some()) {
            return refuse("a scored group inside another");
        }
        let rule = self::rule(folder)?.unwrap_or(Rule::All);
        let score = Score::new(max_score(folder)?.unwrap_or(share), rule);
        let mut group = Group::new(&folder.name, folder.case_names(), Some(score));
        group.requires = [for_all.clone(), requires(folder, &groups)?].concat();
        group.requires.sort();
        group.requires.dedup();
        groups.push(group);
    }
    Ok(groups)
}

/// What a group without a `max_score` gets.
fn share_of_rest(secret: &Folder, mut points: f64) -> Scoring<f64> {
    let mut sharers = 0;
    for folder in &secret.folders {
        match max_score(folder)? {
            Some(own) => points -= own,
            None => sharers += 1,
        }
    }
    Ok(points.max(0.0) / f64::from(sharers.max(1)))
}

fn max_score(folder: &Folder) -> Scoring<Option<f64>> {
    let document = &folder.document;
    let key = document.spelling(&["max_score", "scoring.score"]);
    if document.text(key)? == Some("unbounded") {
        return Err(Unscorable::at(document, "a score with no upper bound"));
    }
    let for_the_source = document.text("static_validation_score")?;
    if for_the_source.is_some_and(|score| score != "pass-fail") {
        return Err(Unscorable::at(document, "a score from a static validator"));
    }
    Ok(document.number(key, POINTS)?)
}

fn rule(folder: &Folder) -> anyhow::Result<Option<Rule>> {
    let document = &folder.document;
    let key = document.spelling(&["score_aggregation", "scoring.aggregation"]);
    match document.text(key)? {
        None => Ok(None),
        Some("pass-fail") => Ok(Some(Rule::All)),
        Some("sum") => Ok(Some(Rule::Sum)),
        Some("min") => Ok(Some(Rule::Min)),
        Some(_) => Err(document.error(key, "write pass-fail, sum or min")),
    }
}

fn requires(folder: &Folder, earlier: &[Group]) -> anyhow::Result<Vec<String>> {
    let document = &folder.document;
    let key = document.spelling(&["require_pass", "scoring.require_pass"]);
    let mut names = Vec::new();
    for name in document.words(key)?.unwrap_or_default() {
        let in_secret = format!("secret/{name}");
        match (earlier.iter()).find(|group| group.name == name || group.name == in_secret) {
            Some(group) => names.push(group.name.clone()),
            None if name == "sample" => {}
            None => {
                let name = printable(&name);
                let cause = format!("no earlier group with cases is called `{name}`; correct it");
                return Err(document.error(key, cause));
            }
        }
    }
    Ok(names)
}
