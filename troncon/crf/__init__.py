"""The chunker of Tellier et al. (2012): a linear-chain CRF on BIO tags, which uses no grammar."""

from pathlib import Path

from troncon.files.reading import StrPath

#: The first member of a model's zip, whose name therefore stands in the first bytes of the file.
HEADER = "crf.json"


def is_crf(path: StrPath) -> bool:
    """Whether a file starts as a CRF model does, even if the rest is damaged."""
    try:
        if not Path(path).is_file():  # a pipe cannot be read twice
            return False
        with Path(path).open("rb") as file:
            return HEADER.encode() in file.read(64)
    except OSError:
        return False
