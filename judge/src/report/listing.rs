//! `judge list`.

use judge_core::problem::{Problem, Role};
use judge_model::printable;
use serde_json::json;

use super::style::{FAINT, padded, paint, width_of};

pub struct Listed {
    pub problem: Problem,
    pub cases: usize,
    pub tools: Vec<Role>,
    pub has_description: bool,
}

impl Listed {
    fn tool_names(&self) -> Vec<&'static str> {
        let description = self.has_description.then_some("spec");
        self.tools
            .iter()
            .map(|role| role.name())
            .chain(description)
            .collect()
    }

    fn site(&self) -> Option<&str> {
        self.problem
            .settings
            .site
            .as_ref()
            .map(|site| site.name.as_str())
    }
}

pub fn table(problems: &[Listed]) -> String {
    if problems.is_empty() {
        return super::style::prose("No problems yet; make one with `judge new NAME`.");
    }
    let mut rows = vec![
        [
            "problem", "cases", "time", "memory", "compare", "site", "tools",
        ]
        .map(String::from),
    ];
    rows.extend(problems.iter().map(|listed| {
        let settings = &listed.problem.settings;
        let decider = [Role::Interactor, Role::Checker]
            .into_iter()
            .find(|role| listed.tools.contains(role));
        [
            printable::line(&listed.problem.name),
            listed.cases.to_string(),
            settings.time_limit.to_string(),
            settings.memory_limit.to_string(),
            decider
                .map_or(settings.comparison.mode.name(), Role::name)
                .into(),
            printable::line(listed.site().unwrap_or("-")),
            listed.tool_names().join(" "),
        ]
    }));
    let widths: [usize; 7] = std::array::from_fn(|column| {
        rows.iter()
            .map(|row| width_of(&row[column]))
            .max()
            .unwrap_or(0)
    });
    let mut lines: Vec<String> = (rows.iter())
        .map(|row| {
            row.iter()
                .zip(widths)
                .map(|(cell, width)| padded(cell, width + 2))
                .collect::<String>()
        })
        .map(|line| line.trim_end().into())
        .collect();
    lines[0] = paint(FAINT, &lines[0]);
    lines.join("\n")
}

pub fn json(problems: &[Listed]) -> String {
    let problems = problems.iter().map(|listed| {
        let settings = &listed.problem.settings;
        json!({
            "name": listed.problem.name,
            "case_count": listed.cases,
            "time_limit_ms": settings.time_limit.0.as_millis() as u64,
            "memory_limit_kib": settings.memory_limit.0 >> 10,
            "compare": settings.comparison.mode.name(),
            "site": listed.site(),
            "url": settings.url,
            "tools": listed.tool_names(),
        })
    });
    super::json::to_line(
        &json!({"version": super::json::VERSION, "problems": problems.collect::<Vec<_>>()}),
    )
}
