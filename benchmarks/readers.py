"""What each kind of document costs beside plain text, and whether it gives the same chunks.

python -m benchmarks.readers     # needs pandoc and LibreOffice, and the extras pdf and xlsx
"""

import csv
import json
import os
import re
import subprocess
import textwrap
import time
import warnings
from collections import Counter, deque
from collections.abc import Iterator
from functools import cache
from operator import truediv
from pathlib import Path
from statistics import median

import troncon
from benchmarks.common import NOVELS, print_table, scratch
from troncon.files.reading import read_lines
from troncon.lexicon.tokenizer import token_spans
from troncon.readers.inputs import InputOptions, sentences_of_text

SMALL, LARGE = 10_000, 100_000
SUFFIXES = "txt html md xml docx odt srt vtt csv tsv xlsx jsonl conllu tokens pdf"


@cache
def paragraphs(words: int) -> list[str]:
    """From the novels, so that nothing is repeated."""
    taken, count = [], 0
    for path in sorted((NOVELS / "text").iterdir()):
        for line in filter(None, (" ".join(line.split()) for line in read_lines(path))):
            taken.append(line)
            if (count := count + len(line.split())) >= words:
                return taken
    return taken


def markdown(texts: list[str]) -> Iterator[str]:
    """With a word in italics or a link in about every fifteen."""
    for text in texts:
        text = re.sub(r"^(\w+)([.)])", r"\1\\\2", re.sub(r"[][*_`<>#|~^\\$@&+-]", r"\\\g<0>", text))
        text = re.sub(r"(?<= )[a-z]{8}(?= )", r"*\g<0>*", text)
        yield re.sub(r"(?<= )[a-z]{7}(?= )", r"[\g<0>](https://example.org/\g<0>)", text) + "\n\n"


def cues(texts: list[str], suffix: str) -> Iterator[str]:
    def clock(seconds: int) -> str:
        mark = "," if suffix == "srt" else "."
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}{mark}000"

    yield "WEBVTT\n\n" * (suffix == "vtt")
    now = 0
    for text in texts:
        lines = textwrap.wrap(text, 40, break_on_hyphens=False, break_long_words=False)
        for first in range(0, len(lines), 2):
            said = "\n".join(lines[first : first + 2])
            yield f"{now}\n{clock(now)} --> {clock(now + 1)}\n{said}\n\n"
            now += 1
        now += 4


def tokenised(texts: list[str], suffix: str) -> Iterator[str]:
    for number, one in enumerate(sentences_of_text("\n\n".join(texts))):
        yield f"# sent_id = {number}\n# text = {one.text}\n" * (suffix == "conllu")
        for id_, (start, end) in enumerate(token_spans(one.text), 1):
            form, rest = one.text[start:end], f"X\t_\tGender=Fem|Number=Sing\t{id_ - 1}\tdep\t_\t_"
            yield f"{id_}\t{form}\t{form.lower()}\t{rest}\n" if suffix == "conllu" else f"{form}\n"
        yield "\n"


@cache
def document(words: int, suffix: str) -> Path:
    path, texts = scratch(f"document-{words}.{suffix}"), paragraphs(words)
    rows = [{"id": f"{i:05}", "avis": text, "note": i % 5} for i, text in enumerate(texts)]
    if path.exists():
        return path
    if suffix in ("html", "xml", "docx", "odt"):
        target = ["-t", "tei"] * (suffix == "xml") + ["-M", "pagetitle=Romans", "-s", "-o", path]
        subprocess.run(["pandoc", "-f", "commonmark", document(words, "md"), *target], check=True)
    elif suffix in ("pdf", "xlsx"):
        source = [document(words, "odt")]
        if suffix == "xlsx":
            source = ["--infilter=CSV:59,34,76,1,1/2/2/2", document(words, "csv")]
        command = ["soffice", "--headless", "--convert-to", suffix, "--outdir", path.parent]
        subprocess.run([*command, *source], check=True, capture_output=True)
    elif suffix in ("csv", "tsv"):
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, delimiter=";" if suffix == "csv" else "\t")
            writer.writerows([rows[0], *(row.values() for row in rows)])
    else:
        pieces = {
            "txt": (f"{text}\n\n" for text in texts),
            "md": markdown(texts),
            "jsonl": (f"{json.dumps(row)}\n" for row in rows),
            **dict.fromkeys(("srt", "vtt"), cues(texts, suffix)),
            **dict.fromkeys(("conllu", "tokens"), tokenised(texts, suffix)),
        }
        path.write_text("".join(pieces[suffix]), "utf-8")
    return path


def chunking_seconds(path: Path) -> tuple[float, float]:
    """To `jsonl`, by a loaded chunker that has not met these words. Then to `brackets` once it has.

    The second is when chunking costs least, and so reading weighs most.
    """
    chunker, marks = troncon.Chunker(), []
    chunker.chunk("Le chat du meunier dort.")
    for format in ("jsonl", "brackets", "brackets"):
        started = time.process_time()
        troncon.chunk_files(path, os.devnull, format=format, chunker=chunker)
        marks.append(time.process_time() - started)
    return marks[0], min(marks[1:])


def reading_seconds(path: Path) -> float:
    started = time.process_time()
    deque(InputOptions().sentences(path), maxlen=0)
    return time.process_time() - started


def chunks_of(path: Path, chunker: troncon.Chunker, *, only_body: bool = False) -> Counter[str]:
    sentences = (one for one in chunker.stream(path) if not (only_body and "part" in one.notes))
    return Counter(c.label + "".join(c.text.split()) for one in sentences for c in one.chunks)


def shares(found: Counter[str], plain: Counter[str]) -> list[str]:
    return [f"{100 * (found & plain).total() / whole.total():.2f}" for whole in (plain, found)]


def kinds(chunker: troncon.Chunker) -> Iterator[list[object]]:
    plain_chunks = chunks_of(document(SMALL, "txt"), chunker)
    runs = [chunking_seconds(document(LARGE, "txt")) for _ in range(3)]
    plain = list(map(median, zip(*runs, strict=True)))
    for suffix in SUFFIXES.split()[1:]:
        small, large = document(SMALL, suffix), document(LARGE, suffix)
        same = shares(chunks_of(small, chunker), plain_chunks)[0]
        growth = reading_seconds(large) / min(reading_seconds(small) for _ in range(2))
        yield [f"`.{suffix}`", *map(truediv, chunking_seconds(large), plain), growth, same]


def novels(chunker: troncon.Chunker) -> Iterator[list[object]]:
    for path in sorted((NOVELS / "tei").glob("*.xml")):
        plain = chunks_of(NOVELS / "text" / f"{path.stem}.txt.gz", chunker)
        whole, body = chunks_of(path, chunker), chunks_of(path, chunker, only_body=True)
        yield [path.stem, *shares(whole, plain), shares(body, plain)[1]]


if __name__ == "__main__":
    warnings.simplefilter("ignore", troncon.TronconWarning)
    header = [
        "Kind",
        "Cost, new words",
        "Cost, known words",
        "Reading ten times more",
        "Same chunks, %",
    ]
    print_table(header, kinds(troncon.Chunker()))
    header = ["Novel", "Plain text's chunks in TEI, %", "TEI's in plain text, %", "Its body's, %"]
    print_table(header, novels(troncon.Chunker()))
