"""Fitting and running one chain. Only this module knows CRFsuite."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from types import ModuleType

from troncon.crf.features import Preset, extract
from troncon.crf.model import Chain
from troncon.crf.traits import Described
from troncon.errors import TronconError, import_extra

#: The tokens of a sentence, and the right tag of each.
Example = tuple[Described, Sequence[str]]


def crfsuite() -> ModuleType:
    return import_extra("pycrfsuite", "crf")


def fit(
    examples: Iterable[Example],
    templates: Sequence[str],
    preset: Preset,
    on_progress: Callable[[float], object],
) -> Chain:
    class Trainer(crfsuite().BaseTrainer):  # type: ignore[misc]
        def message(self, text: str) -> None:
            if text.startswith("***** Iteration #"):
                on_progress(int(text.strip("* \n").partition("#")[2]) / preset.iterations)

    settings = {"c1": preset.l1, "c2": preset.l2, "max_iterations": preset.iterations}
    trainer = Trainer("lbfgs", settings | {"feature.possible_transitions": True})
    numbers: dict[str, str] = {}
    for described, tags in examples:
        if tags:
            own = [numbers.setdefault(tag, str(len(numbers))) for tag in tags]
            trainer.append(extract(templates, described), own)
    if not numbers:
        raise TronconError("there is no word to learn from: give more gold")
    with _ascii_folder() as folder:
        file = Path(folder) / "weights"
        trainer.train(str(file))
        return Chain(tuple(numbers), tuple(templates), file.read_bytes())


@contextmanager
def _ascii_folder() -> Iterator[str]:
    """A temporary folder by a path with no accent: CRFsuite opens no other, and users have them."""
    # Windows keeps its temporary folder under the user's name, and `PUBLIC` apart.
    for parent in filter(None, [gettempdir(), os.environ.get("PUBLIC"), "/tmp", os.curdir]):
        if parent.isascii() and os.access(parent, os.W_OK):
            with TemporaryDirectory(dir=parent) as folder:
                yield str(Path(parent, Path(folder).name))
            return
    raise TronconError("CRFsuite needs a folder with no accent in its path: set TMPDIR to one")


class Decoder:
    def __init__(self, chain: Chain) -> None:
        self._chain = chain  # CRFsuite reads its weights in place, so they must outlive it
        self._numbers = {tag: str(number) for number, tag in enumerate(chain.tags)}
        self._tags = {number: tag for tag, number in self._numbers.items()}
        self._tagger = crfsuite().Tagger()
        self._tagger.open_inmemory(chain.weights)
        if set(self._tagger.labels()) != set(self._tags):
            raise TronconError("this CRF's weights do not fit its tags: train it again")

    def decode(self, described: Described) -> list[str]:
        """The likeliest tags of a sentence."""
        if not described.spans:
            return []
        numbers = self._tagger.tag(extract(self._chain.templates, described))
        return [self._tags[number] for number in numbers]

    def marginal(self, tag: str, token: int) -> float:
        """The probability of a tag at a token of the sentence that was last decoded."""
        number = self._numbers.get(tag)
        return 0.0 if number is None else float(self._tagger.marginal(number, token))
