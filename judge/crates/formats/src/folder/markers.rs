//! Markers: the words in a path that say "input" or "answer".

use std::ops::Range;
use std::sync::LazyLock;

use Confidence::{Certain, Output, Weak};
use Side::{Answer, Input};

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Input,
    Answer,
}

/// How sure it is that a file is what its marker says.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    /// The marker counts only if the case's other file exists, as with `1.dat`.
    Weak,
    /// The file is an answer, or else the output of somebody's program, as with `1.out`.
    Output,
    Certain,
}

#[derive(Clone, Copy)]
pub struct Marker {
    pub side: Side,
    pub confidence: Confidence,
}

impl Marker {
    pub const fn new(side: Side, confidence: Confidence) -> Marker {
        Marker { side, confidence }
    }

    /// The marker that this word is, in any case.
    pub fn of(word: &str) -> Option<Marker> {
        let found = BY_WORD.iter().find(|it| it.0.eq_ignore_ascii_case(word));
        found.map(|&(_, marker)| marker)
    }

    /// Whether the marker counts even if the case's other file is missing.
    pub fn is_strong(self) -> bool {
        self.confidence > Weak
    }
}

const MARKERS: [(&str, Side, Confidence); 5] = [
    ("in inp input inputs stdin", Input, Certain),
    ("i dat tst", Input, Weak),
    (
        "ans answer answers cor exp expect expected ok",
        Answer,
        Certain,
    ),
    ("out outp output outputs stdout", Answer, Output),
    ("o ou oup sol res result results ref correct", Answer, Weak),
];

static BY_WORD: LazyLock<Vec<(&str, Marker)>> = LazyLock::new(|| {
    let mut all = Vec::new();
    for (words, side, confidence) in MARKERS {
        let marker = Marker::new(side, confidence);
        all.extend(words.split(' ').map(|word| (word, marker)));
    }
    all
});

pub fn all_words() -> impl Iterator<Item = &'static str> {
    BY_WORD.iter().map(|&(word, _)| word)
}

/// The positions of a name's words, which are its runs of letters and its runs of digits. A capital
/// after a small letter starts a new word.
pub fn word_spans(name: &str) -> Vec<Range<usize>> {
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
    word_spans(name).into_iter().map(|it| &name[it]).collect()
}

pub fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Returns a name's last strong marker, or else its last weak one, and the name without it. If
/// `side` is given, only markers of that side count.
pub fn take_marker(name: &str, side: Option<Side>) -> Option<(Marker, String)> {
    let spans = word_spans(name).into_iter();
    let (marker, span) = spans
        .filter_map(|span| Some((Marker::of(&name[span.clone()])?, span)))
        .filter(|(marker, _)| side.is_none_or(|side| side == marker.side))
        .max_by_key(|(marker, _)| marker.is_strong())?;
    Some((marker, remove_word(name, span)))
}

/// Removes a word from a name, and leaves one separator in its place.
fn remove_word(name: &str, span: Range<usize>) -> String {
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
