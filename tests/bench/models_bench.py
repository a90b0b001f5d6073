"""What it costs to build a model, and how that grows, as ratios measured side by side.

usage: models_bench.py VILAB_CLI

A build is a whole command that reads the model, writes it out, checks it, and takes no step.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from solver_bench import call, paired, peak_kilobytes

MEMBRANE = (Path(__file__).resolve().parent.parent / "data/models/membrane.vi").read_text(encoding="utf-8")
COURNOT = """param n = 10
set Firms = 1..n
var q[Firms] >= 0
let price = 14 - sum(q)/n
q[i] maximizes (price - 1 - mod(i, 7)/10) * q[i] - q[i]^2/2  for i in Firms
"""
LOGIT = """param n = 10
set Brands = 1..n
var p[Brands] >= 0.4
let appeal[j] = exp(1 + j/n - p[j])  for j in Brands
p[j] maximizes n * (p[j] - 0.4) * appeal[j] / (1 + sum(appeal))  for j in Brands
start p = 1
"""
MARKETS = """param n = 10
var q[1..n, 1..n] >= 0
let price[m] = 10 + mod(m, 5) - sum(q[f, m] for f in 1..n)  for m in 1..n
let profit[f] = sum(price[m] * q[f, m] for m in 1..n) - (1 + mod(f, 3)) * sum(q[f, m] for m in 1..n)^2  for f in 1..n
q[f, m] maximizes profit[f]  for f in 1..n, m in 1..n
"""
# With a smaller n, and one that gives ten times the variables.
MODELS = [("membrane", MEMBRANE, 95, 300), ("membrane", MEMBRANE, 300, 949), ("cournot", COURNOT, 10_000, 100_000),
          ("logit", LOGIT, 10_000, 100_000), ("markets", MARKETS, 100, 316)]


def command_seconds(line: str) -> Callable[[], float]:
    def run() -> float:
        began = time.perf_counter()
        status = subprocess.run([sys.argv[1], *line.split()], capture_output=True, check=False).returncode
        if status not in (0, 1):
            raise SystemExit(f"{line} ended with status {status}")
        return time.perf_counter() - began
    return run


def main() -> None:
    print(f"{'model':<10}{'n':>8}{'build, s':>10}{'ratio':>7}{'MB':>7}{'ratio':>7}{'solve, s':>10}  status")
    with tempfile.TemporaryDirectory() as folder:
        for name, text, small, large in MODELS:
            path = Path(folder) / f"{name}.vi"
            path.write_text(text, encoding="utf-8")
            lines = [f"solve {path} --n {n} --max-steps 0" for n in (large, small)]
            seconds = paired(command_seconds(lines[0]), command_seconds(lines[1]))
            memory = [peak_kilobytes(line) / 1000 for line in lines]
            solved = call(f"solve {path} --n {large} --time-limit 60")
            print(f"{name:<10}{large:>8}{seconds[0]:>10.2f}{seconds[0] / seconds[1]:>7.1f}{memory[0]:>7.0f}"
                  f"{memory[0] / memory[1]:>7.1f}{solved['seconds']:>10.2f}  {solved['status']}", flush=True)


if __name__ == "__main__":
    main()
