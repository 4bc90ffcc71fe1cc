//! The words by which a name says "input" or "answer".

use std::ops::Range;
use std::sync::LazyLock;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Input,
    Answer,
}

/// How surely a word means its half.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// It means nothing unless the other half is there.
    Faint,
    /// An answer, or else what somebody's program printed.
    Output,
    Firm,
}

#[derive(Clone, Copy)]
pub struct Marker {
    pub half: Side,
    pub weight: Weight,
}

/// The words, with spaces between.
const MARKERS: [(&str, Side, Weight); 5] = [
    ("in inp input inputs stdin", Side::Input, Weight::Firm),
    ("i dat tst", Side::Input, Weight::Faint),
    (
        "ans answer answers cor exp expect expected ok",
        Side::Answer,
        Weight::Firm,
    ),
    (
        "out outp output outputs stdout",
        Side::Answer,
        Weight::Output,
    ),
    (
        "o ou oup sol res result results ref correct",
        Side::Answer,
        Weight::Faint,
    ),
];

static BY_WORD: LazyLock<Vec<(&str, Marker)>> = LazyLock::new(|| {
    let row = |(words, half, weight): (&'static str, Side, Weight)| {
        words
            .split(' ')
            .map(move |word| (word, Marker { half, weight }))
    };
    MARKERS.into_iter().flat_map(row).collect()
});

pub fn all_words() -> impl Iterator<Item = &'static str> {
    BY_WORD.iter().map(|&(word, _)| word)
}

pub fn marker(word: &str) -> Option<Marker> {
    let found = BY_WORD
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(word));
    found.map(|&(_, marker)| marker)
}

/// The runs of letters and of digits. A capital after a small letter starts a new one.
pub fn spans(name: &str) -> Vec<Range<usize>> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    let mut previous = ' ';
    for (start, next) in name.char_indices() {
        let continues = previous.is_alphanumeric()
            && previous.is_ascii_digit() == next.is_ascii_digit()
            && !(previous.is_lowercase() && next.is_uppercase());
        let end = start + next.len_utf8();
        match spans.last_mut() {
            _ if !next.is_alphanumeric() => {}
            Some(last) if continues => last.end = end,
            _ => spans.push(start..end),
        }
        previous = next;
    }
    spans
}

pub fn words(name: &str) -> Vec<&str> {
    spans(name).into_iter().map(|span| &name[span]).collect()
}

pub fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// The name's deciding marker, and the name without it. That is the last, and a faint one only
/// where there is no other; `half` passes over the markers of the other half.
pub fn take_marker(name: &str, half: Option<Side>) -> Option<(Marker, String)> {
    let mut best: Option<(Marker, Range<usize>)> = None;
    for span in spans(name) {
        let Some(next) = marker(&name[span.clone()]) else {
            continue;
        };
        let is_outweighed = next.weight == Weight::Faint
            && (best.as_ref()).is_some_and(|(best, _)| best.weight > Weight::Faint);
        if half.is_none_or(|half| half == next.half) && !is_outweighed {
            best = Some((next, span));
        }
    }
    best.map(|(marker, span)| (marker, without(name, span)))
}

/// Leaves one separator where the word was.
fn without(name: &str, span: Range<usize>) -> String {
    const SEPARATORS: [char; 4] = ['.', '-', '_', ' '];
    let (before, after) = (&name[..span.start], &name[span.end..]);
    let head = before.trim_end_matches(SEPARATORS);
    let tail = after.trim_start_matches(SEPARATORS);
    if head.is_empty() || tail.is_empty() {
        return format!("{head}{tail}");
    }
    let mut around = before[head.len()..].chars().chain(after.chars());
    let separator = around.next().filter(|it| SEPARATORS.contains(it));
    format!("{head}{}{tail}", separator.unwrap_or('-'))
}
