//! What `judge check` asks of a file besides right answers: will the site take it?

use anyhow::Result;

use super::{Check, Failure, Status, Toolbox, Verdict};
use crate::build::source;
use crate::config::Site;
use crate::units::Size;
use crate::words::visible;
use crate::workspace::Role;

/// The checks of a solution that has compiled, alone and in the site's edition.
pub fn inspect(toolbox: &Toolbox) -> Result<Vec<Check>> {
    let solution = toolbox.solution()?;
    let site = toolbox.problem.settings.site.as_ref();
    let size = Size(toolbox.problem.solution.metadata()?.len());
    let mut checks = vec![
        check("standalone", stands_alone(toolbox)),
        check("source-limit", fits(size, site)),
        check("site-rustc", compiles_there(toolbox, site)?),
    ];
    let calls = source::macro_calls(&solution.source, &["dbg"]);
    if let [line, ..] = calls[..] {
        let count = visible::count(calls.len(), "call");
        let message = format!(
            "{}:{line}: a leftover dbg! ({count}) still runs on the site, and costs time",
            solution.shown
        );
        checks.push(check("dbg", (Status::Warning, message)));
    }
    if toolbox.tool(Role::Validator)?.is_none() {
        checks.push(check(
            "validator",
            (
                Status::Unverified,
                "inputs not verified: there is no tools/validator".into(),
            ),
        ));
    }
    Ok(checks)
}

/// A file that the site would refuse counts as one that does not compile.
pub fn failure(checks: &[Check]) -> Option<Failure> {
    let failed = checks.iter().find(|check| check.status == Status::Failed)?;
    Some(Verdict::CompileError.because(&failed.message))
}

type Finding = (Status, String);

fn check(name: &'static str, (status, message): Finding) -> Check {
    Check {
        name,
        status,
        message,
    }
}

fn stands_alone(toolbox: &Toolbox) -> Finding {
    let problem = toolbox.problem;
    let manifest = problem.manifest();
    let table = manifest
        .as_ref()
        .and_then(|manifest| manifest.get("dependencies")?.as_table());
    if let Some(name) = table.and_then(|table| table.keys().next()) {
        let manifest = toolbox
            .session
            .workspace
            .show(&problem.folder.join("Cargo.toml"));
        return (
            Status::Failed,
            format!(
                "{manifest} has the dependency `{name}`, which the site will not have; remove it"
            ),
        );
    }
    (
        Status::Passed,
        format!(
            "stands alone, and compiles in edition {}",
            problem.edition().0
        ),
    )
}

fn fits(size: Size, site: Option<&Site>) -> Finding {
    match site.map(|site| (&site.name, site.source_limit)) {
        Some((name, Some(limit))) if size > limit => {
            let excess = Size(size.0 - limit.0);
            (
                Status::Failed,
                format!(
                    "the source is {size}, {excess} over {name}'s source limit of {limit}; shorten it"
                ),
            )
        }
        Some((name, Some(limit))) => (
            Status::Passed,
            format!("{size} of {name}'s {limit} source limit"),
        ),
        Some((name, None)) => (
            Status::Unverified,
            format!("size ({size}) not verified: {name}'s source limit is unknown"),
        ),
        None => (
            Status::Unverified,
            format!("size ({size}) not verified: judge.toml names no site"),
        ),
    }
}

fn compiles_there(toolbox: &Toolbox, site: Option<&Site>) -> Result<Finding> {
    let Some((name, version)) = site.and_then(|site| Some((&site.name, &site.rustc.as_ref()?.0)))
    else {
        let why = site.map_or("judge.toml names no site".into(), |site| {
            format!("[sites.{}] names no rustc", site.name)
        });
        return Ok((
            Status::Unverified,
            format!("the site's rustc not verified: {why}"),
        ));
    };
    let builder = &toolbox.session.builder;
    let Some(rustc) = builder.compilers.find_rustc(version) else {
        let message = format!(
            "{name}'s rustc {version} not verified: it is not installed; `rustup toolchain install {version}` adds it"
        );
        return Ok((Status::Unverified, message));
    };
    match builder
        .build(&toolbox.submission(&[], Some(&rustc)))
        .map_err(Failure::of)
    {
        Ok(_) => Ok((
            Status::Passed,
            format!("compiles on {name}'s rustc {version}"),
        )),
        Err(failure) if failure.verdict == Verdict::CompileError => Ok((
            Status::Failed,
            format!("on {name}'s rustc {version}, {failure}"),
        )),
        Err(failure) => Err(failure.into()),
    }
}
