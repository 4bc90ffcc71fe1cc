//! From the verdicts of a problem's cases to its score.

use super::{CaseReport, Verdict};
use crate::config::{Group, Scoring, Settings};
use crate::problem::cases::Case;

/// What a checker or an interactor says that an output is worth.
#[derive(Clone, Copy, PartialEq)]
pub enum Reported {
    Points(f64),
    /// From 0 to 1.
    Share(f64),
}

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

fn earned(group: &Group, members: &[&CaseReport]) -> f64 {
    let points = group.points.unwrap_or(0.0);
    let amounts = |worth: f64| {
        members.iter().map(move |report| match report.reported {
            Some(Reported::Share(share)) => worth * share,
            Some(Reported::Points(amount)) => {
                group.out_of.map_or(amount, |whole| worth * amount / whole)
            }
            None if report.verdict.passed() => worth,
            None => 0.0,
        })
    };
    let earned = match group.scoring {
        Scoring::All if members.iter().all(|report| report.verdict.passed()) => points,
        Scoring::All => 0.0,
        Scoring::Sum => amounts(points / members.len() as f64).sum(),
        Scoring::Min => amounts(points).fold(points, f64::min),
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
