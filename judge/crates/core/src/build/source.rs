//! The little that the judge reads of a source's text.

/// The words and punctuation of Rust or Java code with their line numbers, less comments and
/// literals.
fn code_tokens(source: &str, comments_nest: bool) -> Vec<(usize, &str)> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
    let (mut tokens, mut rest, mut line) = (Vec::new(), source, 1);
    while let Some(first) = rest.chars().next() {
        let length = comment_length(rest, comments_nest)
            .or_else(|| literal_length(rest))
            .unwrap_or_else(|| {
                let word = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
                let length = word.max(first.len_utf8());
                if !first.is_whitespace() {
                    tokens.push((line, &rest[..length]));
                }
                length
            });
        line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    tokens
}

fn comment_length(text: &str, nest: bool) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    text.strip_prefix("/*")?;
    let (mut depth, mut end) = (1, 2);
    while depth > 0 && end < text.len() {
        let (change, step) = match &text.as_bytes()[end..] {
            [b'*', b'/', ..] => (-1, 2),
            [b'/', b'*', ..] if nest => (1, 2),
            _ => (0, 1),
        };
        depth += change;
        end += step;
    }
    Some(end)
}

fn literal_length(text: &str) -> Option<usize> {
    if let Some(raw) = text.strip_prefix("br").or(text.strip_prefix('r')) {
        let hashes = raw.bytes().take_while(|&byte| byte == b'#').count();
        let body = raw[hashes..].strip_prefix('"')?;
        let closing = format!("\"{}", "#".repeat(hashes));
        let after = body.split_once(&closing).map_or("", |(_, after)| after);
        return Some(text.len() - after.len());
    }
    let mut characters = text.char_indices();
    let quote = characters.next()?.1;
    let is_character = text.starts_with("'\\") || text.chars().nth(2) == Some('\'');
    if quote != '"' && !(quote == '\'' && is_character) {
        return None;
    }
    while let Some((index, character)) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if character == quote {
            return Some(index + 1);
        }
    }
    Some(text.len())
}

/// The names in Rust code that call one of these macros, with their lines.
fn calls<'a>(source: &'a str, names: &[&str]) -> Vec<(usize, &'a str)> {
    let tokens = code_tokens(source, true);
    (tokens.windows(3))
        .filter(|call| names.contains(&call[0].1) && call[1].1 == "!" && "([{".contains(call[2].1))
        .map(|call| call[0])
        .collect()
}

/// The lines of Rust code that call one of these macros.
pub fn macro_calls(source: &str, names: &[&str]) -> Vec<usize> {
    calls(source, names)
        .into_iter()
        .map(|(line, _)| line)
        .collect()
}

/// Rust code in which the calls of these macros have lost a prefix. Every line keeps its number.
pub fn without_macro_prefix(source: &str, names: &[&str], prefix: &str) -> String {
    let mut text = source.to_string();
    for (_, name) in calls(source, names).into_iter().rev() {
        let start = name.as_ptr().addr() - source.as_ptr().addr();
        text.replace_range(start..start + prefix.len(), "");
    }
    text
}

#[derive(Debug, Default, PartialEq)]
pub struct JavaClasses {
    pub public: Option<String>,
    /// The top-level class with a `main`, with its package.
    pub main: Option<String>,
}

pub fn java_classes(source: &str) -> JavaClasses {
    let words: Vec<&str> = code_tokens(source, false)
        .into_iter()
        .map(|token| token.1)
        .collect();
    let mut classes = JavaClasses::default();
    let (mut depth, mut is_public, mut package, mut current) = (0, false, String::new(), "");
    for (index, pair) in words.windows(2).enumerate() {
        match (depth, pair[0], pair[1]) {
            (_, "{", _) => depth += 1,
            (_, "}", _) => depth -= 1,
            (0, "package", _) => {
                package = words[index + 1..]
                    .iter()
                    .take_while(|word| **word != ";")
                    .copied()
                    .collect();
                package.push('.');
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn only_real_calls_count() {
        let source = "// dbg!(1)\n/* /* */ dbg!(2) */ \"dbg!(\\\"3)\" r#\"\" dbg!(4)\"#\n\
                      fn f<'a>(dbg: u8) { '\"'; my_dbg!(5); dbg != 6;\nstd::dbg! (7) }";
        assert_eq!(macro_calls(source, &["dbg"]), [4]);
    }

    #[test]
    fn the_main_class_need_not_be_the_public_one() {
        let source = "package a.b; /* public class No */ public final class Io { class In {} }\n\
                      class Solve { String s = \"}\"; public static void main(String[] a) {} }";
        let classes = java_classes(source);
        assert_eq!(classes.public.as_deref(), Some("Io"));
        assert_eq!(classes.main.as_deref(), Some("a.b.Solve"));
    }

    proptest! {
        #![proptest_config(judge_model::testing::seeded())]

        #[test]
        fn tokens_of_any_text_are_on_the_lines_they_claim(source in "[/*\"'\\\\r#bé \n]{0,30}") {
            for (line, token) in code_tokens(&source, true) {
                prop_assert!(source.split('\n').nth(line - 1).unwrap().contains(token));
            }
        }
    }
}
