"""What numba code is built from: compilation, vectors and random numbers."""

from . import jit

if not jit.IS_TESTED:  # before any kernel is defined, since the outcome decides how they are compiled
    from .proof import prove

    prove()
