"""Measures this project against its baselines, and prints Markdown.

Run it as `python3 scripts/benchmark`. It needs cargo, git, g++ and GNU time, and
compares with oj where that is on PATH.
"""

import argparse
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import first_run
import judging
import repositories
import solutions
import specs
from measure import BenchmarkError, Settings, hardware

PARTS: dict[str, Callable[[Settings], None]] = {
    "solutions": solutions.report_targets,
    "shapes": solutions.report_shapes,
    "judge": judging.report_targets,
    "growth": judging.report_growth,
    "specs": specs.report,
    "repositories": repositories.report,
    "first-run": first_run.report,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)} (default: all)"
    )
    parser.add_argument(
        "--runs", type=int, default=5, metavar="N", help="timed runs (default: 5)"
    )
    parser.add_argument(
        "--rustc", default="rustc", metavar="PATH", help="compiles the solutions"
    )
    arguments = parser.parse_args()
    for part in arguments.parts:
        if part not in PARTS:
            parser.error(f"there is no part {part!r}; choose from {', '.join(PARTS)}")
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")

    with tempfile.TemporaryDirectory(prefix="benchmark-") as scratch:
        settings = Settings(Path(scratch), arguments.runs, arguments.rustc)
        try:
            print(hardware(settings), end="\n\n", flush=True)
            for part in arguments.parts or PARTS:
                PARTS[part](settings)
        except BenchmarkError as error:
            print(f"error: {error}", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
