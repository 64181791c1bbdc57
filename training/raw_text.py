"""Raw French for the teacher to label, one sentence a line, from treebanks and Debian packages.

    python -m training.raw_text FOLDER

The packages are fetched with `apt-get download` and unpacked in FOLDER; none is installed.
"""

import gzip
import html
import random
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from benchmarks.common import fitting_treebanks
from troncon.readers.inputs import sentences_of_text

FRENCH_WORD = re.compile(
    r"\b(?:le|la|les|des?|du|une?|et|est|que|je|vous|nous|il|ce|à|pas)\b", re.I
)
# Littré's quotations from prose written after 1720, whose grammar is close to today's.
PROSE = re.compile(
    r"VOLT|ROUSS|BUFF|DIDER|D'ALEMB|MONTESQ|RAYNAL|CONDIL|MARMONTEL|GENLIS|STA[EË]L|CHATEAUB|"
    r"BERN\. DE|COUR\.|SÉGUR|BARTHÉL|CONDORCET|MIRABEAU|DUCLOS|MARIV|LESAGE|BEAUMARCH"
    r"|PICARD|RICCOBONI|BONNET"
)
QUOTATION = re.compile(
    r'<span foreground="#0000CD">([^<\[]*)</span>, <span foreground="#(B22222|556B2F)">([^<]*)'
)


def unpacked(folder: Path, package: str) -> Path:
    root = folder / package
    if not root.is_dir():
        if not list(folder.glob(f"{package}_*.deb")):
            subprocess.run(["apt-get", "download", package], cwd=folder, check=True)
        subprocess.run(["dpkg-deb", "-x", max(folder.glob(f"{package}_*.deb")), root], check=True)
    return root / "usr" / "share"


def treebanks(_: Path) -> Iterator[str]:
    for path in fitting_treebanks():
        yield from re.findall(r"^# text = (.*)", path.read_text("utf-8"), re.M)


def forums_and_news(folder: Path) -> Iterator[str]:
    path = unpacked(folder, "dasher-data") / "dasher" / "training_french_FR.txt"
    return french_sentences(path.read_text("utf-8").splitlines())


def literature(folder: Path) -> Iterator[str]:
    path = unpacked(folder, "stardict-xmlittre") / "stardict" / "dic" / "XMLittre.dict.dz"
    for text, _, origin in QUOTATION.findall(gzip.decompress(path.read_bytes()).decode()):
        is_verse = re.search(r"[,;] [A-Z][a-z']{0,3}\b", text)
        is_recent = PROSE.search(origin) or re.search(r"\b18[3-7]\d\b", origin)
        if is_recent and text[:1].isupper() and not is_verse and "...." not in text:
            yield text if text[-1] in ".!?" else f"{text}."


def french_sentences(paragraphs: Iterable[str]) -> Iterator[str]:
    """Sentences without their markup. Those in English are dropped."""
    for paragraph in paragraphs:
        text = " ".join(html.unescape(re.sub(r"<[^<>]*>", "", paragraph)).split())
        for sentence in sentences_of_text(text):
            if FRENCH_WORD.search(sentence.text) and not re.search(r"\bthe\b", sentence.text):
                yield sentence.text


#: Each source, and how many words to draw from it.
SOURCES: dict[str, tuple[Callable[[Path], Iterable[str]], int]] = {
    "treebanks": (treebanks, 200_000),
    "forums-and-news": (forums_and_news, 120_000),
    "literature": (literature, 250_000),
}


def write_texts(folder: Path) -> None:
    packages = folder / "packages"
    packages.mkdir(parents=True, exist_ok=True)
    for name, (source, quota) in SOURCES.items():
        sentences = sorted({text for text in source(packages) if len(text) < 1200})
        random.Random(0).shuffle(sentences)
        kept, words = [], 0
        while sentences and words < quota:
            kept.append(sentences.pop())
            words += len(kept[-1].split())
        (folder / f"{name}.txt").write_text("\n".join(kept) + "\n", "utf-8")
        print(f"{name}: {words:,} words")


if __name__ == "__main__":
    write_texts(Path(sys.argv[1]))
