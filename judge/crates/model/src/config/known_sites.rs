//! The built-in sites. To add one, add an entry to [`built_in`].
//!
//! The figures come from public copies of the sites' pages, and may be out of date.

use std::collections::BTreeMap;

use super::CompareMode;
use super::known_languages::words;
use super::sites::{Edition, Site, Version};
use crate::units::Size;

pub(super) fn built_in() -> Vec<Site> {
    vec![
        Site {
            problem_paths: &["contests/?/tasks/*"],
            language_flags: flags(&[
                ("rust", "--cfg atcoder"),
                ("c", "-DONLINE_JUDGE -DATCODER"),
                ("cpp", "-DONLINE_JUDGE -DATCODER"),
            ]),
            built_in_crates: include_str!("atcoder-crates.toml"),
            source_limit: Some(Size(512 << 10)),
            ..site("atcoder", "atcoder.jp", "1.89", "2024")
        },
        Site {
            mirrors: &["codeforces.net", "codeforces.ru"],
            problem_paths: &[
                "contest/*/problem/*",
                "problemset/problem/*/*",
                "gym/*/problem/*",
                "problemset/gymProblem/*/*",
            ],
            language_flags: flags(&[
                ("rust", "--cfg ONLINE_JUDGE"),
                ("c", "-DONLINE_JUDGE"),
                ("cpp", "-DONLINE_JUDGE"),
            ]),
            source_limit: Some(Size(64 << 10)),
            stack_limit: Some(Size(256 << 20)),
            ..site("codeforces", "codeforces.com", "1.89", "2021")
        },
        Site {
            problem_paths: &["problemset/task/*", "problemset/view/*"],
            source_limit: Some(Size(128 << 10)),
            ..site("cses", "cses.fi", "1.75", "2021")
        },
        Site {
            compare: Some(CompareMode::Exact),
            ..site("jutge", "jutge.org", "1.63", "2015")
        },
        Site {
            problem_paths: &[
                "problems/*",
                "contests/?/problems/*",
                "sessions/?/problems/*",
            ],
            source_limit: Some(Size(128 << 10)),
            compare: Some(CompareMode::Tokens),
            ignore_case: Some(true),
            ..site("kattis", "kattis.com", "1.78", "2021")
        },
        Site {
            source_limit: Some(Size(1 << 20)),
            ..site("library-checker", "yosupo.jp", "1.94", "2024")
        },
    ]
}

fn site(name: &str, host: &str, rustc: &str, edition: &'static str) -> Site {
    Site {
        name: name.into(),
        host: Some(host.into()),
        rustc: Some(Version(rustc.into())),
        edition: Some(Edition(edition)),
        ..Site::default()
    }
}

fn flags(by_language: &[(&str, &str)]) -> BTreeMap<String, Vec<String>> {
    let entry = |&(language, flags): &(&str, &str)| (language.into(), words(flags));
    by_language.iter().map(entry).collect()
}
