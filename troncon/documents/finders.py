"""Who finds the words of a sentence that has no chunker, since it came from a file or a pickle.

A chunker lies a layer above, so the package provides it as it starts. This module imports nothing
at run time, so that the package still starts at once.
"""

TYPE_CHECKING = False

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

#: Gives a `wording.Finder` for the name of a scheme.
of_scheme: "Callable[[str], Any]"
