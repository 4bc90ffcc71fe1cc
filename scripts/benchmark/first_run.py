"""Measures the wait on a fresh clone, against that of the first release."""

import os
import shutil
import statistics
from pathlib import Path

from measure import ROOT, BenchmarkError, Settings, duration, execute, print_table
from workspace import outcome, says

FIRST_RELEASE = "cf92e93"
TARGET = 0.75
BUILDS = 3


def clone(settings: Settings, commit: str) -> Path:
    folder = settings.scratch / f"clone-{commit}"
    execute(["git", "clone", ROOT, folder])
    execute(["git", "checkout", commit], cwd=folder)
    execute(["cargo", "fetch"], cwd=folder)
    return folder


def cargo_judge(folder: Path, *words: str, stdout: Path = Path(os.devnull)) -> float:
    """With no build that the user's settings would share or cache."""
    target = str(folder / "target")
    own = {"CARGO_TARGET_DIR": target, "RUSTC_WRAPPER": ""}
    call = ["cargo", "judge", *words]
    return execute(call, cwd=folder, stdout=stdout, environment=own)


def first_build(folder: Path) -> float:
    shutil.rmtree(folder / "target", ignore_errors=True)
    return cargo_judge(folder, "--version")


def report(settings: Settings) -> None:
    """Of the last commit, with the crates already downloaded. The two builds take turns."""
    output = settings.scratch / "output"
    old_folder, folder = clone(settings, FIRST_RELEASE), clone(settings, "HEAD")
    turns = [(first_build(old_folder), first_build(folder)) for _ in range(BUILDS)]
    before, now = (statistics.median(times) for times in zip(*turns))
    first, second = (cargo_judge(folder, stdout=output) for _ in range(2))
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
