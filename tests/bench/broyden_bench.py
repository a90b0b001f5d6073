"""Evaluations of F by the Broyden method and by IRQN, to a natural residual of 1e-8.

usage: broyden_bench.py VILAB_CLI [SEED]
"""

import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Arguments = list[str]
Result = dict[str, Any]

SETTINGS = ["--stop", "natural", "--tol", "1e-8", "--max-steps", "2000", "--json"]
SMALL_SIDES = range(2, 16)
# Each example with its sizes, or with the number of its starts.
SIZED = {"ex1": [100, 1000], "ex2": [100, 1000], "ex3": [100, 1000], "ex4": [100, 300], "ex5": [100, 1000],
         "ex6": [5, 30]}
MONOTONE = {"ex10": 3, "ex11": 4, "ex12": 3}
NOT_MONOTONE = {"ex7": 6, "ex8": 3, "ex9": 3}


def solve(arguments: Arguments, method: str) -> Result:
    command = [sys.argv[1], "solve", *arguments, "--method", method, *SETTINGS]
    output = subprocess.run(command, capture_output=True, text=True, check=False)
    if not output.stdout:
        sys.exit(output.stderr)
    result: Result = json.loads(output.stdout)
    return result


def race(cases: list[Arguments]) -> list[tuple[Result, Result]]:
    return [(solve(case, "irqn"), solve(case, "broyden")) for case in cases]


def report(name: str, pairs: list[tuple[Result, Result]]) -> None:
    """A run that fails counts with the evaluations that it had spent by then."""
    solved = [sum(pair[side]["status"] == "converged" for pair in pairs) for side in (0, 1)]
    irqn, broyden = (statistics.geometric_mean(pair[side]["f_evaluations"] for pair in pairs) for side in (0, 1))
    print(f"| {name} | {len(pairs)} | {solved[0]} | {solved[1]} | {irqn:.0f} | {broyden:.0f} | {broyden / irqn:.2g} |")


def from_each_start(example: str, count: int) -> list[Arguments]:
    return [[example, "--start-index", str(k + 1)] for k in range(count)]


def saddles(rng: np.random.Generator, count: int, sides: range) -> Iterator[tuple[int, Array]]:
    """The number of rows of a random A whose shape is drawn from `sides`, and [[0, A], [−Aᵀ, 0]]."""
    for _ in range(count):
        rows, columns = (int(side) for side in rng.integers(sides.start, sides.stop, 2))
        m = np.zeros((rows + columns, rows + columns))
        m[:rows, rows:] = rng.uniform(-1, 1, (rows, columns))
        yield rows, m - m.T


def matrix_games(rng: np.random.Generator, count: int, sides: range) -> Iterator[str]:
    for rows, m in saddles(rng, count, sides):
        players = [range(rows), range(rows, len(m))]
        sums = [" + ".join(f"x{i + 1}" for i in player) + " = 1" for player in players]
        start = [1 / len(player) for player in players for _ in player]
        yield f"M = {m.tolist()}\nstarts = {start}\n[set]\nlower = 0\nconstraints = {sums}\n"


def lp_systems(rng: np.random.Generator, count: int, sides: range) -> Iterator[str]:
    """The optimality conditions of linear programs, each with a planted solution."""
    for _, m in saddles(rng, count, sides):
        signed = rng.uniform(-3, 3, len(m))
        q = np.maximum(-signed, 0) - m @ np.maximum(signed, 0)
        yield f"M = {m.tolist()}\nq = {q.tolist()}\nstarts = 0\n[set]\nlower = 0\n"


def race_on_texts(texts: Iterator[str]) -> list[tuple[Result, Result]]:
    with tempfile.TemporaryDirectory() as folder:
        paths = []
        for number, text in enumerate(texts):
            paths.append(Path(folder, f"{number}.toml"))
            paths[-1].write_text(text)
        return race([[str(path)] for path in paths])


def large_form() -> None:
    print("\n| problem | n | IRQN | Broyden | IRQN's time | Broyden's time |\n|---|---:|---:|---:|---:|---:|")
    for example in ("ex1", "ex2", "ex3"):
        for n in (5000, 100_000):
            (pair,) = race([[example, "--n", str(n), "--time-limit", "60"]])
            counts = [f"{run['f_evaluations']}{'' if run['status'] == 'converged' else ', unsolved'}" for run in pair]
            times = [f"{run['seconds']:.2g} s" for run in pair]
            print(f"| {example} | {n} | {' | '.join(counts + times)} |")


def main() -> None:
    rng = np.random.default_rng(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
    print("| problems | runs | IRQN solves | Broyden solves | IRQN | Broyden | ratio |\n|---|" + "---:|" * 6)
    groups = {example: [[example, "--n", str(n)] for n in sizes] for example, sizes in SIZED.items()}
    groups |= {example: from_each_start(example, count) for example, count in MONOTONE.items()}
    paper = []
    for example, cases in groups.items():
        pairs = race(cases)
        report(example, pairs)
        paper += pairs
    report("these monotone examples", paper)
    games = race_on_texts(matrix_games(rng, 30, SMALL_SIDES))
    report("matrix games", games)
    report("examples and games", paper + games)
    report("those that IRQN solves", [pair for pair in paper + games if pair[0]["status"] == "converged"])
    report("LP systems", race_on_texts(lp_systems(rng, 90, SMALL_SIDES)))
    report("games of 200 variables", race_on_texts(matrix_games(rng, 2, range(100, 101))))
    for example, count in NOT_MONOTONE.items():
        report(f"{example}, not monotone", race(from_each_start(example, count)))
    large_form()


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main()
