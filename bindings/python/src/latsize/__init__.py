"""Exact basis reduction under any norm, lattice width and lattice size.

>>> cube_size([[0, 0], [1, 0], [2, 3]]).widths
(2, 2)

Points are rows. An entry is an int of any size, a Fraction, a Decimal, text such as "7/3", or anything
with `__index__`. A float stands for the simple fraction or short decimal that it rounds, such as 1/3 or 0.1, in a
question about integer points, a model, a hull, the shape of a fit, a body that is fitted with an integer shift, and
the quick basis of inequalities. The quick basis of points reads it so only where an integer slice could otherwise be
lost. Elsewhere it is the binary number that it is. NumPy arrays may have any layout.
A DataFrame, pymatgen's Lattice, ASE's Cell, SciPy's ConvexHull, a Sage polyhedron and a SymPy Poly give their rows.
ASE's Atoms and pymatgen's Structure are cells.
"""

from ._batches import cube_size_arrays, cube_size_batch, reduce_cells, width_batch
from ._body import Body, least_degree
from ._calls import Error, Status, Unbounded
from ._native import cube_size, version
from ._numbers import Sqrt
from ._reduce import reduce
from ._results import (
    Bases,
    Basis,
    Closest,
    CubeSize,
    CubeSizes,
    Direction,
    Hull,
    Map,
    Minima,
    NormalForm,
    Optimal,
    Progress,
    QuickBasis,
    Reduction,
    Size,
    SmallestBox,
    Span,
    Width,
)

__version__ = version()
del version

__all__ = [
    "Bases",
    "Basis",
    "Body",
    "Closest",
    "CubeSize",
    "CubeSizes",
    "Direction",
    "Error",
    "Hull",
    "Map",
    "Minima",
    "NormalForm",
    "Optimal",
    "Progress",
    "QuickBasis",
    "Reduction",
    "Size",
    "SmallestBox",
    "Span",
    "Sqrt",
    "Status",
    "Unbounded",
    "Width",
    "cube_size",
    "cube_size_arrays",
    "cube_size_batch",
    "least_degree",
    "reduce",
    "reduce_cells",
    "width_batch",
]

# Pickles name a class by its module, so they must name the public one.
for _name in __all__:
    globals()[_name].__module__ = __name__
