"""Measures the wait on a fresh clone of the last commit, with the crates downloaded."""

from measure import ROOT, BenchmarkError, Settings, duration, execute, print_table
from workspace import says


def report(settings: Settings) -> None:
    folder, output = settings.scratch / "clone", settings.scratch / "output"
    execute(["git", "clone", ROOT, folder])
    execute(["cargo", "fetch"], cwd=folder)
    # The user's settings must not share or cache any build.
    own = {"CARGO_TARGET_DIR": str(folder / "target"), "RUSTC_WRAPPER": ""}

    def cargo_judge(*words: str) -> str:
        call = ["cargo", "judge", *words]
        return duration(execute(call, cwd=folder, stdout=output, environment=own))

    rows = [
        ["first `cargo judge`: compiling the judge", cargo_judge("--version")],
        ["first `cargo judge`: solutions, tools and cases", cargo_judge()],
        ["second `cargo judge`", cargo_judge()],
    ]
    if not says("problems accepted")(output):
        raise BenchmarkError("`cargo judge` does not accept a fresh clone")
    print_table("A fresh clone", ["step", "time"], rows)
