"""Writes seeded sparse problems of the kinds that users bring. Each function returns the path of its problem file."""

import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Entries = list[tuple[int, int, float]]


def write_problem(path: Path, text: str) -> Path:
    path.with_suffix(".toml").write_text(text)
    return path.with_suffix(".toml")


def write_matrix(path: Path, rows: int, columns: int, entries: Entries) -> str:
    lines = ["%%MatrixMarket matrix coordinate real general", f"{rows} {columns} {len(entries)}"]
    path.with_suffix(".mtx").write_text("\n".join(lines + [f"{i + 1} {j + 1} {value}" for i, j, value in entries]))
    return f'"{path.name}.mtx"'


def write_vector(path: Path, values: NDArray[np.float64]) -> str:
    np.save(path, values)
    return f'"{path.name}.npy"'


def simplices(folder: Path, count: int) -> Path:
    path = folder / f"simplices{count}"
    rows = write_matrix(path, count, 5 * count, [(i // 5, i, 1) for i in range(5 * count)])
    return write_problem(path, f'n = {5 * count}\nF = "4x[i] - x[i+1] - x[i-6] + exp(x[i]) + 3cos(i)"\n'
                               f'set = {{ lower = 0, Aeq = {rows}, beq = 1 }}')


def chain(folder: Path, count: int) -> Path:
    """The nearest rising sequence to a noisy ramp."""
    path = folder / f"chain{count}"
    order = json.dumps([f"x{i} <= x{i + 1}" for i in range(1, count + 1)])
    return write_problem(path, f'n = {count + 1}\nF = "x[i] - i/100 - sin(i^2)"\nset = {{ constraints = {order} }}')


def polygon(folder: Path, sides: int) -> Path:
    path = folder / f"polygon{sides}"
    angles = np.linspace(0, 2 * np.pi, sides, endpoint=False)
    rows = write_vector(path, np.column_stack([np.cos(angles), np.sin(angles)]))
    return write_problem(path, f'F = ["x1 + x2 - 4", "x2 - x1 - 1"]\nset = {{ A = {rows}, b = 1 }}')


def contacts(folder: Path, count: int) -> Path:
    """A row of bodies with friction, each pulled by its neighbours."""
    cones = json.dumps([f"norm(x{i + 1}, x{i + 2}) <= 0.5*x{i}" for i in range(1, 3 * count, 3)])
    return write_problem(folder / f"contacts{count}", f'n = {3 * count}\nF = "3x[i] - x[i-3] - 0.5x[i+3] + sin(i^2)"\n'
                                                      f'set = {{ constraints = {cones} }}')


def trade(folder: Path, regions: int) -> Path:
    """A shipment between each two regions, and a price in each, which clears its market."""
    random = np.random.default_rng(regions)
    places = random.uniform(0, 3, (regions, 2))
    routes = [(i, j) for i in range(regions) for j in range(regions) if i != j]
    formulas = [f"p{i} + {np.linalg.norm(places[i] - places[j]):.4f} + 0.2 - p{j}" for i, j in routes]
    for i in range(regions):
        imports = "".join(f" + s{j}_{i} - s{i}_{j}" for j in range(regions) if j != i)
        formulas.append(f"{random.uniform(1, 3):.3f}*sqrt(p{i}) - {random.uniform(50, 150):.3f}/p{i}{imports}")
    names = [f"s{i}_{j}" for i, j in routes] + [f"p{i}" for i in range(regions)]
    return write_problem(folder / f"trade{regions}", f"variables = {json.dumps(names)}\nF = {json.dumps(formulas)}\n"
                                                     f"starts = {[0] * len(routes) + [5] * regions}\nset.lower = 0")


def traffic(folder: Path, side: int, origins: int) -> Path:
    """Flows by origin on a square grid of two-way roads, with the Bureau of Public Roads' travel times."""
    path = folder / f"traffic{side}_{origins}"
    random = np.random.default_rng(side)
    nodes = side * side
    roads = [(a, b) for a in range(nodes) for b in range(nodes)
             if abs(a // side - b // side) + abs(a % side - b % side) == 1]
    loads = [" + ".join(f"x{k * len(roads) + road + 1}" for k in range(origins)) for road in range(len(roads))]
    times = [f"{random.uniform(2, 8):.2f}*(1 + 0.15*(({load})/{random.uniform(20, 80) * origins * side:.0f})^4)"
             for load in loads]
    demand = random.uniform(0, 400, (origins, nodes))
    demand[range(origins), random.permutation(nodes)[:origins]] -= demand.sum(axis=1)
    entries: Entries = [(k * nodes + node, k * len(roads) + road, sign) for k in range(origins)
                        for road, ends in enumerate(roads) for node, sign in zip(ends, (-1, 1))]
    rows = write_matrix(path, origins * nodes, origins * len(roads), entries)
    return write_problem(path, f"F = {json.dumps(times * origins)}\n"
                               f"set = {{ lower = 0, Aeq = {rows}, beq = {write_vector(path, demand.ravel())} }}")


def complementarity(path: Path, n: int, entries: Entries) -> Path:
    """Its planted solution is positive on a few long stretches of the components, and 0 between them."""
    random = np.random.default_rng(n)
    inside = np.arange(n) * 13 // n % 2 == 0
    solution, q = inside * random.uniform(0.2, 1, n), ~inside * random.uniform(0.2, 1, n)
    for i, j, value in entries:
        q[i] -= value * solution[j]
    return write_problem(path, f"M = {write_matrix(path, n, n, entries)}\nq = {write_vector(path, q)}\nset.lower = 0")


def cube(folder: Path, side: int) -> Path:
    entries: Entries = [(i, i, 6) for i in range(side**3)]
    for stride in (1, side, side**2):
        for i in range(side**3):
            if i // stride % side + 1 < side:
                entries += [(i, i + stride, -1), (i + stride, i, -1)]
    return complementarity(folder / f"cube{side}", side**3, entries)


def scattered(folder: Path, n: int) -> Path:
    random = np.random.default_rng(1)
    entries: Entries = [(i, i, 5) for i in range(n)]
    for i in range(n):
        entries += [(i, int(j), random.uniform(-1, 1)) for j in set(random.integers(n, size=3)) - {i}]
    return complementarity(folder / f"scattered{n}", n, entries)
