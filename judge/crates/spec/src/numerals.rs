//! Formats numbers, faster than `write!` does.

/// Appends `value` × 10^-`digits`, leaving out up to `trimmed` trailing zeros.
pub fn push_real(text: &mut Vec<u8>, value: i128, digits: u32, trimmed: u32) {
    if value < 0 {
        text.push(b'-');
    }
    let (magnitude, unit) = (value.unsigned_abs(), 10_u128.pow(digits));
    push_integer(text, (magnitude / unit) as i128);
    let (mut fraction, mut width) = (magnitude % unit, digits);
    while width > 0 && digits - width < trimmed && fraction % 10 == 0 {
        (fraction, width) = (fraction / 10, width - 1);
    }
    if width > 0 {
        let width = width as usize;
        text.extend(format!(".{fraction:0width$}").bytes());
    }
}

/// The magnitude must fit in 64 bits.
#[inline]
pub fn push_integer(text: &mut Vec<u8>, value: i128) {
    if value < 0 {
        text.push(b'-');
    }
    let (mut digits, mut start, mut rest) = ([0; 20], 20, value.unsigned_abs() as u64);
    loop {
        let pair = (rest % 100) as u8;
        start -= 2;
        (digits[start], digits[start + 1]) = (b'0' + pair / 10, b'0' + pair % 10);
        rest /= 100;
        if rest == 0 {
            start += usize::from(pair < 10);
            return text.extend_from_slice(&digits[start..]);
        }
    }
}

/// Formats a value for a message, with no trailing zeros.
pub fn format(value: i128, digits: u32) -> String {
    let mut text = Vec::new();
    push_real(&mut text, value, digits, digits);
    String::from_utf8_lossy(&text).into_owned()
}
