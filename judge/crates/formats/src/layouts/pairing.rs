//! Pairs input files with answer files, and refuses to guess.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use judge_model::text::{Text, read_document};
use judge_model::{files, printable};

use super::delivery::{Content, Delivery, NOT_A_CASE, Offer};
use super::markers::{Side, Weight};
use super::patterns::{PATTERNS, Role};
use super::{patterns, sources};

/// What `x.out` is where there is also an `x.ans`.
#[derive(Clone, Copy, PartialEq)]
pub enum Outputs {
    AreAnswers,
    /// A solution's or a statement's output, which gives way.
    GiveWay,
}

struct Candidate<'a> {
    path: &'a Path,
    folder: String,
    name: String,
    is_settled: bool,
}

/// Candidates by their index, and what the pattern makes of each.
type Claims = Vec<(usize, Role)>;

struct Pairing<'a> {
    root: &'a Path,
    outputs: Outputs,
    candidates: Vec<Candidate<'a>>,
    delivery: Delivery,
}

/// The cases among `paths`, which start from `root`, as do the cases' names.
pub fn pair(root: &Path, paths: &[PathBuf], outputs: Outputs) -> Delivery {
    let mut pairing = Pairing {
        root,
        outputs,
        candidates: Vec::new(),
        delivery: Delivery::default(),
    };
    for path in paths {
        let (folder, name) = patterns::split(path);
        pairing.candidates.push(Candidate {
            path,
            folder,
            name,
            is_settled: false,
        });
        if !can_be_data(&root.join(path)) {
            pairing.leave(pairing.candidates.len() - 1, NOT_A_CASE);
        }
    }
    for pattern in PATTERNS {
        for (inputs, answers) in pairing.claims_by_case(pattern).into_values() {
            if !inputs.is_empty() && !answers.is_empty() {
                pairing.settle(inputs, answers);
            }
        }
    }
    for (inputs, _) in pairing.claims_by_case(sure_input).into_values() {
        pairing.settle(inputs, Vec::new());
    }
    pairing.leave_the_rest();
    pairing.delivery
}

fn sure_input(folder: &str, name: &str) -> Option<Role> {
    let role = patterns::likeliest(folder, name)?;
    (role.half == Side::Input && role.weight == Weight::Firm).then_some(role)
}

impl Pairing<'_> {
    fn claims_by_case(
        &self,
        pattern: fn(&str, &str) -> Option<Role>,
    ) -> BTreeMap<String, (Claims, Claims)> {
        let mut cases: BTreeMap<String, (Claims, Claims)> = BTreeMap::new();
        for (index, file) in self.candidates.iter().enumerate() {
            if !file.is_settled
                && let Some(role) = pattern(&file.folder, &file.name)
            {
                let (inputs, answers) = cases.entry(role.case.clone()).or_default();
                match role.half {
                    Side::Input => inputs.push((index, role)),
                    Side::Answer => answers.push((index, role)),
                }
            }
        }
        cases
    }

    /// Offers one case, or says why its files cannot be one.
    fn settle(&mut self, mut inputs: Claims, mut answers: Claims) {
        self.keep_the_surest(&mut inputs);
        self.keep_the_surest(&mut answers);
        let doubt = (self.conflict(&inputs, "input")).or_else(|| self.conflict(&answers, "answer"));
        for (index, _) in inputs.iter().chain(&answers) {
            self.candidates[*index].is_settled = true;
        }
        let (input, input_role) = &inputs[0];
        if let Some(why) = doubt {
            self.leave(*input, &why);
            for (index, _) in inputs.iter().skip(1).chain(&answers) {
                self.leave(*index, "its case is ambiguous");
            }
            return;
        }
        for (index, _) in inputs.iter().skip(1).chain(answers.iter().skip(1)) {
            self.leave(*index, "another file is that half of its case");
        }
        let answer = answers.first();
        let layout = answer.map_or(input_role.layout, |(_, role)| role.layout);
        self.delivery.layouts.insert(layout);
        self.delivery.offers.push(Offer {
            name: match input_role.case.as_str() {
                "" => "case".into(),
                name => name.into(),
            },
            input: Content::File(self.path(*input)),
            answer: answer.map(|(index, _)| Content::File(self.path(*index))),
            is_generated: files::extension(self.candidates[*input].path) == "gen",
        });
    }

    fn keep_the_surest(&mut self, claims: &mut Claims) {
        let outputs = self.outputs;
        let weight = |role: &Role| match role.weight {
            Weight::Output if outputs == Outputs::AreAnswers => Weight::Firm,
            weight => weight,
        };
        let surest = claims.iter().map(|(_, role)| weight(role)).max();
        for (index, _) in claims.extract_if(.., |(_, role)| Some(weight(role)) < surest) {
            self.leave(index, "another file is that half of its case");
        }
    }

    fn conflict(&self, claims: &Claims, half: &str) -> Option<String> {
        let [(first, _), others @ ..] = &claims[..] else {
            return None;
        };
        let differs = |other: usize| {
            let first = fingerprint(&self.path(*first));
            first.is_none() || first != fingerprint(&self.path(other))
        };
        let (other, _) = others.iter().find(|(other, _)| differs(*other))?;
        let [first, other] = [*first, *other].map(|index| {
            let file = &self.candidates[index];
            printable::line(format!("{}{}", file.folder, file.name))
        });
        Some(format!(
            "{first} and {other} differ, and either could be the {half}; remove the wrong one"
        ))
    }

    fn leave_the_rest(&mut self) {
        for file in self.candidates.iter().filter(|file| !file.is_settled) {
            let why = match patterns::likeliest(&file.folder, &file.name) {
                Some(role) if role.weight > Weight::Faint => "it is an answer with no input",
                _ => NOT_A_CASE,
            };
            self.delivery.leave(file.path, why);
        }
    }

    fn leave(&mut self, index: usize, why: &str) {
        self.candidates[index].is_settled = true;
        self.delivery.leave(self.candidates[index].path, why);
    }

    fn path(&self, index: usize) -> PathBuf {
        self.root.join(self.candidates[index].path)
    }
}

/// Not a backup, a source or a compiled program, which `a.out` often is.
fn can_be_data(path: &Path) -> bool {
    const PROGRAMS: [&[u8; 4]; 4] = [
        b"\x7fELF",
        b"\xcf\xfa\xed\xfe",
        b"\xca\xfe\xba\xbe",
        b"MZ\x90\0",
    ];
    match files::extension(path).as_str() {
        "bak" | "swp" | "orig" => false,
        "out" | "o" | "" if path.is_file() => {
            let mut start = [0; 4];
            let read = File::open(path).and_then(|mut file| file.read_exact(&mut start));
            read.is_err() || !PROGRAMS.contains(&&start)
        }
        extension => !extension.ends_with('~') && !sources::is_source_extension(extension),
    }
}

/// The same for files with the same text; for small ones, however they were saved.
pub fn fingerprint(path: &Path) -> Option<u128> {
    let text = match read_document(path, 1 << 20) {
        Ok(text) => Text::Memory(text.into_bytes()),
        Err(_) => Text::open(path).ok()?,
    };
    text.digest().ok()
}
