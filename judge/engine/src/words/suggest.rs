//! Guesses what a mistyped word was meant to be.

use super::visible;

/// The known word that `word` is most likely a slip for.
pub fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = visible::shortened(word, 100).to_lowercase();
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
        None => format!("use one of {}", visible::shortened(&known.join(", "), 300)),
    }
}
