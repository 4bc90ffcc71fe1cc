//! What the flags of Kattis's default output validator come to as a comparison.

use anyhow::{Context, Result};

use crate::package::model::{Comparison, Mode};
use crate::package::numbers;
use crate::package::unsupported::{Effect, Omissions, printable};

/// `place` is the file that gives the flags.
pub fn from_flags(flags: &[String], place: &str, omissions: &mut Omissions) -> Result<Comparison> {
    let mut comparison = Comparison {
        ignore_case: true,
        ..Comparison::default()
    };
    let mut flags = flags.iter();
    while let Some(flag) = flags.next() {
        let mut tolerance = || {
            let number = numbers::parse(flags.next().map_or("", String::as_str), 0.0..=1e18);
            (number.map(Some)).with_context(|| format!("{}: `{flag}`", printable(place)))
        };
        match flag.as_str() {
            "case_sensitive" => comparison.ignore_case = false,
            "space_change_sensitive" => comparison.mode = Mode::Exact,
            "float_absolute_tolerance" => comparison.absolute_tolerance = tolerance()?,
            "float_relative_tolerance" => comparison.relative_tolerance = tolerance()?,
            "float_tolerance" => {
                comparison.absolute_tolerance = tolerance()?;
                comparison.relative_tolerance = comparison.absolute_tolerance;
            }
            _ => {
                let feature = format!("the default validator has no flag `{flag}`; it is not used");
                omissions.add(Effect::Verdicts, place, &feature);
            }
        }
    }
    let tolerance = (comparison.absolute_tolerance).or(comparison.relative_tolerance);
    if comparison.mode == Mode::Exact && (comparison.ignore_case || tolerance.is_some()) {
        comparison.mode = Mode::Lines;
        let feature = "`space_change_sensitive` becomes a comparison of lines, which lets pass \
            white space at the end of a line or of the output";
        omissions.add(Effect::Lenient, place, feature);
    }
    Ok(comparison)
}
