"""Speed and memory of vilab-cli, as ratios measured side by side.

usage: solver_bench.py VILAB_CLI [--full | --sparse | --methods | --against OTHER_CLI]

--full adds the dense baseline at n = 5000, which takes many minutes.
--sparse times the large sparse models, and nothing else.
--methods times a typed extragradient step beside the built-in one, and nothing else.
--against times maps and sets of starts beside those of another build, and nothing else.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import dense_numpy
import large_models

EX7_STARTS = [[5, -1, 1, 1], [-1, -5, 0, -3], [0.6, 4, 0, 8], [1, -2, 0.7, 1], [1, -6, 5, 3], [-1, -1, -1, -1]]
TYPED_EX2 = """n = 100000
F = "2*x[i] - x[i-1] - x[i+1] + exp(x[i]) - 1"
starts = 1
[solver]
stop = "paper"
tol = 1e-5
"""
TYPED_EX7 = """F = ["3*x1^2 + 2*x1*x2 + 2*x2^2 + x3 + 3*x4 - 6", "2*x1^2 + x1 + x2^2 + 10*x3 + 2*x4 - 2",
     "3*x1^2 + x1*x2 + 2*x2^2 + 2*x3 + 9*x4 - 9", "x1^2 + 3*x2^2 + 2*x3 + 3*x4 - 3"]
starts = [5, -1, 1, 1]
set = { lower = -0.5, upper = 0.5 }
solver = { stop = "paper", tol = 1e-5, max_steps = 100 }
"""


def call(line: str, program: str = "") -> Any:
    output = subprocess.run([program or sys.argv[1], *line.split(), "--json"], capture_output=True, check=False)
    return json.loads(output.stdout)


def quickest(line: str, repeats: int = 3) -> Any:
    return min((call(line) for _ in range(repeats)), key=lambda result: float(result["seconds"]))


def seconds(line: str, program: str = "") -> Callable[[], float]:
    return lambda: float(call(line, program)["seconds"])


def paired(base: Callable[[], float], other: Callable[[], float], pairs: int = 5) -> tuple[float, float]:
    """The two are timed in turns, as a shared machine's speed drifts; the pair with the median ratio is returned."""
    return sorted(((base(), other()) for _ in range(pairs)), key=lambda pair: pair[0] / pair[1])[pairs // 2]


def peak_kilobytes(line: str) -> int:
    output = subprocess.run(["/usr/bin/time", "-f", "%M", sys.argv[1], *line.split()], capture_output=True, check=False)
    return int(output.stderr.split()[-1])


def report(what: str, base: float, other: float) -> None:
    print(f"{what:<58}{base:>10.3g}{other:>10.3g}{base / other:>9.3g} x", flush=True)


def against_dense(sizes: list[int]) -> None:
    for n in sizes:
        for name, method in [("ex1", "irqn"), ("ex2", "irqn"), ("ex5", "irqn"), ("ex2", "inm")]:
            problem, start = dense_numpy.large_example(name, n, method)
            began = time.perf_counter()
            steps = dense_numpy.count_steps(problem, start, 2000)
            dense = time.perf_counter() - began
            ours = quickest(f"solve {name} --n {n} --method {method}")
            if steps != ours["steps"]:
                sys.exit(f"the baseline took {steps} steps and vilab-cli {ours['steps']}")
            report(f"{name} {method} n={n}, s: dense / ours", dense, ours["seconds"])


def scaling() -> None:
    for name, method in [("ex1", "irqn"), ("ex2", "irqn"), ("ex5", "irqn"), ("ex2", "inm")]:
        lines = [f"solve {name} --method {method} --max-steps 15 --n {n}" for n in (1_000_000, 100_000)]
        report(f"{name} {method}, s for 15 steps: n=1e6 / n=1e5", *paired(seconds(lines[0]), seconds(lines[1])))
        report(f"{name} {method}, peak MB: n=1e6 / n=1e5", *(peak_kilobytes(line) / 1000 for line in lines))


def dense_ex7_seconds(starts: Any) -> float:
    problem = dense_numpy.BoxProblem(dense_numpy.kojima_shindo, -0.5, 0.5)
    began = time.perf_counter()
    for start in starts:
        dense_numpy.count_steps(problem, np.array(start, float), 100)
    return (time.perf_counter() - began) / len(starts)


def small_problems(folder: Path) -> None:
    np.savetxt(folder / "starts.csv", np.array(EX7_STARTS * 2000), delimiter=",")
    listed = quickest(f"compare ex7 --starts {folder}/starts.csv --threads 1")["seconds"] / 12000
    report("ex7 irqn, listed starts, s a solve: dense / ours", dense_ex7_seconds(EX7_STARTS * 50), listed)

    def mapping(problem: str, threads: int, span: str = "-6,6,-6,6") -> Callable[[], float]:
        return seconds(f"map {problem} --axes 1,2 --range={span} --grid 256 --threads {threads} --out {folder}/map.csv")

    one, two = paired(mapping("ex7", 1), mapping("ex7", 2), 41)
    sides = np.linspace(-5.7, 5.7, 20)
    dense = dense_ex7_seconds([[x, y, 1, 1] for x in sides for y in sides])
    report("ex7 map, one thread, s a solve: dense / ours", dense, one / 256**2)
    report("ex7 map 256 x 256, s: one thread / two", one, two)
    (folder / "ex7.toml").write_text(TYPED_EX7)
    report("ex7 map, s: typed / built in", *paired(mapping(f"{folder}/ex7.toml", 2), mapping("ex7", 2)))
    for method in ("irqn", "inm"):
        problem = f"ex11 --method {method}"
        report(f"ex11 {method} map 256 x 256, s: one thread / two",
               *paired(mapping(problem, 1, "0,25,0,25"), mapping(problem, 2, "0,25,0,25")))


def typed_formula(folder: Path) -> None:
    (folder / "ex2.toml").write_text(TYPED_EX2)
    for method in ("irqn", "inm", "hybrid"):
        lines = [f"solve {problem} --n 100000 --max-steps 50 --method {method}"
                 for problem in (folder / "ex2.toml", "ex2")]
        report(f"ex2 {method} n=1e5, 50 steps, s: typed / built in", *paired(seconds(lines[0]), seconds(lines[1])))


def typed_method(folder: Path) -> None:
    """No run reaches this tolerance, and the step is short enough to keep the typed runs from diverging."""
    (folder / "mine.method").write_text("param tau = 0.01\ny = P(x - tau*F(x))\nx = P(x - tau*F(y))\n")

    def step_seconds(problem: str, method: str) -> Callable[[], float]:
        def timed() -> float:
            result = call(f"map {problem} --method {method} --axes 1,2 --range=0,1,0,1 --grid 64 --tol 1e-300 "
                          f"--stop natural --max-steps 100 --threads 1 --out {folder}/map.csv")
            return float(result["seconds"] / np.loadtxt(folder / "map.csv", delimiter=",", skiprows=1, usecols=3).sum())
        return timed

    for problem in ("rotation", "zero-sum", "rock-paper-scissors", "ex11", "ex2 --n 100"):
        report(f"{problem} map, s a step: typed / built in",
               *paired(step_seconds(problem, f"{folder}/mine.method"), step_seconds(problem, "extragradient"), 9))


def solving(problem: Path, method: str = "hybrid") -> Callable[[], float]:
    """The whole command, with reading and checking."""
    def timed() -> float:
        began = time.perf_counter()
        result = call(f"solve {problem} --method {method}")
        if result["status"] != "converged" or result["doubt"]:
            sys.exit(f"{problem.stem}: {result['message']}")
        return time.perf_counter() - began
    return timed


def sparse_models(folder: Path) -> None:
    pairs = [(make(folder, size), make(folder, size // 10)) for make, size in [
        (large_models.simplices, 5000), (large_models.simplices, 100_000), (large_models.chain, 5000),
        (large_models.chain, 100_000), (large_models.polygon, 2000), (large_models.polygon, 100_000),
        (large_models.contacts, 10_000)]]
    pairs += [(large_models.trade(folder, 100), large_models.trade(folder, 50)),
              (large_models.traffic(folder, 16, 10), large_models.traffic(folder, 5, 10))]
    for large, small in pairs:
        report(f"hybrid, s: {large.stem} / {small.stem}", *paired(solving(large), solving(small), 3))
        report("  peak MB", *(peak_kilobytes(f"solve {path} --method hybrid") / 1000 for path in (large, small)))
    for problem in (large_models.cube(folder, 46), large_models.scattered(folder, 100_000)):
        report(f"{problem.stem}, s: hybrid / extragradient",
               *paired(solving(problem), solving(problem, "extragradient")))


def against_another_build(other: str, folder: Path) -> None:
    (folder / "fading.toml").write_text('F = ["x1*exp(-x1^2)", "x2 - 1"]')
    plane = f"--axes 1,2 --grid 128 --out {folder}/map.csv --range="
    for line in [f"map ex7 {plane}-6,6,-6,6", f"map ex7 --method hybrid {plane}-6,6,-6,6", f"map ex11 {plane}0,25,0,25",
                 f"map degenerate {plane}-2,2,-2,2", "compare ex7 --random 5000",
                 f"map {folder}/fading.toml {plane}-6,6,-2,2"]:
        ours, theirs = (seconds(f"{line} --threads 1", program) for program in (sys.argv[1], other))
        what = line.split(" --axes")[0].replace(f"{folder}/", "")
        report(f"{what}, s: this build / the other", *paired(ours, theirs, 15))


def main() -> None:
    if "--against" in sys.argv:
        with tempfile.TemporaryDirectory() as folder:
            against_another_build(sys.argv[sys.argv.index("--against") + 1], Path(folder))
        return
    for flag, part in (("--sparse", sparse_models), ("--methods", typed_method)):
        if flag in sys.argv:
            with tempfile.TemporaryDirectory() as folder:
                part(Path(folder))
            return
    against_dense([1000, 5000] if "--full" in sys.argv else [1000])
    scaling()
    with tempfile.TemporaryDirectory() as folder:
        small_problems(Path(folder))
        typed_formula(Path(folder))
    began = time.perf_counter()
    rows = call("tables")
    report("tables, s: the paper's times summed / ours on all cores",
           sum(row["published_seconds"] for row in rows), time.perf_counter() - began)


if __name__ == "__main__":
    main()
