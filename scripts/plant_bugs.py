#!/usr/bin/env python3
"""Plants bugs in the solutions, and prints a table of how the judge caught each.

It works in a temporary copy. The exit status is 1 if a bug escapes the committed cases
or `judge stress`, if a shrunk input is too long, or if an edit no longer applies.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from planted_bugs import BUGS, Bug

ROOT = Path(__file__).resolve().parents[1]
MOST_NUMBERS = 30
# The judge's exit statuses.
PASSED, FAILED = 0, 1


class Shortfall(Exception):
    """A bug was not caught as it should be."""


@dataclass(frozen=True)
class Workspace:
    judge: Path
    folder: Path
    seconds: int = 20
    seed: int = 1

    def call(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        # Hunting and shrinking can each take `seconds`, and builds come on top.
        patience = 2 * self.seconds + 60
        try:
            process = subprocess.run(
                [self.judge, *arguments],
                cwd=self.folder,
                capture_output=True,
                text=True,
                timeout=patience,
                check=False,
            )
        except subprocess.TimeoutExpired as error:
            raise Shortfall(f"unfinished after {patience} s") from error
        if process.returncode not in (PASSED, FAILED):
            sys.stderr.write(process.stdout + process.stderr)
            raise Shortfall(f"the judge ended with status {process.returncode}")
        return process

    def plant(self, problem: str, bug: Bug) -> Path:
        source = (self.folder / "problems" / problem / "src/main.rs").read_text()
        for old, new in bug.edits.items():
            if old not in source:
                raise Shortfall(f"the solution no longer has {old!r}")
            source = source.replace(old, new)
        planted = self.folder / "planted.rs"
        planted.write_text(source)
        return planted

    def run_cases(self, problem: str, planted: Path) -> str:
        process = self.call("run", problem, "--solution", planted, "--format", "json")
        [report] = json.loads(process.stdout)["problems"]
        if report["verdict"] == "CE":
            raise Shortfall("the edited solution does not compile")
        if process.returncode == PASSED:
            raise Shortfall("escaped the cases")
        cases = report["cases"]
        failed = [case for case in cases if case["verdict"] != "AC"]
        first = f"{failed[0]['verdict']} on `{failed[0]['name']}`"
        return f"{len(failed)} of {len(cases)}, first {first}"

    def stress(self, problem: str, planted: Path) -> str:
        cases = self.folder / "testdata" / problem
        before = set(cases.iterdir())
        started = time.perf_counter()
        process = self.call(
            "stress",
            problem,
            "--solution",
            planted,
            f"--seed={self.seed}",
            f"--seconds={self.seconds}",
        )
        seconds = time.perf_counter() - started
        saved = set(cases.iterdir()) - before
        sizes = [
            len(path.read_text().split()) for path in saved if path.suffix == ".in"
        ]
        # Left in place, this case would help to catch the next bug.
        for path in saved:
            path.unlink()
        if process.returncode == PASSED or not sizes:
            raise Shortfall("escaped stress")
        if min(sizes) > MOST_NUMBERS:
            raise Shortfall(f"shrunk only to {min(sizes)} numbers")
        return f"{min(sizes)} numbers, {seconds:.1f} s"


def hunt(workspace: Workspace, problem: str, bug: Bug) -> bool:
    """Prints the bug's row, and tells whether it was caught."""
    cells = []
    caught = True
    try:
        planted = workspace.plant(problem, bug)
        cells.append(workspace.run_cases(problem, planted))
        cells.append(
            f"not run: needs {bug.needs}"
            if bug.needs
            else workspace.stress(problem, planted)
        )
    except Shortfall as shortfall:
        cells += [f"**{shortfall}**", ""]
        caught = False
    print(f"| {problem} | {bug.description} | {cells[0]} | {cells[1]} |", flush=True)
    return caught


def build_judge() -> Path:
    command = ["cargo", "build", "--release", "--package=judge", "--target-dir=target"]
    subprocess.run(command, cwd=ROOT, check=True)
    return ROOT / "target/release/judge"


def copy_problems(folder: Path) -> Path:
    shutil.copy(ROOT / "judge.toml", folder)
    for name in ["problems", "testdata"]:
        shutil.copytree(ROOT / name, folder / name)
    return folder


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", metavar="PROBLEM", help="default: all")
    parser.add_argument("--judge", type=Path, metavar="PATH", help="default: build it")
    parser.add_argument(
        "--seconds",
        type=int,
        default=20,
        metavar="N",
        help="for each hunt (default: 20)",
    )
    parser.add_argument("--seed", type=int, default=1, metavar="N", help="default: 1")
    arguments = parser.parse_args()
    problems = arguments.problems or list(BUGS)
    for problem in problems:
        if problem not in BUGS:
            parser.error(f"no bugs for {problem!r}; choose from {', '.join(BUGS)}")
    if arguments.judge and not arguments.judge.is_file():
        parser.error(f"there is no judge at {arguments.judge}")
    judge = (arguments.judge or build_judge()).resolve()

    with tempfile.TemporaryDirectory(prefix="planted-bugs-") as folder:
        workspace = Workspace(
            judge, copy_problems(Path(folder)), arguments.seconds, arguments.seed
        )
        # A failure shows a planted bug only if the solutions pass without one.
        if subprocess.run(
            [judge, "run", *problems], cwd=folder, stdout=sys.stderr, check=False
        ).returncode:
            print(
                "error: the solutions fail before any bug is planted", file=sys.stderr
            )
            return 1
        print("| problem | bug | failing cases | `stress` shrinks it to |")
        print("|---|---|---|---|")
        caught = [
            hunt(workspace, problem, bug)
            for problem in problems
            for bug in BUGS[problem]
        ]
    print(f"\n{sum(caught)} of {len(caught)} bugs caught.")
    return 0 if all(caught) else 1


if __name__ == "__main__":
    sys.exit(main())
