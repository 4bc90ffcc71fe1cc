"""Measures the judge in repositories that are laid out as contestants' are."""

from measure import Contender, Settings, duration, execute, measure, print_table
from workspace import JUDGE, build_judge, editor, outcome, program, says

SOLUTIONS = 2000
TARGET_CRATES_RATIO = 1.1
MANIFEST = """[package]
name = "contest"
version = "0.1.0"
edition = "2024"
[dependencies]
proconio = { version = "=0.5.0", features = ["derive"] }
itertools = "=0.14.0"
"""
WITH_CRATES = """use itertools::Itertools;
#[proconio::fastout]
fn main() {
    proconio::input! { n: usize, values: [i64; n] }
    println!("{}", values.iter().sorted().join(" "));
}
"""


def with_crates(settings: Settings) -> list[str]:
    """Cargo fetches the two crates, unless it has them."""
    root = settings.scratch / "contest"
    source = root / "src/bin/a.rs"
    source.parent.mkdir(parents=True)
    (root / "Cargo.toml").write_text(MANIFEST)
    source.write_text(WITH_CRATES)
    source.with_suffix(".in").write_text("3\n3 1 2\n")
    source.with_suffix(".out").write_text("1 2 3\n")
    cargo, edit = ["cargo", "build", "--release"], editor(source)
    execute(cargo, cwd=root)
    judge = Contender(
        "judge",
        [JUDGE, source, "--site=atcoder"],
        cwd=root,
        check=says("AC"),
        prepare=edit,
    )
    results = measure(
        settings, [judge, Contender("cargo", cargo, cwd=root, prepare=edit)]
    )
    ratio = results["judge"].seconds / results["cargo"].seconds
    return [
        "edit a file that uses proconio and itertools, get its verdict",
        duration(results["judge"].seconds),
        f"{ratio:.2f}× `cargo build --release`; target {TARGET_CRATES_RATIO}×, "
        + outcome(ratio <= TARGET_CRATES_RATIO),
    ]


def many_solutions(settings: Settings) -> list[list[str]]:
    root, entries = settings.scratch / "archive", []
    (root / "target").mkdir(parents=True)
    for number in range(SOLUTIONS):
        (root / f"p{number}.rs").write_text(program("count"))
        (root / f"p{number}.in").write_text("1\n")
        (root / f"p{number}.out").write_text("100000000\n")
        entries.append(f'[problems.p{number}]\nsource = "p{number}.rs"\n')
    (root / "judge.toml").write_text("".join(entries))
    contenders = [
        Contender(
            f"list {SOLUTIONS} solutions in one folder",
            [JUDGE, "list"],
            cwd=root,
            check=says("p1999"),
        ),
        Contender(
            "judge one of them", [JUDGE, "run", "p7"], cwd=root, check=says("AC")
        ),
    ]
    results = measure(settings, contenders)
    return [[name, duration(result.seconds), ""] for name, result in results.items()]


def report(settings: Settings) -> None:
    build_judge()
    rows = [with_crates(settings), *many_solutions(settings)]
    print_table("Other repositories", ["work", "judge", ""], rows)
