//! The ways in which a file's path says which half of which case it is.

use std::path::Path;

use super::markers;
use super::markers::{Marker, Side, Weight, is_number, marker, take_marker};

const BY_NAME: &str = "by name (in1.txt, out1.txt)";

/// What one pattern makes of a file.
pub struct Role {
    /// The path that both halves share, with `/` between its parts.
    pub case: String,
    pub half: Side,
    pub weight: Weight,
    /// The label for a case that has this file as its answer, or as its lone input.
    pub layout: &'static str,
}

/// Reads a folder, which is empty or ends in `/`, and a file's name.
type Pattern = fn(&str, &str) -> Option<Role>;

/// In the order in which they may pair files.
pub const PATTERNS: [Pattern; 6] = [
    by_extension,
    by_folder,
    by_word,
    by_every_word,
    by_added_extension,
    by_plain_text,
];

/// A relative path as the patterns read it. Names that differ stay different, even if not UTF-8.
pub fn split(path: &Path) -> (String, String) {
    let (mut folder, mut name) = (String::new(), String::new());
    for part in path {
        if !name.is_empty() {
            folder += &std::mem::take(&mut name);
            folder.push('/');
        }
        for chunk in part.as_encoded_bytes().utf8_chunks() {
            name += chunk.valid();
            name.extend(chunk.invalid().iter().map(|byte| format!("%{byte:02X}")));
        }
    }
    (folder, name)
}

/// What a file is when no other half confirms it: the first sure reading, or else the first.
pub fn likeliest(folder: &str, name: &str) -> Option<Role> {
    let mut faint = None;
    for role in PATTERNS.iter().filter_map(|pattern| pattern(folder, name)) {
        if role.weight > Weight::Faint {
            return Some(role);
        }
        faint.get_or_insert(role);
    }
    faint
}

fn role(folder: &str, rest: &str, marker: Marker, layout: &'static str) -> Role {
    Role {
        case: format!("{folder}{rest}").trim_end_matches('/').into(),
        half: marker.half,
        weight: marker.weight,
        layout,
    }
}

fn faint(half: Side) -> Marker {
    let weight = Weight::Faint;
    Marker { half, weight }
}

fn stem_and_extension(name: &str) -> (&str, String) {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    (stem, extension.to_ascii_lowercase())
}

/// The name less `.txt`, unless its extension says that it is no test data.
fn data_name(name: &str) -> Option<&str> {
    let (stem, extension) = stem_and_extension(name);
    match markers::words(&extension).first() {
        Some(&"txt") if extension == "txt" => Some(stem),
        Some(word) if !is_number(word) && marker(word).is_none() => None,
        _ => Some(name),
    }
}

/// `x.in` and `x.out`.
fn by_extension(folder: &str, name: &str) -> Option<Role> {
    let (stem, extension) = stem_and_extension(name);
    let marker = match extension.as_str() {
        "gen" => marker("in")?,
        "a" => faint(Side::Answer),
        _ => marker(&extension)?,
    };
    let layout = match extension.as_str() {
        _ if marker.half == Side::Input => "inputs alone",
        "out" => "oj (x.in, x.out)",
        "ans" => "Kattis (x.in, x.ans)",
        "cor" => "Jutge (x.inp, x.cor)",
        _ => "by extension (x.in, x.ok)",
    };
    Some(role(folder, stem, marker, layout))
}

/// The innermost marker among the folders, and the folders without it.
fn take_folder_marker(folder: &str, half: Option<Side>) -> Option<(Marker, String)> {
    let mut parts: Vec<String> = folder.split_terminator('/').map(Into::into).collect();
    for index in (0..parts.len()).rev() {
        let Some((mut marker, rest)) = take_marker(&parts[index], half) else {
            continue;
        };
        if !rest.is_empty() || index + 1 < parts.len() {
            marker.weight = Weight::Faint;
        }
        parts[index] = rest;
        parts.retain(|part| !part.is_empty());
        return Some((marker, parts.iter().map(|it| format!("{it}/")).collect()));
    }
    None
}

/// `in/x` and `out/x`.
fn by_folder(folder: &str, name: &str) -> Option<Role> {
    let (marker, folder) = take_folder_marker(folder, None)?;
    let (stem, extension) = stem_and_extension(name);
    let is_plain = extension == "txt" || markers::marker(&extension).is_some();
    let rest = if is_plain { stem } else { name };
    Some(role(&folder, rest, marker, "AtCoder (in/x, out/x)"))
}

/// `I.1` and `O.1`, `x.in.1` and `x.out.1`, `in1.txt` and `ans1.txt`.
fn by_word(folder: &str, name: &str) -> Option<Role> {
    let (mut marker, rest) = take_marker(data_name(name)?, None)?;
    // Alone, `input-format.txt` is no input.
    let is_numbered = rest.contains(|c: char| c.is_ascii_digit());
    if marker.half == Side::Input && !rest.is_empty() && !is_numbered {
        marker.weight = Weight::Faint;
    }
    Some(role(folder, &rest, marker, BY_NAME))
}

/// `input/input1.txt` and `output/output1.txt`, `input.txt` and `expected_output.txt`.
fn by_every_word(folder: &str, name: &str) -> Option<Role> {
    let (mut folder, mut rest) = (folder.to_string(), data_name(name)?.to_string());
    let (first, _) = take_marker(&rest, None).or_else(|| take_folder_marker(&folder, None))?;
    let mut weight = Weight::Faint;
    while let Some((marker, shorter)) = take_marker(&rest, Some(first.half)) {
        (weight, rest) = (weight.max(marker.weight), shorter);
    }
    if let Some((marker, shorter)) = take_folder_marker(&folder, Some(first.half)) {
        (weight, folder) = (weight.max(marker.weight), shorter);
    }
    let marker = match first.half {
        Side::Input => faint(Side::Input),
        half => Marker { half, weight },
    };
    Some(role(&folder, &rest, marker, BY_NAME))
}

/// `01` and `01.a`.
fn by_added_extension(folder: &str, name: &str) -> Option<Role> {
    const LAYOUT: &str = "Polygon (01, 01.a)";
    let (stem, extension) = stem_and_extension(name);
    let answer = match extension.as_str() {
        "a" if stem.ends_with(|c: char| c.is_ascii_digit()) => marker("ans"),
        "a" => Some(faint(Side::Answer)),
        _ => marker(&extension).filter(|marker| marker.half == Side::Answer),
    };
    match answer {
        Some(marker) => Some(role(folder, stem, marker, LAYOUT)),
        None if is_number(name) => Some(role(folder, name, marker("in")?, LAYOUT)),
        None => data_name(name).map(|_| role(folder, name, faint(Side::Input), LAYOUT)),
    }
}

/// `x.txt` and `x.ans`.
fn by_plain_text(folder: &str, name: &str) -> Option<Role> {
    let (stem, extension) = stem_and_extension(name);
    if extension == "txt" {
        return Some(role(folder, stem, faint(Side::Input), "inputs alone"));
    }
    by_extension(folder, name).filter(|role| role.half == Side::Answer)
}
