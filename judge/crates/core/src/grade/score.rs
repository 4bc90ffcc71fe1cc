//! From the verdicts of a problem's cases to its score.

use judge_model::case::Case;
use judge_model::config::{Group, Scoring, Settings};
use judge_model::verdict::Verdict;

use super::CaseReport;
use super::reported::Reported;

pub struct Score {
    pub groups: Vec<GroupScore>,
}

pub struct GroupScore {
    pub name: String,
    pub earned: f64,
    pub points: f64,
    /// That of its first failing case.
    pub verdict: Verdict,
    pub cases: usize,
    pub failed: usize,
    /// A group that it requires, and that has failed.
    pub blocked_by: Option<String>,
    pub shortfall: Option<Shortfall>,
}

/// A case that passes, and earns less than it could.
pub struct Shortfall {
    pub case: String,
    pub earned: f64,
    pub worth: f64,
    /// The tool's words.
    pub said: String,
}

impl GroupScore {
    pub fn is_full(&self) -> bool {
        self.earned >= self.points
    }
}

impl Score {
    /// `reports` are those of all the `cases`, in their order. `None` where no group has points.
    pub fn of(settings: &Settings, cases: &[Case], reports: &[CaseReport]) -> Option<Score> {
        let mut all: Vec<GroupScore> = Vec::new();
        for (index, (_, group)) in settings.groups.iter().enumerate() {
            let members = cases
                .iter()
                .zip(reports)
                .filter(|(case, _)| case.groups.contains(&index));
            let members: Vec<&CaseReport> = members.map(|(_, report)| report).collect();
            let mut failures = members
                .iter()
                .map(|report| report.verdict)
                .filter(|verdict| !verdict.passed());
            let has_failed = |other: &&GroupScore| other.failed > 0 || other.blocked_by.is_some();
            let mut required = all
                .iter()
                .filter(|other| group.requires.contains(&other.name));
            let blocked_by = required.find(has_failed).map(|other| other.name.clone());
            all.push(GroupScore {
                name: group.name().into(),
                earned: if blocked_by.is_some() {
                    0.0
                } else {
                    earned(group, &members)
                },
                points: group.points.unwrap_or(0.0),
                failed: failures.clone().count(),
                verdict: failures.next().unwrap_or(Verdict::Accepted),
                cases: members.len(),
                blocked_by,
                shortfall: shortfall(group, &members),
            });
        }
        let mut is_scored = settings
            .groups
            .iter()
            .map(|(_, group)| group.points.is_some());
        all.retain(|_| is_scored.next() == Some(true));
        (!all.is_empty()).then_some(Score { groups: all })
    }

    pub fn earned(&self) -> f64 {
        tidy(self.groups.iter().map(|group| group.earned).sum())
    }

    pub fn points(&self) -> f64 {
        tidy(self.groups.iter().map(|group| group.points).sum())
    }

    pub fn is_full(&self) -> bool {
        self.groups.iter().all(GroupScore::is_full)
    }
}

/// What a case that is worth `worth` earns.
fn amount(group: &Group, report: &CaseReport, worth: f64) -> f64 {
    match (&report.reported, group.out_of) {
        (Some((Reported::Points(amount), _)), Some(whole)) => worth * amount / whole,
        (Some((reported, _)), _) => reported.part_of(worth),
        (None, _) if report.verdict.passed() => worth,
        (None, _) => 0.0,
    }
}

fn case_worth(group: &Group, members: &[&CaseReport]) -> f64 {
    let points = group.points.unwrap_or(0.0);
    match group.scoring {
        Scoring::Sum => points / members.len() as f64,
        Scoring::All | Scoring::Min => points,
    }
}

/// Of the cases that pass with less than their worth, the one that earns least.
fn shortfall(group: &Group, members: &[&CaseReport]) -> Option<Shortfall> {
    let worth = case_worth(group, members);
    let passed = members.iter().filter(|report| report.verdict.passed());
    let amounts = passed.map(|report| (amount(group, report, worth), report));
    let (earned, report) = amounts.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let (_, said) = report.reported.as_ref().filter(|_| earned < worth - 1e-6)?;
    Some(Shortfall {
        case: report.name.clone(),
        earned: tidy(earned),
        worth: tidy(worth),
        said: said.clone(),
    })
}

fn earned(group: &Group, members: &[&CaseReport]) -> f64 {
    let (points, worth) = (group.points.unwrap_or(0.0), case_worth(group, members));
    let amounts = members.iter().map(|report| amount(group, report, worth));
    let earned = match group.scoring {
        Scoring::All if members.iter().all(|report| report.verdict.passed()) => points,
        Scoring::All => 0.0,
        Scoring::Sum => amounts.sum(),
        Scoring::Min => amounts.fold(points, f64::min),
    };
    // Thirds must add up to the whole.
    if earned > points - 1e-6 {
        points
    } else {
        tidy(earned.max(0.0))
    }
}

fn tidy(amount: f64) -> f64 {
    (amount * 1e6).round() / 1e6
}
