"""The candidates and lemmas of the primer's words, worked out once into the cache.

They have a file of their own, so that a run which wants no words never pays for them.
"""

import os
from pathlib import Path

import numpy as np

from troncon.chunker.primer import Primer
from troncon.chunker.words.reader import Reader
from troncon.errors import on_delay
from troncon.files.bundle import NOTHING_SAVED, Arrays, packed, unpacked
from troncon.files.cache import cached, fingerprint, is_cached
from troncon.grammars.grammar import Grammar

#: In tokens. A smaller batch has too few words to repay even the loading.
WORTH_LOADING = 20_000

_FILES = (
    *(f"chunker/words/{name}.py" for name in ("__init__", "candidates", "choices", "lemma_table")),
    *(f"chunker/words/{name}.py" for name in ("lemmas", "primer", "reader", "tags")),
    *("chunker/words/categories.txt", "chunker/words/function_words.txt", "documents/words.py"),
)


def common_words(primer: Primer, grammar: Grammar) -> Arrays:
    """What a reader can start from, if its types came from the primer."""
    beside = primer.path()
    path = beside.with_name(f"words-{fingerprint(beside.name.encode(), _FILES)}.tables")
    if not (is_cached(path) or _can_compile(beside)):
        return NOTHING_SAVED
    return unpacked(cached(path, lambda: _compile(primer, grammar)))


def _can_compile(primer: Path) -> bool:
    return is_cached(primer) and os.access(primer.parent, os.W_OK)


def _compile(primer: Primer, grammar: Grammar) -> bytes:
    if tell := on_delay.get():
        tell("Compiling the common lemmas. This takes a second or two, the first time only.")
    types = (primer.primed(may_compile=True) or primer.stages()).vocabulary.types
    types.meet(np.arange(len(types)))
    return packed(Reader(grammar, types).saved())
