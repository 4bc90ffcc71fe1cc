//! The built-in sites. The figures come from public copies of their pages, and may lag them.

use super::CompareMode;

pub(super) struct KnownSite {
    pub name: &'static str,
    /// The first is its own, and the others are mirrors.
    pub hosts: &'static [&'static str],
    /// The paths under which it shows a problem. Those with the same `*` parts are one problem;
    /// a `?` part does not count.
    pub addresses: &'static [&'static str],
    pub rustc: &'static str,
    pub edition: &'static str,
    /// Languages, each with the flags that the site adds.
    pub flags: &'static [(&'static str, &'static str)],
    /// The crates that it offers, as lines of a Cargo.toml.
    pub crates: &'static str,
    pub source_kib: Option<u64>,
    pub stack_mib: Option<u64>,
    /// Its usual comparison, and whether that ignores case.
    pub compare: Option<(CompareMode, bool)>,
}

const PLAIN: KnownSite = KnownSite {
    name: "",
    hosts: &[],
    addresses: &[],
    rustc: "",
    edition: "2021",
    flags: &[],
    crates: "",
    source_kib: None,
    stack_mib: None,
    compare: None,
};

pub(super) const KNOWN_SITES: &[KnownSite] = &[
    KnownSite {
        name: "atcoder",
        hosts: &["atcoder.jp"],
        addresses: &["contests/?/tasks/*"],
        rustc: "1.89",
        edition: "2024",
        flags: &[
            ("rust", "--cfg atcoder"),
            ("c", "-DONLINE_JUDGE -DATCODER"),
            ("cpp", "-DONLINE_JUDGE -DATCODER"),
        ],
        crates: include_str!("atcoder-crates.toml"),
        source_kib: Some(512),
        ..PLAIN
    },
    KnownSite {
        name: "codeforces",
        hosts: &["codeforces.com", "codeforces.net", "codeforces.ru"],
        addresses: &[
            "contest/*/problem/*",
            "problemset/problem/*/*",
            "gym/*/problem/*",
            "problemset/gymProblem/*/*",
        ],
        rustc: "1.89",
        flags: &[
            ("rust", "--cfg ONLINE_JUDGE"),
            ("c", "-DONLINE_JUDGE"),
            ("cpp", "-DONLINE_JUDGE"),
        ],
        source_kib: Some(64),
        stack_mib: Some(256),
        ..PLAIN
    },
    KnownSite {
        name: "cses",
        hosts: &["cses.fi"],
        addresses: &["problemset/task/*", "problemset/view/*"],
        rustc: "1.75",
        source_kib: Some(128),
        ..PLAIN
    },
    KnownSite {
        name: "jutge",
        hosts: &["jutge.org"],
        rustc: "1.63",
        edition: "2015",
        compare: Some((CompareMode::Exact, false)),
        ..PLAIN
    },
    KnownSite {
        name: "kattis",
        hosts: &["kattis.com"],
        addresses: &[
            "problems/*",
            "contests/?/problems/*",
            "sessions/?/problems/*",
        ],
        rustc: "1.78",
        source_kib: Some(128),
        compare: Some((CompareMode::Tokens, true)),
        ..PLAIN
    },
    KnownSite {
        name: "library-checker",
        hosts: &["yosupo.jp"],
        rustc: "1.94",
        edition: "2024",
        source_kib: Some(1024),
        ..PLAIN
    },
];
