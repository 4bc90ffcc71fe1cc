//! Phrases for messages: counts, and what a mistyped word was meant to be.

use crate::printable;

/// The known word that `word` is most likely a typo for.
pub fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = printable::shortened(word, 100).to_lowercase();
    let likeness = |known: &str| {
        let known = known.to_lowercase();
        let likeness = strsim::normalized_damerau_levenshtein(&word, &known);
        let is_start = word.len() >= 3 && known.starts_with(&word);
        likeness.max(if is_start { 0.7 } else { 0.0 })
    };
    let scored = known.into_iter().map(|known| (likeness(known), known));
    let likely = scored.filter(|(likeness, _)| *likeness >= 0.55);
    let best = likely.min_by(|a, b| b.0.total_cmp(&a.0));
    best.map(|(_, known)| known)
}

/// "did you mean `x`?", or else the choices.
pub fn suggestion(word: &str, known: &[impl AsRef<str>]) -> String {
    let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
    match closest(word, known.iter().copied()) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!(
            "use one of {}",
            printable::shortened(&known.join(", "), 300)
        ),
    }
}

/// "1 case", "2 cases".
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    match number.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        number => format!("{number} {noun}s"),
    }
}
