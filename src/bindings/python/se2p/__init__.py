"""Fast sums of Stokes flow that is periodic in x and y, and free or periodic in z.

u(x) is the sum over sources and images of (I/r + rr/r^3) f, with no factor 1/(8 pi mu).
`stokeslet` does one sum, and a `Plan` does many on the same points. `Spheres` solves for the
motion of rigid spheres. A `Suspension` gives the velocities and Brownian motion of spheres in the
Rotne-Prager-Yamakawa approximation.
"""

from ._library import AccuracyWarning, Error, Status, option_names, quantity_names, version
from ._outputs import split
from ._plan import Plan, stokeslet
from ._spheres import Spheres
from ._suspension import Motion, Suspension

__version__ = version()
__all__ = [
    "AccuracyWarning",
    "Error",
    "Motion",
    "Plan",
    "Spheres",
    "Status",
    "Suspension",
    "option_names",
    "quantity_names",
    "split",
    "stokeslet",
]
