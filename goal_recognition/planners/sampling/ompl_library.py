"""Imports OMPL's Python bindings, so that the process still exits cleanly."""

from __future__ import annotations

import functools
from pathlib import Path
from types import ModuleType

from goal_recognition.core.errors import InputError

_MEND = "pip install 'goal_recognition[ompl]' (Linux, Python 3.10 to 3.12)"


@functools.cache
def load_ompl() -> ModuleType:
    """The `ompl` package, with `base`, `geometric` and `util` imported and its logging off.

    The 1.7.0 wheel holds two copies of libompl. The bindings link the one in ompl.libs, and
    `ompl.util` also loads the other with global symbols. Both then construct the same static
    objects, and both free them at exit, which crashes. So the second copy is not loaded.
    """
    try:
        import ompl

        if any(Path(ompl.__path__[0]).with_name("ompl.libs").glob("libompl*")):
            ompl.dll_loader = lambda *_: None
        import ompl.base
        import ompl.geometric
        import ompl.util
    except ImportError as error:
        raise InputError(f"this planner needs OMPL ({error}); {_MEND}") from error
    if not hasattr(ompl.geometric, "TRRT"):
        raise InputError(f"this planner needs ompl 1.7.0, and another is installed; {_MEND}")
    ompl.util.noOutputHandler()  # it would write to standard output, amid the results
    return ompl
