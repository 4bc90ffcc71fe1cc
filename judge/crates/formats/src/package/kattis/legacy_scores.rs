//! Flattens the legacy format's tree of default graders into groups with points.

use anyhow::Result;

use super::data::Folder;
use super::document::Document;
use super::scores::{Scoring, Unscorable, total};
use crate::package::model::{Group, Rule, Score};
use crate::package::numbers;
use crate::package::unsupported::{Effect, Omissions};

#[derive(Clone, Copy, PartialEq)]
enum Combine {
    Sum,
    Average,
    Min,
    Max,
}

/// A folder's settings; each comes from the nearest folder that has it.
#[derive(Clone, Copy)]
struct Grader {
    combine: Combine,
    ignores_sample: bool,
    /// The folder may count as accepted although a case fails.
    forgives: bool,
    stops_at_failure: bool,
    is_custom: bool,
    accept_score: f64,
    reject_score: f64,
    highest: f64,
}

impl Grader {
    const DEFAULT: Grader = Grader {
        combine: Combine::Sum,
        ignores_sample: false,
        forgives: false,
        stops_at_failure: true,
        is_custom: false,
        accept_score: 1.0,
        reject_score: 0.0,
        highest: f64::INFINITY,
    };

    /// With the keys of `document` that start with `prefix`.
    fn with(mut self, document: &Document, prefix: &str) -> Result<Grader> {
        let key = |name| format!("{prefix}{name}");
        if let Some(flags) = document.words(&key("grader_flags"))? {
            self.set_flags(&flags);
        }
        if let Some(policy) = document.text(&key("on_reject"))? {
            self.stops_at_failure = matches!(policy, "break" | "first_error");
        }
        if let Some(grading) = document.text(&key("grading"))? {
            self.is_custom = grading == "custom";
        }
        let score = |name| document.number(&key(name), -1e15..=1e15);
        self.accept_score = score("accept_score")?.unwrap_or(self.accept_score);
        self.reject_score = score("reject_score")?.unwrap_or(self.reject_score);
        if let Some(range) = document.words(&key("range"))? {
            let top = range.get(1).map_or("", String::as_str);
            self.highest = numbers::parse(top, f64::MIN..=f64::INFINITY)
                .map_err(|_| document.error(&key("range"), "write two numbers, such as `0 100`"))?;
        }
        Ok(self)
    }

    fn set_flags(&mut self, flags: &[String]) {
        let has = |wanted: &str| flags.iter().any(|flag| flag == wanted);
        let last_mode = flags.iter().rev().find_map(|flag| match flag.as_str() {
            "sum" => Some(Combine::Sum),
            "avg" => Some(Combine::Average),
            "min" => Some(Combine::Min),
            "max" => Some(Combine::Max),
            _ => None,
        });
        self.combine = last_mode.unwrap_or(Combine::Sum);
        self.ignores_sample = has("ignore_sample");
        self.forgives = has("always_accept") || has("accept_if_any_accepted");
    }
}

pub struct Flattening<'a> {
    pub problem: &'a Document,
    pub validator_scores: bool,
    pub omissions: &'a mut Omissions,
}

impl Flattening<'_> {
    pub fn groups(&mut self, data: &Folder) -> Scoring<Vec<Group>> {
        let objective = (self.problem).spelling(&["grading.objective", "scoring.objective"]);
        if self.problem.text(objective)? == Some("min") {
            return Err(Unscorable::at(self.problem, "a score to be minimised"));
        }
        self.folder(data, Grader::DEFAULT)
    }

    fn grader(&self, folder: &Folder, above: Grader) -> Result<Grader> {
        // Early packages have these keys in problem.yaml, where they hold for every folder.
        (above.with(&folder.document, "")?).with(self.problem, "grading.")
    }

    fn folder(&mut self, folder: &Folder, above: Grader) -> Scoring<Vec<Group>> {
        let grader = self.grader(folder, above)?;
        let refuse = |feature| Err(Unscorable::at(&folder.document, feature));
        // Samples that have no range of their own would otherwise be worth the whole problem.
        let is_unbounded = self.validator_scores && folder.document.get("range").is_none();
        if folder.name == "sample" && (above.ignores_sample || is_unbounded) {
            let nothing = Some(Score::new(0.0, Rule::All));
            return Ok(vec![Group::new("sample", folder.case_names(), nothing)]);
        } else if grader.is_custom {
            return refuse("a custom grader");
        }
        let mut groups = Vec::new();
        if !folder.cases.is_empty() {
            let names = folder.cases.iter().map(|case| case.name.clone());
            let score = self.score_of_cases(folder, grader)?;
            groups.push(Group::new(&folder.name, names.collect(), Some(score)));
        }
        let parts = groups.len() + folder.folders.len();
        let is_root_of_one = folder.name.is_empty() && grader.ignores_sample;
        let combine = match parts == 1 || is_root_of_one {
            true => Combine::Sum,
            false => grader.combine,
        };
        groups.extend(self.inner_folders(folder, grader, combine)?);
        match combine {
            Combine::Sum => {}
            Combine::Average if folder.cases.is_empty() => divide(&mut groups, parts as f64),
            Combine::Min if groups.len() == parts => groups = vec![least(folder, &groups)?],
            _ => return refuse("this way of combining nested groups"),
        }
        if total(&groups) > grader.highest + 1e-6 {
            return refuse("a `range` that is less than the points of its groups");
        }
        Ok(groups)
    }

    fn inner_folders(
        &mut self,
        folder: &Folder,
        grader: Grader,
        combine: Combine,
    ) -> Scoring<Vec<Group>> {
        let (mut groups, mut must_pass) = (Vec::new(), Vec::new());
        for inner in &folder.folders {
            let mut inner_groups = self.folder(inner, grader)?;
            for group in &mut inner_groups {
                group.requires.extend_from_slice(&must_pass);
            }
            let stops = grader.stops_at_failure && combine != Combine::Min;
            if stops && !self.grader(inner, grader)?.forgives {
                must_pass = inner_groups.iter().map(|g| g.name.clone()).collect();
            }
            groups.append(&mut inner_groups);
        }
        Ok(groups)
    }

    fn score_of_cases(&mut self, folder: &Folder, grader: Grader) -> Scoring<Score> {
        let refuse = |feature| Err(Unscorable::at(&folder.document, feature));
        let count = folder.cases.len() as f64;
        let points = match grader.combine {
            _ if self.validator_scores => grader.highest,
            Combine::Sum => grader.accept_score * count,
            _ => grader.accept_score,
        };
        if !numbers::POINTS.contains(&points) {
            return refuse("a score that is negative or has no upper bound");
        } else if grader.reject_score != 0.0 {
            return refuse("a `reject_score` other than 0");
        }
        let is_all_or_least = grader.combine == Combine::Min || count == 1.0 || points == 0.0;
        if is_all_or_least {
            let is_graded = self.validator_scores && points > 0.0;
            let rule = if is_graded { Rule::Min } else { Rule::All };
            return Ok(Score::new(points, rule));
        } else if grader.combine == Combine::Max {
            return refuse("the grader flag `max`");
        } else if grader.stops_at_failure {
            let feature = "`on_reject: break` is not followed: cases after a failure still score";
            (self.omissions).add(Effect::Scores, &folder.document.place, feature);
        }
        let is_mean_of_reports = self.validator_scores && grader.combine == Combine::Average;
        Ok(Score {
            out_of: is_mean_of_reports.then_some(points),
            ..Score::new(points, Rule::Sum)
        })
    }
}

/// Shrinks the points, while a tool's reports keep their old scale.
fn divide(groups: &mut [Group], divisor: f64) {
    for group in groups {
        let Some(score) = &mut group.score else {
            continue;
        };
        let worth = match score.rule {
            Rule::All => None,
            Rule::Sum => Some(score.points / group.cases.len() as f64),
            Rule::Min => Some(score.points),
        };
        score.out_of = score.out_of.or(worth);
        score.points /= divisor;
    }
}

/// One group that scores as the least of `parts` does.
fn least(folder: &Folder, parts: &[Group]) -> Scoring<Group> {
    let scores: Vec<Score> = parts.iter().filter_map(|part| part.score).collect();
    let points = scores.iter().map(|s| s.points).fold(f64::MAX, f64::min);
    let rule = if scores.iter().all(|score| score.rule == Rule::All) {
        Rule::All
    } else if (scores.iter()).all(|score| *score == Score::new(points, Rule::Min)) {
        Rule::Min
    } else {
        let feature = "the least of groups that give partial scores";
        return Err(Unscorable::at(&folder.document, feature));
    };
    let name = Some(folder.name.as_str()).filter(|name| !name.is_empty());
    let score = Some(Score::new(points, rule));
    Ok(Group::new(
        name.unwrap_or("all"),
        folder.case_names(),
        score,
    ))
}
