//! What `judge check` says of a file, a point at a time. Each claims only what was done for the
//! file's language.

use anyhow::Result;
use judge_bundle::manifest::Dependency;
use judge_model::config::Site;
use judge_model::paths::show;
use judge_model::units::Size;
use judge_model::verdict::CompileError;
use judge_model::words;

use crate::build::{Checking, Program, Recipe, source};
use crate::grade::Standing::{Failed, Passed, Unverified, Warning};
use crate::grade::{Finding, Grader, ProblemReport, Standing, Toolbox};
use crate::problem::Problem;

/// Will the site take a solution that has compiled here?
pub fn of_source(toolbox: &Toolbox) -> Result<Vec<Finding>> {
    let (program, site) = (toolbox.solution()?, toolbox.problem.settings.site.as_ref());
    let mut findings = vec![
        Finding::new("standalone", stands_alone(toolbox, program)),
        Finding::new(
            "source-limit",
            fits(Size(program.submission().len() as u64), site),
        ),
        match program.language.abilities.has_crates {
            true => Finding::new("site-rustc", compiles_there(toolbox, site)?),
            false => {
                let message = format!(
                    "the site's compiler not verified: this is your own {}",
                    program.language.name
                );
                Finding::new("site-compiler", (Unverified, message))
            }
        },
    ];
    let calls = source::macro_calls(&program.source, program.language.abilities.debug_prints);
    if let Some(&line) = calls.first() {
        let count = words::count(calls.len(), "call");
        let place = program.place(line);
        let message =
            format!("{place}: a leftover dbg! ({count}) still runs on the site, and costs time");
        findings.push(Finding::new("dbg", (Warning, message)));
    }
    if !toolbox.can_validate()? {
        let message = "inputs not verified: there is no description or validator".into();
        findings.push(Finding::new("validator", (Unverified, message)));
    }
    Ok(findings)
}

/// After every case has passed. On `unfinished` of them, the checked build did not.
pub fn of_cases(
    grader: &Grader,
    report: &ProblemReport,
    unfinished: usize,
) -> Result<Vec<Finding>> {
    let language = &grader.program.language;
    let gap = match grader.toolbox.checked()? {
        None if language.abilities.checks.is_some() => {
            Some("your compiler cannot make the checked build".into())
        }
        None => Some(format!(
            "the judge has no checked build for {}",
            language.name
        )),
        Some(_) if unfinished > 0 => Some(format!(
            "the checked build did not finish {}",
            words::count(unfinished, "input")
        )),
        Some(_) => None,
    };
    let is_validated = grader.toolbox.can_validate()?;
    let message = format!(
        "{}every case passes{}",
        if is_validated {
            "every input is valid, and "
        } else {
            ""
        },
        if gap.is_none() {
            ", with overflow checks too"
        } else {
            ""
        }
    );
    let gap = gap.map(|why| {
        Finding::new(
            "overflow",
            (Unverified, format!("overflows not verified: {why}")),
        )
    });
    let is_unproven = report.cases.iter().all(|case| case.is_uncompared);
    let cases = match is_unproven {
        true => (Unverified, "answers not verified: no case has one".into()),
        false => (Passed, message),
    };
    Ok(gap
        .into_iter()
        .chain([Finding::new("cases", cases)])
        .collect())
}

fn stands_alone(toolbox: &Toolbox, program: &Program) -> (Standing, String) {
    let (problem, language) = (toolbox.problem, &program.language);
    if !program.is_lone {
        let message = format!(
            "standing alone not verified: the judge cannot tell what a {} file uses",
            language.name
        );
        return (Unverified, message);
    }
    if let Some(doubt) = &program.doubt {
        return (Unverified, format!("standing alone not verified: {doubt}"));
    }
    if !language.abilities.has_crates {
        return (
            Passed,
            "stands alone: it is built and run with no other file of yours".into(),
        );
    }
    let (site, edition) = (problem.settings.site.as_ref(), problem.edition().0);
    let crates = program.crates.join(", ");
    match (site, unoffered_dependency(problem)) {
        (None, _) if !crates.is_empty() => (
            Unverified,
            format!("its crates ({crates}) not verified: no site is set"),
        ),
        (_, Some((path, name))) => (
            Failed,
            format!("{path} has the dependency `{name}`, which the site will not have; remove it"),
        ),
        (Some(site), None) if !crates.is_empty() => (
            Passed,
            format!(
                "needs only {}'s crates ({crates}), and compiles in edition {edition}",
                site.name
            ),
        ),
        _ => (
            Passed,
            format!("stands alone, and compiles in edition {edition}"),
        ),
    }
}

/// One that the source's own Cargo.toml has, and its site lacks. A shared one may be for another source.
fn unoffered_dependency(problem: &Problem) -> Option<(String, String)> {
    let site = problem
        .settings
        .site
        .as_ref()
        .filter(|_| problem.has_own_crate)?;
    let manifest = problem
        .manifest()
        .filter(|manifest| !manifest.dependencies.is_empty())?;
    let offered = crate::build::site_crates(site);
    let is_available = |used: &Dependency| match used.path {
        Some(_) => problem.settings.bundle,
        None => offered
            .iter()
            .any(|offered| offered.package == used.package),
    };
    let missing = manifest
        .dependencies
        .iter()
        .find(|used| !is_available(used))?;
    Some((show(&manifest.path), missing.key.clone()))
}

fn fits(size: Size, site: Option<&Site>) -> (Standing, String) {
    match site.map(|site| (&site.name, site.source_limit)) {
        Some((name, Some(limit))) if size > limit => {
            let excess = Size(size.0 - limit.0);
            (
                Failed,
                format!(
                    "the source is {size}, {excess} over {name}'s source limit of {limit}; shorten it"
                ),
            )
        }
        Some((name, Some(limit))) => (Passed, format!("{size} of {name}'s {limit} source limit")),
        Some((name, None)) => (
            Unverified,
            format!("size ({size}) not verified: {name}'s source limit is unknown"),
        ),
        None => (
            Unverified,
            format!("size ({size}) not verified: no site is set"),
        ),
    }
}

fn compiles_there(toolbox: &Toolbox, site: Option<&Site>) -> Result<(Standing, String)> {
    let Some((name, version)) = site.and_then(|site| Some((&site.name, &site.rustc.as_ref()?.0)))
    else {
        let why = site.map_or("no site is set".into(), |site| {
            format!("[sites.{}] names no rustc", site.name)
        });
        return Ok((Unverified, format!("the site's rustc not verified: {why}")));
    };
    let builder = &toolbox.session.builder;
    let Some(rustc) = builder.compilers.find_rustc(version) else {
        let message = format!(
            "{name}'s rustc {version} not verified: it is not installed; `rustup toolchain install {version}` adds it"
        );
        return Ok((Unverified, message));
    };
    let built = toolbox.with_recipe(Checking::None, |recipe| {
        builder.build(&Recipe {
            compiler: Some(&rustc),
            ..recipe
        })
    });
    match built {
        Ok(_) => Ok((Passed, format!("compiles on {name}'s rustc {version}"))),
        Err(error) if error.is::<CompileError>() => {
            Ok((Failed, format!("on {name}'s rustc {version}, {error}")))
        }
        Err(error) => Err(error),
    }
}
