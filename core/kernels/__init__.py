"""What numba code is built from: compilation, vectors and random numbers."""

from . import jit

if jit.IS_TESTED:
    from . import reference_type  # noqa: F401, it registers with numba before any thread can call a kernel
else:  # before any kernel is defined, since the outcome decides how they are compiled
    from .proof import prove

    prove()
