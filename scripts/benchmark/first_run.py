"""Measures the wait on a fresh clone, against that of the first release."""

from pathlib import Path

from measure import ROOT, BenchmarkError, Settings, duration, execute, print_table
from workspace import outcome, says

FIRST_RELEASE = "cf92e93"
TARGET = 0.75


def clone(settings: Settings, commit: str) -> Path:
    folder = settings.scratch / f"clone-{commit}"
    execute(["git", "clone", ROOT, folder])
    execute(["git", "checkout", commit], cwd=folder)
    execute(["cargo", "fetch"], cwd=folder)
    return folder


def report(settings: Settings) -> None:
    """One run each, of the last commit, with the crates already downloaded."""
    start, output = ["cargo", "judge", "--version"], settings.scratch / "output"
    before = execute(start, cwd=clone(settings, FIRST_RELEASE))
    folder = clone(settings, "HEAD")
    now = execute(start, cwd=folder)
    first, second = (
        execute(["cargo", "judge"], cwd=folder, stdout=output) for _ in range(2)
    )
    if not says("problems accepted")(output):
        raise BenchmarkError("`cargo judge` does not accept a fresh clone")
    ratio = f"{now / before:.2f}× the first release's {duration(before)}"
    verdict = f"{ratio}; target {TARGET}×, {outcome(now / before <= TARGET)}"
    rows = [
        ["first `cargo judge`: compiling the judge", duration(now), verdict],
        ["first `cargo judge`: solutions, tools and cases", duration(first), ""],
        ["second `cargo judge`", duration(second), ""],
    ]
    print_table("A fresh clone", ["step", "time", ""], rows)
