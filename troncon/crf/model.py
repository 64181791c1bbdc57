"""A trained CRF, and what its file holds: tags, templates and CRFsuite's weights."""

from dataclasses import dataclass
from hashlib import sha256
from typing import Any, NamedTuple

from troncon.crf import HEADER
from troncon.crf.features import check_templates
from troncon.crf.traits import WITH_LEXICON, WITH_TAGS
from troncon.files.model_file import Header, Members, ModelFile
from troncon.files.reading import StrPath

_FILE = ModelFile("troncon-crf", 1, HEADER, "CRF", "troncon train --kind crf", is_ascii=True)


class Chain(NamedTuple):
    """One linear-chain CRF. CRFsuite knows each tag by its place in `tags`."""

    tags: tuple[str, ...]
    templates: tuple[str, ...]
    weights: bytes


@dataclass(frozen=True)
class CrfModel:
    #: Gives BIO tags.
    chunker: Chain
    #: Only if the chunker learned from given parts of speech: it predicts them for raw text.
    tagger: Chain | None = None
    #: The data that it was trained on, and whom that data credits.
    credits: str = ""

    @property
    def labels(self) -> list[str]:
        return sorted({tag[2:] for tag in self.chunker.tags if tag != "O"})

    def save(self, path: StrPath) -> None:
        header: dict[str, Any] = {"credits": self.credits}
        members = {}
        for name, chain in ("chunker", self.chunker), ("tagger", self.tagger):
            if chain:
                checksum = sha256(chain.weights).hexdigest()
                header[name] = {
                    "tags": chain.tags,
                    "templates": chain.templates,
                    "sha256": checksum,
                }
                members[f"{name}.crfsuite"] = chain.weights
        _FILE.save(path, header, members)

    @classmethod
    def load(cls, path: StrPath) -> "CrfModel":
        return _FILE.load(path, _read)


def _read(header: Header, member: Members) -> CrfModel:
    def chain(name: str, traits: tuple[str, ...]) -> Chain:
        facts, weights = header[name], bytes(member(f"{name}.crfsuite"))
        # CRFsuite trusts the offsets in its files, and a wrong one crashes the process.
        if sha256(weights).hexdigest() != facts["sha256"]:
            raise ValueError("its weights do not match their checksum")
        templates = tuple(map(str, facts["templates"]))
        check_templates(templates, traits)
        return Chain(tuple(map(str, facts["tags"])), templates, weights)

    tagger = chain("tagger", WITH_LEXICON) if "tagger" in header else None
    chunker = chain("chunker", WITH_TAGS if tagger else WITH_LEXICON)
    return CrfModel(chunker, tagger, str(header.get("credits", "")))
