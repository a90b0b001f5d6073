"""How long vilab-cli takes to come back after Ctrl-C, and after its time limit, in each phase of its work.

usage: stop_bench.py CLI [--full] [WORD]...

Each case is stopped at several moments, and its worst delay is shown. --full takes files near the limits on size, and
dense matrices of order 10,000. Words choose the cases whose names hold them. The exit status is 1 if a delay is over
half a second, or if a stopped command does not end with the status 1 and valid JSON.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

PROMISED_SECONDS = 0.5
# A command that is this late counts as never coming back.
PATIENCE_SECONDS = 10.0
ENDLESS = "--tol 1e-300 --max-steps 1e9"


@dataclass
class Case:
    name: str
    # PROBLEM stands for the file that `write` makes.
    command: str
    moments: tuple[float, ...]
    # Writes any data files into the folder, and returns the text of the problem.
    write: Callable[[Path], str] | None = None


def inline_matrix(megabytes: int) -> Callable[[Path], str]:
    n = int((megabytes * 1e6 / 5) ** 0.5)
    return lambda _: "q = -1\nM = [\n" + ("[" + "0.25," * n + "],\n") * n + "]\n"


def text_table(megabytes: int) -> Callable[[Path], str]:
    def write(folder: Path) -> str:
        n = int((megabytes * 1e6 / 9) ** 0.5)
        (folder / "m.csv").write_text((",".join(["0.123456"] * n) + "\n") * n)
        return "M = 'm.csv'\nq = -1"
    return write


def matrix_market(megabytes: int) -> Callable[[Path], str]:
    def write(folder: Path) -> str:
        n = 100_000
        block = "".join(f"{i + 1} {i * 7919 % n + 1} 0.1234567\n" for i in range(n))
        copies = megabytes * 10**6 // len(block)
        banner = f"%%MatrixMarket matrix coordinate real general\n{n} {n} {n * copies}\n"
        (folder / "m.mtx").write_text(banner + block * copies)
        return "M = 'm.mtx'\nq = -1"
    return write


def numpy_array(megabytes: int) -> Callable[[Path], str]:
    def write(folder: Path) -> str:
        n = int((megabytes * 1e6 / 8) ** 0.5)
        np.save(folder / "m.npy", np.random.default_rng(1).random((n, n)))
        return "M = 'm.npy'\nq = -1"
    return write


def silent_pipe(folder: Path) -> str:
    os.mkfifo(folder / "pipe")
    return "M = 'pipe'"


def many_formulas(_: Path) -> str:
    n = 200_000
    return "F = [\n" + "".join(f"'3*x{i + 1} + sin(x{(i + 1) % n + 1})*exp(-x{i + 1}^2)',\n" for i in range(n)) + "]"


def dense_rows(rest: str, right: float) -> Callable[[Path], str]:
    """A polyhedron on which a projection takes seconds. With right > 0 it holds the origin, so its check is quick."""
    def write(folder: Path) -> str:
        rows = np.random.default_rng(1).normal(size=(2500, 2000))
        np.save(folder / "a.npy", rows)
        return f"n = 2000\nF = 'x[i]^3 + x[i] - 100*sin(i)'\n{rest}\n[set]\nA = 'a.npy'\nb = {right}"
    return write


def scattered(_: Path) -> str:
    """A sparse Jacobian that is not diagonally dominant, and whose factors fill in."""
    return "n = 60000\nF = 'x[i] + x[mod(7919*i, n) + 1] + x[mod(104729*i, n) + 1] - 1'"


def cases(full: bool) -> list[Case]:
    size = 500 if full else 100
    reading = (0.2, 1.0, 2.0, 4.0, 8.0, 14.0) if full else (0.2, 0.6, 1.5)
    order = 10_000 if full else 4000
    return [
        Case("reading a problem file of 30 MB", "solve PROBLEM", (0.2, 0.6, 1.5), inline_matrix(30)),
        Case(f"reading a table of {size} MB", "solve PROBLEM", reading, text_table(size)),
        Case(f"reading Matrix Market of {size} MB", "solve PROBLEM", reading, matrix_market(size)),
        Case(f"reading an array of {size} MB", "solve PROBLEM", reading, numpy_array(size)),
        Case("waiting for a pipe", "solve PROBLEM", (0.2,), silent_pipe),
        Case("compiling 200,000 formulas", f"solve PROBLEM {ENDLESS}", (0.5, 1.0), many_formulas),
        Case("building Ex 4, n = 8000", "solve ex4 --n 8000", (0.3, 3.0)),
        Case("checking the set", "solve PROBLEM", (1.0, 2.5), dense_rows("", -1)),
        Case("checking a listed solution", "solve PROBLEM", (3.0, 6.0), dense_rows("starts = 0\nsolutions = 0", 1)),
        Case("projecting the start", "solve PROBLEM --option start=project", (3.0, 6.0), dense_rows("starts = 9", 1)),
        Case("the first residual", "solve PROBLEM", (3.0, 6.0), dense_rows("starts = 0", 1)),
        Case(f"dense factors, n = {order}", f"solve ex4 --n {order} --method inm {ENDLESS}",
             (65.0, 69.0, 73.0) if full else (4.5, 5.3, 6.1)),
        Case("a million variables", f"solve ex2 --n 1000000 --method hybrid {ENDLESS}", (0.3, 0.6)),
        Case("short steps, with a trace", f"solve ex1-printed --method projection {ENDLESS} --trace out.csv", (1.0,)),
        Case("check", "check PROBLEM", (1.0, 3.0), scattered),
        Case("compare, drawing the starts", "compare PROBLEM --random 100", (6.0,), dense_rows("starts = 0", 1)),
        Case("compare", "compare ex4 --n 2500 --method inm,irqn --random 8 --out out.csv", (2.0, 3.0)),
        Case("map of 512 × 512", "map ex9 --axes 1,2 --range 0,9,0,9 --grid 512 --out out.csv", (0.5,)),
        Case("sweep", "sweep ex4 --n 2500 --method inm --vary rho=1,10,20 --out out.csv", (2.0, 3.0)),
        Case("tables", "tables", (0.3, 1.0)),
    ]


def delay_of(cli: str, words: list[str], folder: Path, moment: float, by_signal: bool) -> float | None:
    """None if the command had ended by itself. Raises ValueError if it ends in the wrong way."""
    limit = [] if by_signal else ["--time-limit", str(moment)]
    with tempfile.TemporaryFile() as output:
        began = time.monotonic()
        with subprocess.Popen([cli, *words, *limit, "--json"], cwd=folder, stdout=output,
                              stderr=subprocess.DEVNULL) as process:
            time.sleep(moment)
            if process.poll() is not None:
                if process.returncode not in (0, 1):
                    raise ValueError(f"exit status {process.returncode}")
                return None
            if by_signal:
                began = time.monotonic() - moment
                process.send_signal(signal.SIGINT)
            while process.poll() is None and time.monotonic() - began - moment < PATIENCE_SECONDS:
                time.sleep(0.002)
            delay = time.monotonic() - began - moment
            if process.poll() is None:
                process.kill()
                return float("inf")
        if process.returncode not in (0, 1):
            raise ValueError(f"exit status {process.returncode}")
        output.seek(0)
        json.load(output)
        return delay if process.returncode == 1 or delay > PROMISED_SECONDS else None


def worst_delay(cli: str, case: Case, folder: Path, by_signal: bool) -> tuple[str, bool]:
    """The cell of the table, and whether the promise was kept."""
    words = case.command.replace("PROBLEM", "problem.toml").split()
    if not by_signal and words[0] != "solve":
        return "", True
    try:
        delays = [delay_of(cli, words, folder, moment, by_signal) for moment in case.moments]
    except ValueError as fault:
        return str(fault)[:20], False
    worst = max((delay for delay in delays if delay is not None), default=None)
    return ("ended before", True) if worst is None else (f"{worst:.2f} s", worst <= PROMISED_SECONDS)


def main() -> int:
    if len(sys.argv) < 2:
        print(__doc__, file=sys.stderr)
        return 2
    cli = str(Path(sys.argv[1]).resolve())
    wanted = [word for word in sys.argv[2:] if word != "--full"]
    print(f"{'worst delay':36}{'Ctrl-C':>20}{'--time-limit':>20}")
    all_kept = True
    for case in cases("--full" in sys.argv):
        if wanted and not any(word in case.name for word in wanted):
            continue
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            if case.write is not None:
                (folder / "problem.toml").write_text(case.write(folder))
            cells = [worst_delay(cli, case, folder, by_signal) for by_signal in (True, False)]
        print(f"{case.name:36}" + "".join(f"{text:>20}" for text, _ in cells), flush=True)
        all_kept = all_kept and all(kept for _, kept in cells)
    return 0 if all_kept else 1


if __name__ == "__main__":
    sys.exit(main())
