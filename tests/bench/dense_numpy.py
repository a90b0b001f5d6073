"""The steps of docs/method.md on boxes, with dense NumPy matrices: the baseline that speeds are compared with."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
ALPHA = 0.01


@dataclass
class BoxProblem:
    value: Callable[[Array], Array]
    lower: float = -np.inf
    upper: float = np.inf
    jacobian: Callable[[Array], Array] | None = None

    def gap(self, x: Array, f: Array) -> tuple[float, float]:
        """The paper's residual and the merit."""
        step = np.clip(-f / ALPHA, self.lower - x, self.upper - x)
        length = float(np.linalg.norm(step))
        return ALPHA * length, -float(f @ step) - ALPHA * length**2 / 2

    def model_step(self, matrix: Array, x: Array, f: Array) -> Array:
        """The subproblem, by moving the wrongly guessed bounds: all at first, then one at a time."""
        least, most = self.lower - x, self.upper - x
        held = np.sign(np.clip(-f, least, most) + f)
        for attempt in range(1000):
            step = np.select([held > 0, held < 0], [least, most])
            loose = np.flatnonzero(held == 0)
            step[loose] = np.linalg.solve(matrix[loose][:, loose], -(f + matrix @ step)[loose])
            force = f + matrix @ step
            better = np.select([step < least - 1e-13, step > most + 1e-13, held * force < -1e-13], [1, -1, 0], held)
            moves = np.flatnonzero(better != held)
            if not moves.size:
                return np.asarray(step)
            moves = moves if attempt < 10 else moves[:1]
            held[moves] = better[moves]
        raise ArithmeticError("the subproblem was not solved")


def corrected(problem: BoxProblem, x: Array, d: Array, mu: float, at_z: Array, model: Array) -> tuple[Array, Array]:
    """Steps 4 to 6: the trial point y and the next iterate."""
    y, normal = x + d, at_z - model
    if np.linalg.norm(normal + mu * d) > 0.3 * mu * np.linalg.norm(d):
        for shortenings in range(100):
            y = x + 0.7**shortenings * d
            normal = problem.value(y)
            if normal @ d <= -0.5 * mu * (d @ d):
                break
        else:
            return x + d, np.clip(x, problem.lower, problem.upper)
    return y, np.clip(x - normal * (normal @ (x - y)) / (normal @ normal), problem.lower, problem.upper)


def count_steps(problem: BoxProblem, x: Array, limit: int) -> int:
    """INM if the problem has a Jacobian, else IRQN."""
    identity = np.identity(x.size)
    bfgs = identity.copy()
    for steps in range(limit):
        f = problem.value(x)
        mu, merit = problem.gap(x, f)
        if mu < 1e-5:
            return steps
        matrix = (problem.jacobian(x) if problem.jacobian else bfgs) + mu * identity
        d = problem.model_step(matrix, x, f)
        at_z = problem.value(x + d)
        is_unit = not problem.jacobian and problem.gap(x + d, at_z)[1] <= merit / 2
        y, following = (x + d, x + d) if is_unit else corrected(problem, x, d, mu, at_z, f + matrix @ d)
        if not problem.jacobian:
            s, t = y - x, (at_z if is_unit else problem.value(y)) - f
            if t @ s >= 1e-5 * mu * (s @ s) > 0:
                product = bfgs @ s
                bfgs += np.outer(t, t / (t @ s)) - np.outer(product, product / (s @ product))
        x = following
    return limit


def kojima_shindo(x: Array) -> Array:
    a, b = x[:2]
    quadratic = np.array([[3, 2, 2], [2, 0, 1], [3, 1, 2], [1, 0, 3]]) @ [a * a, a * b, b * b]
    linear = np.array([[0, 0, 1, 3], [1, 0, 10, 2], [0, 0, 2, 9], [0, 0, 2, 3]]) @ x
    return np.asarray(quadratic + linear - [6, 2, 9, 3])


def large_example(name: str, n: int, method: str) -> tuple[BoxProblem, Array]:
    """Ex 1, 2 or 5, with its start."""
    neighbours = np.diag(np.ones(n - 1), 1) + np.diag(np.ones(n - 1), -1)

    def value(x: Array) -> Array:
        if name == "ex1":
            return np.asarray(2 * x - np.sin(x))
        return np.asarray((4 * x if name == "ex5" else 2 * x + np.exp(x)) - neighbours @ x - 1)

    def ex2_jacobian(x: Array) -> Array:
        return np.asarray(np.diag(2 + np.exp(x)) - neighbours)

    if name == "ex5":
        return BoxProblem(value, 0, 1), -np.ones(n)
    return BoxProblem(value, jacobian=ex2_jacobian if method == "inm" else None), np.ones(n)
