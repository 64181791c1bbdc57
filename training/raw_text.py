"""Raw French to count in and to label, from the treebanks, the novels and Debian packages.

The packages are fetched with `apt-get download` and unpacked in the cache; none is installed.
"""

import gettext
import gzip
import html
import re
import subprocess
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from benchmarks.common import NOVELS, fitting_treebanks
from troncon.files.cache import cache_folder
from troncon.readers.inputs import sentences_of_text

FOLDER = cache_folder() / "training"
LONGEST = 1200
FRENCH_WORD = re.compile(
    r"\b(?:le|la|les|des?|du|une?|et|est|que|je|vous|nous|il|ce|à|pas)\b", re.I
)
PARAGRAPH = re.compile(r'<(p|h[1-6]) id="(?:par|hd)_[^>]*>(.*?)</\1>', re.S)
BOOK_PARAGRAPH = re.compile(r'<div\s+class="para">(.*?)</div>', re.S)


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


def software_help(folder: Path) -> Iterator[str]:
    """Instructions and headings, in today's vocabulary."""
    pages = sorted(unpacked(folder, "libreoffice-help-fr").rglob("*.html"))
    paragraphs = (text for page in pages for _, text in PARAGRAPH.findall(page.read_text("utf-8")))
    return french_sentences(dict.fromkeys(paragraphs))


def handbook(folder: Path) -> Iterator[str]:
    """Explanations, in long sentences."""
    book = unpacked(folder, "debian-handbook") / "doc" / "debian-handbook" / "html" / "fr-FR"
    pages = (page.read_text("utf-8") for page in sorted(book.glob("*.html")))
    return french_sentences(text for page in pages for text in BOOK_PARAGRAPH.findall(page))


def histories(folder: Path) -> Iterator[str]:
    """A game's notes on nations, inventions and its rules, in the style of an encyclopedia."""
    messages = unpacked(folder, "freeciv-data") / "locale" / "fr" / "LC_MESSAGES"
    for path in sorted(messages.glob("*.mo")):
        with path.open("rb") as file:
            texts = vars(gettext.GNUTranslations(file))["_catalog"].values()
        yield from french_sentences(text for text in texts if len(text) > 80 and "%" not in text)


def novels(_: Path) -> Iterator[str]:
    for path in sorted((NOVELS / "text").glob("*.txt.gz")):
        text = gzip.decompress(path.read_bytes()).decode().replace("\n", "\n\n")
        yield from (" ".join(sentence.text.split()) for sentence in sentences_of_text(text))


def french_sentences(paragraphs: Iterable[str]) -> Iterator[str]:
    """Sentences without their markup. Those in English are dropped."""
    for paragraph in paragraphs:
        text = " ".join(html.unescape(re.sub(r"<[^<>]*>", "", paragraph)).split())
        for sentence in sentences_of_text(text):
            if FRENCH_WORD.search(sentence.text) and not re.search(r"\bthe\b", sentence.text):
                yield sentence.text


SOURCES: dict[str, Callable[[Path], Iterable[str]]] = {
    "treebanks": treebanks,
    "forums-and-news": forums_and_news,
    "software-help": software_help,
    "handbook": handbook,
    "histories": histories,
    "novels": novels,
}
#: Those in which words are counted. The others are only labelled.
COUNTED = ("treebanks", "forums-and-news", "software-help", "novels")


def sentences(source: str) -> list[str]:
    """The distinct sentences of a source, which are kept in the cache."""
    path = FOLDER / "sources" / f"{source}.txt"
    if not path.exists():
        for folder in path.parent, FOLDER / "packages":
            folder.mkdir(parents=True, exist_ok=True)
        texts = dict.fromkeys(SOURCES[source](FOLDER / "packages"))
        path.write_text("\n".join(text for text in texts if len(text) < LONGEST), "utf-8")
    return path.read_text("utf-8").split("\n")
