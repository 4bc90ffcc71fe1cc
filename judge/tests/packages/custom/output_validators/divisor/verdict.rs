//! How a Kattis validator reads a number and gives its verdict.

pub fn number(text: &str) -> Option<i64> {
    text.trim().parse().ok()
}

pub fn finish(is_right: bool) -> ! {
    std::process::exit(if is_right { 42 } else { 43 })
}
