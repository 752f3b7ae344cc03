"""The objects of other libraries, told by their class names, so that none of them is imported."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from ._calls import Error, Status
from ._floats import listed


def _is(value: object, package: str, *names: str) -> bool:
    return any(cls.__module__.partition(".")[0] == package and cls.__name__ in names for cls in type(value).__mro__)


def is_hull(value: object) -> bool:
    """Whether it is a convex body, whose rows are its vertices."""
    return _is(value, "scipy", "ConvexHull") or _is(value, "sage", "Polyhedron_base", "LatticePolytopeClass")


def is_expression(value: Any) -> bool:
    """Whether it is a scalar of SymPy."""
    return _is(value, "sympy", "Expr") and not value.is_Matrix and not value.is_Poly


def refuse_body(value: Any, wanted: str) -> Any:
    if is_hull(value) or _is(value, "sympy", "Poly"):
        raise TypeError(f"a {type(value).__name__} stands for points, not for {wanted}")
    return value


def refuse_cell(value: Any, wanted: str) -> Any:
    if _is(value, "ase", "Cell") or _is(value, "pymatgen", "Lattice"):
        raise TypeError(f"a {type(value).__name__} stands for a cell, not for {wanted}: use Body.from_cell")
    return value


def inequalities_of(value: Any) -> tuple[list[Any], int] | None:
    """The rows (b, a) of a polyhedron of Sage, which may be unbounded, and how many of the first are equations."""
    if not _is(value, "sage", "Polyhedron_base"):
        return None
    equations = value.equations_list()
    return [*equations, *value.inequalities_list(), [0] * (value.ambient_dim() + 1)], len(equations)


def _is_crystal(value: object) -> bool:
    return _is(value, "ase", "Atoms") or _is(value, "pymatgen", "SiteCollection")


def periodic_rows(value: Any, pbc: bool | Iterable[bool] | None = None) -> tuple[Any, int]:
    """The rows of a cell that span its lattice. If some are left out, also the length of a row, and otherwise 0."""
    cell = refuse_body(value, "a cell")
    if _is(value, "pymatgen", "SiteCollection"):
        if not hasattr(value, "lattice"):
            raise TypeError(f"a {type(value).__name__} has no cell")
        cell = value.lattice
    if _is(cell, "ase", "Atoms") or _is(cell, "pymatgen", "Lattice"):
        pbc = getattr(cell, "pbc", None) if pbc is None else pbc
        cell = cell.cell if _is(cell, "ase", "Atoms") else cell.matrix
    is_of_ase = _is(cell, "ase", "Cell")
    if pbc is None and not is_of_ase:
        return matrix_of(cell), 0
    rows, pbc = list(listed(matrix_of(cell))), True if pbc is None else pbc
    flags = list(pbc) if isinstance(pbc, Iterable) else [pbc] * len(rows)
    if len(flags) != len(rows) or any(flag not in (True, False) for flag in flags):
        raise Error(f"pbc is true or false for each of the {len(rows)} rows, not {pbc!r}")
    if is_of_ase:
        # ASE writes an open axis as a row of zeros, and never wraps along one.
        flags = [flag and any(row) for row, flag in zip(rows, flags, strict=True)]
    return [row for row, flag in zip(rows, flags, strict=True) if flag], 0 if all(flags) else len(list(rows[0]))


def _of_nonzero(exponents: list[Any]) -> list[Any]:
    if not exponents:
        raise Error("the polynomial is zero, so it has no exponents and no degree", Status.NO_POINTS)
    return exponents


def _is_zero(coefficient: Any) -> bool:
    """A coefficient may be 0 in disguise, and then its term must not count."""
    if not coefficient.is_finite and any(atom.is_number and not atom.is_finite for atom in coefficient.atoms()):
        raise Error(f"a coefficient is {coefficient}, not a finite number", Status.NOT_FINITE)
    is_zero = coefficient.is_zero if coefficient.is_Number else coefficient.equals(0)
    if is_zero is None:
        raise Error(f"SymPy cannot tell whether the coefficient {coefficient} is 0: give the exponents", Status.INEXACT)
    return bool(is_zero)


def _exponents(poly: Any) -> list[tuple[int, ...]]:
    """SymPy takes 1/x or sqrt(x) for a generator beside x, and sqrt(2) too. Here they are powers and coefficients."""
    powers: dict[Any, dict[int, Fraction]] = {}
    for place, generator in enumerate(poly.gens):
        base, exponent = generator.as_base_exp()
        factor, rest = exponent.as_coeff_Mul(rational=True)
        if not generator.is_number:
            powers.setdefault((base, rest), {})[place] = Fraction(int(factor.p), int(factor.q))
    units = [
        Fraction(math.gcd(*(x.numerator for x in own.values())), math.lcm(*(x.denominator for x in own.values())))
        for own in powers.values()
    ]
    terms: dict[tuple[int, ...], Any] = {}
    for monomial, coefficient in poly.terms():
        sums = (sum(monomial[place] * power for place, power in own.items()) for own in powers.values())
        key = tuple(int(total / unit) for total, unit in zip(sums, units, strict=True))
        numbers = (generator**n for generator, n in zip(poly.gens, monomial, strict=True) if generator.is_number)
        terms[key] = terms.get(key, 0) + math.prod(numbers, start=coefficient)
    return _of_nonzero([key or (0,) for key, coefficient in terms.items() if not _is_zero(coefficient.expand())])


def _powers(term: Any, variables: list[Any]) -> tuple[Any, tuple[Fraction, ...]]:
    """The coefficient of a term, and its power of each variable."""
    coefficient, product = term.as_independent(*variables, as_Add=False)
    powers = {base: power for base, power in product.as_powers_dict().items() if base != 1}
    if any(base not in variables or not power.is_Rational for base, power in powers.items()):
        raise Error(f"the term {term} is no product of powers of the variables")
    return coefficient, tuple(Fraction(str(powers.get(variable, 0))) for variable in variables)


def exponents_of(value: Any) -> Any:
    """The exponents of a plain expression or equation of SymPy. Anything else comes back as it is.

    It is read term by term, since a Poly would hold a coefficient for every lower power too.
    """
    expression = value.lhs - value.rhs if _is(value, "sympy", "Equality") else value
    if _is(value, "sympy", "BooleanAtom"):
        raise Error(f"SymPy has already found the equation {value}, so no polynomial is left: give lhs - rhs")
    if not is_expression(expression):
        return value
    variables = sorted(expression.free_symbols, key=str)
    origin = (Fraction(0),) * max(len(variables), 1)
    expanded = expression.expand()
    terms: dict[tuple[Fraction, ...], Any] = {}
    for term in expanded.args if expanded.is_Add else [expanded]:
        coefficient, powers = (term, origin) if term.is_number else _powers(term, variables)
        terms[powers] = terms.get(powers, 0) + coefficient
    rows = _of_nonzero([powers for powers, coefficient in terms.items() if not _is_zero(coefficient)])
    scales = [math.lcm(*(power.denominator for power in column)) for column in zip(*rows, strict=True)]
    return [[int(power * scale) for power, scale in zip(row, scales, strict=True)] for row in rows]


def vector_of(value: Any) -> Any:
    """SymPy and mpmath write a vector as a matrix of one column or row. Anything else comes back as it is."""
    is_matrix = _is(value, "sympy", "MatrixBase") or _is(value, "mpmath", "_matrix")
    return list(value) if is_matrix and 1 in (value.rows, value.cols) else value


def _by_rows(columns: Iterable[Any]) -> list[list[Any]]:
    return [list(row) for row in zip(*map(listed, columns), strict=True)]


def matrix_of(value: Any) -> Any:
    """The rows that an object stands for. Anything unknown comes back as it is."""
    if type(value).__module__.partition(".")[0] in ("builtins", "fractions", "numpy"):
        fields = getattr(getattr(value, "dtype", None), "names", None)
        return _by_rows(value[field] for field in fields) if fields and value.ndim == 1 else value
    if _is_crystal(value):
        raise TypeError(f"{type(value).__name__} is taken only as a cell: give its positions if those are meant")
    if _is(value, "pymatgen", "Lattice"):
        return value.matrix
    if _is(value, "ase", "Cell"):
        return value.array
    if _is(value, "scipy", "ConvexHull"):
        return value.points[value.vertices]
    if _is(value, "sympy", "Poly"):
        return _exponents(value)
    if _is(value, "pandas", "DataFrame"):
        # One array would round long integers beside floats, and hide the precision of a column.
        is_plain = len(set(value.dtypes)) == 1 and _is(value.dtypes.iloc[0], "numpy", "dtype")
        columns = (column.to_numpy() if column.dtype == "category" else column for _, column in value.items())
        return value.to_numpy() if is_plain else _by_rows(columns)
    if _is(value, "polars", "DataFrame"):
        return _by_rows(value.get_columns())
    if _is(value, "pyarrow", "Table", "RecordBatch"):
        return _by_rows(column.to_numpy(zero_copy_only=False) for column in value.columns)
    if _is(value, "xarray", "DataArray"):
        return value.to_numpy()
    if _is(value, "scipy", "_spbase", "spmatrix"):
        return value.toarray()
    if _is(value, "sage", "Polyhedron_base", "LatticePolytopeClass"):
        if hasattr(value, "is_compact") and not value.is_compact():
            raise ValueError("the polyhedron is unbounded")
        return [list(vertex) for vertex in value.vertices()]
    return value
