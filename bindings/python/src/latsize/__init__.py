"""Exact basis reduction under any norm, lattice width and lattice size.

>>> cube_size([[0, 0], [1, 0], [2, 3]]).widths
(2, 2)

Points are rows. An entry is an int of any size, a Fraction, a Decimal, text such as "7/3", or anything
with `__index__`. A float is taken as the exact number that it is. NumPy arrays may have any layout.
"""

from ._body import Body, least_degree
from ._calls import Error, Status, version
from ._cube import cube_size, cube_size_batch
from ._reduce import reduce
from ._results import Basis, CubeSize, Map, Minima, Reduction, Size, SmallestBox, Sqrt, Width

__version__ = version()
del version

__all__ = [
    "Basis",
    "Body",
    "CubeSize",
    "Error",
    "Map",
    "Minima",
    "Reduction",
    "Size",
    "SmallestBox",
    "Sqrt",
    "Status",
    "Width",
    "cube_size",
    "cube_size_batch",
    "least_degree",
    "reduce",
]

# Pickles name a class by its module, so they must name the public one.
for _name in __all__:
    globals()[_name].__module__ = __name__
