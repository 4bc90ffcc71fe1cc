//! Finds the calls of `include!`, `include_str!` and `include_bytes!`, and the files that they name.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use judge_model::text::Text;
use judge_model::units::Size;

use crate::error::{BundleError, Result};
use crate::program::{ItemId, Program};
use crate::syntax::items::Form;
use crate::syntax::{Code, Tokens, mentions};

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Code,
    Text,
    Bytes,
}

pub struct Call {
    pub tokens: Tokens,
    pub kind: Content,
    pub path: PathBuf,
}

pub fn calls(program: &Program, item: ItemId) -> Result<Vec<Call>> {
    let (code, file, owner) = (
        program.code(item),
        program.items[item].file,
        program.owner(item),
    );
    let mut calls = Vec::new();
    if program.form(item) == Form::InnerAttribute {
        return Ok(calls);
    }
    let tokens = program.items[item].syntax.tokens.clone();
    for mention in mentions::scan(code, tokens, program.cfg(owner)).paths {
        let path = &mention.path;
        let kind = match path.segments[..] {
            _ if !mention.is_call => continue,
            [name] | ["std" | "core", name] => match name {
                "include" => Content::Code,
                "include_str" => Content::Text,
                "include_bytes" => Content::Bytes,
                _ => continue,
            },
            _ => continue,
        };
        let open = path.start + 2 * path.segments.len();
        let package = program.crates[owner].folder.as_deref();
        let Some(name) = constant_text(code, open + 1, package) else {
            let message = "the bundle cannot tell which file this includes; write its path as a \
                           plain string";
            return Err(program.error(file, path.start, message.into()));
        };
        let host = &program.files[file].path;
        calls.push(Call {
            tokens: path.start - usize::from(path.is_global)..code.after(open),
            kind,
            path: host.parent().unwrap_or(host).join(name),
        });
    }
    Ok(calls)
}

/// The value of a string, of `env!("CARGO_MANIFEST_DIR")`, or of a `concat!` of these.
fn constant_text(code: &Code, start: usize, package: Option<&Path>) -> Option<String> {
    match code.at(start) {
        "concat" => (code.split_at_commas(code.inside(start + 2)).iter())
            .map(|part| constant_text(code, part.start, package))
            .collect(),
        "env" if code.string(start + 3)? == "CARGO_MANIFEST_DIR" => Some(package?.to_str()?.into()),
        _ => code.string(start),
    }
}

/// A literal with the file's bytes just as they are, since that is what rustc includes.
pub fn literal(path: &Path, kind: Content, max_bytes: u64) -> Result<String> {
    let read = || {
        let file = Text::open(path)?;
        let limit = Size(max_bytes);
        ensure!(
            file.len() <= max_bytes,
            "it is over {limit}, too large to include"
        );
        let bytes = file.slice(0..file.len())?;
        if kind == Content::Bytes {
            return Ok(format!("b\"{}\"", bytes.escape_ascii()));
        }
        let text = String::from_utf8(bytes).ok();
        let text = text.context("`include_str!` needs UTF-8; save it as that")?;
        Ok(format!("{text:?}"))
    };
    read().map_err(|error| BundleError::reading(path, &error))
}
