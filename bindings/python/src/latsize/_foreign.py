"""The objects of other libraries, told by their class names, so that none of them is imported."""

from typing import Any


def _is(value: object, package: str, *names: str) -> bool:
    return any(cls.__module__.partition(".")[0] == package and cls.__name__ in names for cls in type(value).__mro__)


def matrix_of(value: Any) -> Any:
    """The rows that an object stands for. Anything unknown comes back as it is."""
    if _is(value, "pymatgen", "Lattice"):
        return value.matrix
    if _is(value, "ase", "Cell"):
        return value.array
    if _is(value, "scipy", "ConvexHull"):
        return value.points[value.vertices]
    if _is(value, "sympy", "Poly"):
        return [] if value.is_zero else value.monoms()
    if _is(value, "pandas", "DataFrame"):
        # One array would round long integers beside floats.
        return value.to_numpy() if len(set(value.dtypes)) == 1 else list(value.itertuples(index=False, name=None))
    if _is(value, "polars", "DataFrame"):
        return value.rows()
    if _is(value, "sage", "Polyhedron_base", "LatticePolytopeClass"):
        if hasattr(value, "is_compact") and not value.is_compact():
            raise ValueError("the polyhedron is unbounded")
        return [list(vertex) for vertex in value.vertices()]
    return value
