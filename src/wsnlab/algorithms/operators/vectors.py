"""Whole-vector steps. NumPy's slice assignment and reductions are slow to compile, and slow on short vectors."""

from wsnlab.core.compiler import compiled, inlined
from wsnlab.core.simd import WIDTH, fma, load, splat, store, total
from wsnlab.core.struct import Matrix, Vector


@inlined
def copy(source: Vector, target: Vector) -> None:
    for j in range(0, target.size, WIDTH):
        store(target, j, load(source, j))


@inlined
def add_difference(base: Vector, factor: float, a: Vector, b: Vector, out: Vector) -> None:
    """out = base + factor (a - b). `out` may be one of the inputs."""
    for j in range(0, out.size, WIDTH):
        store(out, j, fma(factor, load(a, j) - load(b, j), load(base, j)))


@inlined
def add_scaled(base: Vector, factor: float, a: Vector, out: Vector) -> None:
    """out = base + factor a."""
    for j in range(0, out.size, WIDTH):
        store(out, j, fma(factor, load(a, j), load(base, j)))


@inlined
def scale(factor: float, a: Vector, out: Vector) -> None:
    for j in range(0, out.size, WIDTH):
        store(out, j, factor * load(a, j))


@inlined
def mean(values: Vector) -> float:
    sums = splat(0.0)
    for j in range(0, values.size, WIDTH):
        sums += load(values, j)
    return total(sums) / values.size


@compiled
def centroid(points: Matrix, out: Vector) -> None:
    for j in range(0, out.size, WIDTH):
        sums = splat(0.0)
        for i in range(len(points)):
            sums += load(points[i], j)
        store(out, j, sums / len(points))
