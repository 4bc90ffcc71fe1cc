//! The score of a problem with points: a line for each group, and the total.

use judge_core::report::{GroupScore, Score};
use judge_model::{printable, words};

use super::style::{self, GREEN, STRONG, WARNING, badge, paint};

const TOTAL: &str = "score";

pub fn table(score: &Score) -> Vec<String> {
    let names = score.groups.iter().map(|group| group.name.as_str());
    let width = style::widest(names.chain([TOTAL]));
    let mut lines = vec![String::new()];
    for group in &score.groups {
        let name = style::padded(&printable::line(&group.name), width);
        let (badge, points) = (badge(group.verdict), points(group.earned, group.points));
        lines.push(format!("  {badge} {name} {points} {}", remark(group)));
    }
    let label = paint(STRONG, style::padded(TOTAL, width));
    let total = points(score.earned(), score.points());
    lines.push(format!("      {label} {total}"));
    lines
}

fn points(earned: f64, most: f64) -> String {
    let style = if earned >= most { GREEN } else { WARNING };
    paint(style, format!("{earned:>5} / {most:<5}"))
}

/// The number of cases, and why the group lost points.
fn remark(group: &GroupScore) -> String {
    let cases = words::count(group.cases, "case");
    if group.failed > 0 {
        return format!("{} of {cases} failed", group.failed);
    }
    if let Some(other) = &group.blocked_by {
        return format!("{cases}; it requires {}", printable::line(other));
    }
    let Some(worst) = group.shortfall.as_ref().filter(|_| !group.is_full()) else {
        return cases;
    };
    let name = printable::line(&worst.case);
    let mut remark = format!("{cases}; {name} earns {} of {}", worst.earned, worst.worth);
    if let Some(line) = worst.message.lines().last() {
        remark += &format!(": {}", printable::shortened(&printable::line(line), 100));
    }
    remark
}
