//! Reads the score that a checker or an interactor gives an output.

use anyhow::{Context, Result, bail};
use judge_model::text::Text;

/// How much of the end of a tool's standard error is searched. testlib's message follows the score.
const SEARCHED: u64 = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Reported {
    Points(f64),
    /// From 0 to 1.
    Share(f64),
}

impl Reported {
    /// In points, for an output that can earn `whole`.
    pub fn part_of(self, whole: f64) -> f64 {
        match self {
            Reported::Points(amount) => amount,
            Reported::Share(share) => whole * share,
        }
    }
}

/// The Kattis way, in the files of `folder`.
pub fn in_feedback(files: &[(String, Text)], folder: &str) -> Result<Option<Reported>> {
    let read = |name: &str| {
        let (_, text) = files
            .iter()
            .find(|file| file.0.strip_prefix(folder) == Some(name))?;
        Some(number(&String::from_utf8_lossy(
            &text.tail(1000).unwrap_or_default(),
        )))
    };
    Ok(match (read("score.txt"), read("score_multiplier.txt")) {
        (Some(points), _) => Some(Reported::Points(points?)),
        (None, Some(share)) => Some(Reported::Share(share?.clamp(0.0, 1.0))),
        (None, None) => None,
    })
}

/// testlib's way. `has_points` says that the exit status is that of `quitp`.
pub fn on_stderr(stderr: &Text, has_points: bool) -> Result<Option<Reported>> {
    let said = stderr.tail(SEARCHED)?;
    let said = String::from_utf8_lossy(&said);
    let after = |start| said.lines().find_map(|line| line.strip_prefix(start));
    Ok(match (after("partially correct ("), after("points ")) {
        (Some(percent), _) => Some(Reported::Share((number(percent)? / 100.0).clamp(0.0, 1.0))),
        (None, Some(points)) if has_points && points.starts_with("points_info=") => {
            bail!("testlib's `quitpi` is not supported; use `quitp`")
        }
        (None, Some(points)) if has_points => Some(Reported::Points(number(points)?)),
        _ => None,
    })
}

fn number(text: &str) -> Result<f64> {
    let mut words = text.split(|c: char| c.is_whitespace() || c == ')');
    let word = words.find(|word| !word.is_empty()).unwrap_or_default();
    let amount = word.parse().ok().filter(|amount: &f64| amount.is_finite());
    amount.with_context(|| format!("{word:?} is no number"))
}
