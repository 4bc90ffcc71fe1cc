//! Finds the classes of a Java source, which decide its file name and the class that is run.
//!
//! Only top-level names are needed, and the source may not compile, so this scans tokens and does
//! not parse.

#[derive(Default)]
pub struct JavaClasses {
    /// The top-level class that is public. The file has to be named after it.
    pub public: Option<String>,
    /// The top-level class that has a `main` method, with its package.
    pub main: Option<String>,
}

pub fn classes(source: &str) -> JavaClasses {
    let tokens = java_tokens(source);
    let mut classes = JavaClasses::default();
    let (mut depth, mut is_public, mut package, mut current) = (0, false, String::new(), "");
    for (index, pair) in tokens.windows(2).enumerate() {
        match (depth, pair[0], pair[1]) {
            (_, "{", _) => depth += 1,
            (_, "}", _) => depth -= 1,
            (0, "package", _) => {
                let name = tokens[index + 1..].iter().take_while(|word| **word != ";");
                package = name.copied().chain(["."]).collect();
            }
            (0, "public", _) => is_public = true,
            (0, "class" | "enum" | "interface" | "record", name) => {
                current = name;
                if std::mem::take(&mut is_public) {
                    classes.public = Some(name.into());
                }
            }
            (1, "void", "main")
                if classes.main.is_none() || classes.public.as_deref() == Some(current) =>
            {
                classes.main = Some(format!("{package}{current}"));
            }
            _ => {}
        }
    }
    classes
}

/// The words and punctuation of Java code, without its comments and literals.
fn java_tokens(source: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
    let (mut tokens, mut rest) = (Vec::new(), source.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = match rest.as_bytes() {
            [b'/', b'/', ..] => rest.find('\n'),
            [b'/', b'*', ..] => rest[2..].find("*/").map(|end| end + 4),
            [b'"', b'"', b'"', ..] => literal_length(rest, "\"\"\""),
            [b'"' | b'\'', ..] => literal_length(rest, &rest[..1]),
            _ => {
                let word = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
                let length = word.max(first.len_utf8());
                tokens.push(&rest[..length]);
                Some(length)
            }
        };
        rest = length.map_or("", |length| rest[length..].trim_start());
    }
    tokens
}

/// The length of the literal that starts `text`, or `None` if it is never closed.
fn literal_length(text: &str, quote: &str) -> Option<usize> {
    let mut characters = text.char_indices().skip(quote.len());
    loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next(),
            (index, _) if text[index..].starts_with(quote) => return Some(index + quote.len()),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn the_main_class_need_not_be_the_public_one() {
        let source = "package a.b; /* public class No */ public final class Io { class In {} }\n\
                      class Solve { String s = \"\\\"}\"; char c = '}'; public static void main(String[] a) {} }";
        let classes = classes(source);
        assert_eq!(classes.public.as_deref(), Some("Io"));
        assert_eq!(classes.main.as_deref(), Some("a.b.Solve"));
    }

    #[test]
    fn a_text_block_can_hold_any_quotes() {
        let source = r#"public class Main { String s = """
            say "don't" \""" }
            """; public static void main(String[] a) {} }"#;
        assert_eq!(classes(source).main.as_deref(), Some("Main"));
    }

    proptest! {
        #![proptest_config(judge_model::testing::seeded())]

        #[test]
        fn no_token_of_any_text_holds_a_quote_or_a_space(source in "[/*\"'\\\\é \n]{0,30}") {
            for token in java_tokens(&source) {
                prop_assert!(!token.is_empty() && !token.contains(['"', '\'', ' ', '\n']));
            }
        }
    }
}
