"""Drawing chunks, for a paper or a notebook."""

import os
from collections.abc import Iterable

from troncon.api.arguments import checked
from troncon.documents.document import Sentence
from troncon.documents.previews import drawing_of
from troncon.errors import TronconError
from troncon.files.guard import guarding
from troncon.files.reading import StrPath
from troncon.files.writing import write_text
from troncon.pictures.svg import DEFAULT_WIDTH, Picture, render

MIN_WIDTH = 200


@checked
def draw(
    sentences: Sentence | Iterable[Sentence],
    output: StrPath | None = None,
    *,
    width: int = DEFAULT_WIDTH,
) -> Picture:
    """Draw chunks. Overlapping ones are stacked, and the likeliest path is solid.

    Args:
        sentences: A sentence, a document or any sentences.
        output: Also write the SVG to this file.
        width: Where lines break, in pixels.

    Returns:
        A picture, which a notebook shows.

    Raises:
        TronconError: If the width is too small, or the output cannot be written or is being read.
    """
    check_width(width)
    given = [sentences] if isinstance(sentences, Sentence) else sentences
    with guarding(output, is_optional=True):
        return saved(render([drawing_of(sentence) for sentence in given], width=width), output)


def saved(picture: Picture, output: StrPath | None) -> Picture:
    if output is not None:
        write_text([picture.svg], output)
    return picture


def is_svg(output: StrPath | None) -> bool:
    return output is not None and os.fspath(output).lower().endswith(".svg")


def check_width(width: int) -> None:
    if width < MIN_WIDTH:
        raise TronconError(f"a picture cannot be {width} pixels wide: give {MIN_WIDTH} or more")
