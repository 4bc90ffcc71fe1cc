//! Describes a mismatch in one line.

use std::io;

use judge_model::config::{CompareMode, Comparison};
use judge_model::text::{Text, is_space};
use judge_model::{printable, words};

use super::bytes::whole_characters;
use super::scan;
use super::scan::{Mismatch, Place};

pub fn mismatch(
    answer: &Text,
    output: &Text,
    mismatch: &Mismatch,
    comparison: Comparison,
) -> io::Result<String> {
    match mismatch.is_layout {
        true => layout(answer, output, mismatch, comparison.mode),
        false => tokens(answer, output, mismatch, comparison),
    }
}

fn tokens(
    answer: &Text,
    output: &Text,
    mismatch: &Mismatch,
    comparison: Comparison,
) -> io::Result<String> {
    let expected = token_at(answer, mismatch.answer)?;
    let got = token_at(output, mismatch.output)?;
    let line = |place: Place| place.token.breaks + 1;
    let mut message = if mismatch.output.is_end {
        let ending = match (output.is_empty(), mismatch.output.gap.offset) {
            (true, _) => "is empty",
            (false, 0) => "is only white space",
            _ => "ends",
        };
        let expected = quoted(&expected);
        format!(
            "line {}: expected {expected}, but the output {ending}",
            line(mismatch.answer)
        )
    } else if mismatch.answer.is_end {
        let got = quoted(&got);
        format!(
            "line {}: expected the end of the output, got {got}",
            line(mismatch.output)
        )
    } else {
        let (expected, got) = (quoted(&expected), quoted(&got));
        format!(
            "line {}: expected {expected}, got {got}",
            line(mismatch.output)
        )
    };
    let glyphs = [&got, &expected]
        .into_iter()
        .flat_map(|token| printable::glyphs(token));
    if let Some((shown, name)) = glyphs
        .into_iter()
        .find_map(|glyph| Some((glyph.shown, glyph.name?)))
    {
        message += &format!(" ({shown} is {name})");
    } else if scan::has_tolerance(comparison)
        && let Some((expected, got)) = scan::number(&expected).zip(scan::number(&got))
    {
        message += &format!(" (off by {:.1e})", (expected - got).abs());
    }
    Ok(message)
}

/// The token, or for a long one the part around the difference.
fn token_at(text: &Text, place: Place) -> io::Result<Vec<u8>> {
    const BEFORE: u64 = 24;
    const AFTER: u64 = 24;
    let start = place.token.offset.max(place.differs.saturating_sub(BEFORE));
    let window = text.slice(start..place.differs + AFTER + 1)?;
    let token = window
        .split(|&byte| is_space(byte))
        .next()
        .unwrap_or_default();
    let cut_before = start > place.token.offset;
    let cut_after = token.len() as u64 > place.differs + AFTER - start;
    let ellipsis = |is_cut| if is_cut { "…".as_bytes() } else { &[] };
    let token = whole_characters(token, cut_before, cut_after).1;
    Ok([ellipsis(cut_before), token, ellipsis(cut_after)].concat())
}

pub fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", printable::shortened(&printable::line(bytes), 80))
}

fn layout(
    answer: &Text,
    output: &Text,
    mismatch: &Mismatch,
    mode: CompareMode,
) -> io::Result<String> {
    let (expected_at, got_at) = mismatch.focus(answer, output)?;
    let expected = answer.slice(expected_at..expected_at + 1)?.pop();
    let got = output.slice(got_at..got_at + 1)?.pop();
    let mut line = mismatch.output.gap.breaks + 1;
    let common = output.section(mismatch.output.gap.offset..got_at);
    line += io::Read::bytes(common)
        .filter(|byte| matches!(byte, Ok(b'\n')))
        .count() as u64;

    let breaks = |place: Place| place.token.breaks - place.gap.breaks;
    let (expected_breaks, got_breaks) = (breaks(mismatch.answer), breaks(mismatch.output));
    // Only the first line break after a token ends a line; the others are blank lines.
    let ends_line = u64::from(mismatch.output.gap.offset > 0);
    let blank_lines = words::count(expected_breaks.abs_diff(got_breaks), "blank line");
    let is_about_breaks = expected_breaks != got_breaks;
    let what = match (expected, got) {
        _ if is_about_breaks && expected_breaks.min(got_breaks) >= ends_line => {
            match expected_breaks < got_breaks {
                true => format!("{blank_lines} too many"),
                false => format!("{blank_lines} missing"),
            }
        }
        _ if is_about_breaks && mismatch.output.is_end => "the last newline is missing".into(),
        _ if is_about_breaks && got_breaks == 0 => "expected a line break, got a space".into(),
        _ if is_about_breaks => "expected a space, got a line break".into(),
        _ if mode != CompareMode::Exact && got_breaks > 0 => {
            line = mismatch.output.token.breaks + 1;
            "the line starts with different white space than the answer's".into()
        }
        (Some(b'\n') | None, Some(b' ')) => "a trailing space".into(),
        (Some(b' '), Some(b'\n')) => "a trailing space is missing".into(),
        (Some(expected), Some(got)) if is_space(expected) && is_space(got) => {
            format!("expected {}, got {}", named(expected), named(got))
        }
        (_, Some(got)) if is_space(got) => format!("{} too many", named(got)),
        (expected, _) => format!("{} is missing", named(expected.unwrap_or(b' '))),
    };
    Ok(format!("line {line}: {what}"))
}

fn named(space: u8) -> String {
    let name = printable::glyphs(&[space])
        .pop()
        .and_then(|glyph| glyph.name);
    name.unwrap_or("a space".into())
}
