"""A trained CRF, and its file: a zip of a JSON header and CRFsuite's weights, with no pickle."""

import io
import json
import zipfile
import zlib
from dataclasses import dataclass
from hashlib import sha256
from typing import Any, NamedTuple

from troncon.chunker.crf import HEADER
from troncon.chunker.crf.features import check_templates
from troncon.chunker.crf.traits import WITH_LEXICON, WITH_TAGS
from troncon.errors import TronconError, error_at
from troncon.files.reading import StrPath, read_bytes, source_name
from troncon.files.writing import replacing

FORMAT, VERSION = "troncon-crf", 1
MAX_BYTES = 1 << 29  # unpacked

_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(ValueError, KeyError, TypeError, OverflowError),
)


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
        header: dict[str, Any] = {"format": FORMAT, "version": VERSION, "credits": self.credits}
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
        with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
            for name, data in {HEADER: json.dumps(header, indent=1).encode(), **members}.items():
                # A bare ZipInfo has a fixed date, so the same weights give the same bytes.
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)

    @classmethod
    def load(cls, path: StrPath) -> "CrfModel":
        data, name = b"".join(read_bytes(path)), source_name(path)
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                return _read(archive, name)
        except TronconError:
            raise
        except _DAMAGE as error:
            remedy = "copy it again, or make a new one with troncon train --kind crf"
            problem = f"not a CRF model, or a damaged one ({error})"
            raise error_at(name, None, f"{problem}: {remedy}") from None


def _read(archive: zipfile.ZipFile, source: str) -> CrfModel:
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise ValueError(f"over {MAX_BYTES:,} bytes once unpacked")
    if HEADER not in archive.namelist():
        raise ValueError(f"it holds no {HEADER}")
    header = json.loads(archive.read(HEADER))
    if header["format"] != FORMAT:
        raise ValueError(f"its format is {header['format']}")
    if header["version"] > VERSION:
        problem = f"CRF format {header['version']} is newer than this Tronçon's {VERSION}"
        raise error_at(source, None, f"{problem}: upgrade Tronçon")

    def chain(name: str, traits: tuple[str, ...]) -> Chain:
        facts, weights = header[name], archive.read(f"{name}.crfsuite")
        # CRFsuite trusts the offsets in its files, and a wrong one crashes the process.
        if sha256(weights).hexdigest() != facts["sha256"]:
            raise ValueError("its weights do not match their checksum")
        templates = tuple(map(str, facts["templates"]))
        check_templates(templates, traits)
        return Chain(tuple(map(str, facts["tags"])), templates, weights)

    tagger = chain("tagger", WITH_LEXICON) if "tagger" in header else None
    chunker = chain("chunker", WITH_TAGS if tagger else WITH_LEXICON)
    return CrfModel(chunker, tagger, str(header.get("credits", "")))
