//! Tells from a source's name whether it is a solution, and to which problem.

use super::markers::{is_number, words};

const EXTENSIONS: &str = "rs c cc cpp cxx c++ py pypy java kt go js ts rb cs hs ml pas dpr d nim \
                          zig swift scala jl lua php pl cr dart fs ex exs erl clj lisp f90";
/// Programs that serve a solution.
const TOOLS: &str = "gen generator generate checker check chk validator interactor grader judge \
                     stress tester test tests run template tmpl temp tmp lib library mod build \
                     util utils debug init setup sample example";
/// What tells one attempt at a problem from another.
const ATTEMPTS: &str = "brute bruteforce bf naive slow fast ac wa tle mle alt old new copy \
                        editorial upsolve";
/// Names that leave it to the folder to name the problem.
const NAMELESS: &str = "main sol soln solution solve solver code program submit submission answer \
                        ans index";

pub fn is_among(word: &str, list: &str) -> bool {
    let mut known = list.as_bytes().split(|&byte| byte == b' ');
    known.any(|known| known == word.as_bytes())
}

pub fn is_source_extension(extension: &str) -> bool {
    is_among(extension, EXTENSIONS)
}

/// A name as it is compared: in lower case, with `-` for `_` and space.
pub fn label(name: &str) -> String {
    name.to_lowercase().replace(['_', ' '], "-")
}

/// What a source is, by the label of its stem.
#[derive(PartialEq)]
pub enum Purpose<'a> {
    /// `gen`.
    Tool,
    /// `main`, `sol`, `brute`: a solution to the problem of its folder.
    Nameless,
    /// `a-gen`: a tool of `a`, if there is such a solution.
    ToolOf(&'a str),
    /// `a-brute`, `brute-a`, `a-v2`: another solution to `a`, if there is one.
    AttemptAt(&'a str),
    Named,
}

/// Whether it is words from the list, and perhaps a number after them.
fn consists_of(label: &str, is_known: &dyn Fn(&str) -> bool) -> bool {
    let mut words = words(label);
    words.pop_if(|word| is_number(word));
    !words.is_empty() && words.into_iter().all(is_known)
}

fn is_tool(label: &str) -> bool {
    consists_of(label, &|word| is_among(word, TOOLS))
}

/// Whether it names an attempt and no problem, as `brute` does.
pub fn is_attempt(label: &str) -> bool {
    label == "brute-force" || consists_of(label, &|word| is_among(word, ATTEMPTS))
}

pub fn purpose(label: &str) -> Purpose<'_> {
    let is_vague = |word: &str| is_among(word, NAMELESS) || is_among(word, ATTEMPTS);
    if is_tool(label) {
        return Purpose::Tool;
    } else if is_attempt(label) || consists_of(label, &is_vague) {
        // With no `sol` beside them, `sol1` and `sol2` may be two problems.
        let unnumbered = label.trim_end_matches(|c: char| !c.is_alphabetic());
        return match unnumbered == label || is_attempt(label) {
            true => Purpose::Nameless,
            false => Purpose::AttemptAt(unnumbered),
        };
    }
    for (index, _) in label.match_indices(['-', '.']) {
        let (head, tail) = (&label[..index], &label[index + 1..]);
        if is_attempt(tail) || tail.strip_prefix('v').is_some_and(is_number) {
            return Purpose::AttemptAt(head);
        } else if is_tool(tail) {
            return Purpose::ToolOf(head);
        } else if is_among(head, "brute naive slow") {
            return Purpose::AttemptAt(tail);
        } else if is_tool(head) {
            return Purpose::ToolOf(tail);
        }
    }
    Purpose::Named
}
