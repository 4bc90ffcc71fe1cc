//! Writes the values that were seen as round bounds and whole alphabets that cover them.

pub fn range(least: i64, greatest: i64) -> String {
    let high = round_above(greatest.max(0).unsigned_abs());
    match least {
        1.. => format!("1..{high}"),
        0 => format!("0..{high}"),
        -1 if greatest > 10 => format!("-1..{high}"),
        _ => {
            let reach = round_above(least.unsigned_abs().max(greatest.unsigned_abs()));
            format!("-{reach}..{reach}")
        }
    }
}

/// Rounds up to a power of ten, if that fits in 64 bits.
pub fn round_above(value: u64) -> String {
    match (1..=18).find(|&exponent| 10u64.pow(exponent) >= value) {
        Some(exponent @ ..=3) => 10u64.pow(exponent).to_string(),
        Some(exponent) => format!("10^{exponent}"),
        None => value.to_string(),
    }
}

/// `characters` has a bit for each ASCII character.
pub fn alphabet(characters: u128) -> String {
    let is_used = |byte: &u8| characters >> byte & 1 == 1;
    let mut others: Vec<u8> = (0..128).filter(is_used).collect();
    let is_picture = others.len() <= 4 && others.iter().any(u8::is_ascii_punctuation);
    let is_binary = others.iter().all(|byte| b"01".contains(byte));
    if is_binary {
        return quoted("01");
    }
    let mut parts = Vec::new();
    for class in [b'a'..=b'z', b'A'..=b'Z', b'0'..=b'9'] {
        if !is_picture && others.iter().any(|byte| class.contains(byte)) {
            parts.push(format!(
                "{}-{}",
                *class.start() as char,
                *class.end() as char
            ));
            others.retain(|byte| !class.contains(byte));
        }
    }
    if others.contains(&b'"') {
        parts.push("'\"'".into());
        others.retain(|&byte| byte != b'"');
    }
    if !others.is_empty() {
        parts.push(quoted(&String::from_utf8_lossy(&others)));
    }
    parts.join(" ")
}

pub fn quoted(text: &str) -> String {
    format!("\"{text}\"")
}

/// Writes a constant field that matches only this token.
pub fn constant(token: &str) -> String {
    match super::sample::integer(token) {
        Some(_) => token.into(),
        None => quoted(token),
    }
}
