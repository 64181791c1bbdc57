"""SRT and WebVTT: what is said, with the times of the cues that each sentence runs over."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from troncon.readers.blocks import Block, Notes, Stretches
from troncon.readers.draft import Draft
from troncon.readers.source import Source

#: In seconds. After such a silence, only a word in lower case goes on with the sentence.
PAUSE = 3

_TIME = r"(?:\d{1,3}:)?\d{1,2}:\d{1,2}(?:[,.:]\d{1,3})?"
_TIMING = re.compile(rf"^[ \t]*({_TIME})[ \t]*-+>[ \t]*({_TIME}).*\n?", re.MULTILINE)
_BROKEN_TIMING = re.compile(r"^[\d \t]*:.*-->", re.MULTILINE)
#: A first line of one space, as YouTube writes, is not blank.
_BLANK_LINE = re.compile(r"\A\r?\n|\n[ \t\r]*\n")
#: The dash of a new speaker, tags, the readings of ruby text, and the codes of SubStation Alpha.
_MARKUP = re.compile(
    r"""(?P<dash> ^ (?: <[^v<>\n][^<>\n]*> | \{\\[^{}\n]*\} )* [ \t]* [-–—] (?!\d|[ ]?[a-zà-ÿ]) )
      | <rt>[^<]*+ | <v(?:\.[^\s<>]*)?\s (?P<voice>[^<>\n]*) > | </?[a-zA-Z\d][^<>\n]*>
      | \{\\[^{}\n]*\} | \\[Nnh]""",
    re.VERBOSE | re.MULTILINE,
)
_MAY_HAVE_MARKUP = re.compile(r"[<\\]|^[ \t]*[-–—]", re.MULTILINE)
_SURE_END = re.compile(r"(?:[a-zà-ÿ]{4}\.|[?!])(?:\s|<[^<>]*>)*+\Z")
_LOWER_START = re.compile(r"(?:<[^<>]*>|[\s.…])*+[a-zà-ÿœ]")
#: A cue that only describes a sound, and one that opens with a speaker's name, in capitals.
_SOUND = re.compile(r"(?:<[^<>]*>|\s)*+(?:\[[^\]]*\]|\([^)]*\))(?:<[^<>]*>|\s)*")
_NAMED = re.compile(r"(?:<[^<>]*>|\s)*+[A-ZÀ-Ý][A-ZÀ-Ý -]{1,30}\s?:")
_TIMED_WORD = re.compile(rf"<{_TIME}><c[.>]")
_TAG = re.compile(r"<[^<>\n]*>")
_CUES_TO_A_BLOCK = 100


class _Cue(NamedTuple):
    start_time: str
    end_time: str
    text: str
    offset: int


def read(source: Source) -> Iterator[Block]:
    draft, last = Draft(source), None
    starts: list[int] = []
    opening: list[Notes] = []
    closing: list[Notes] = []
    for cue in _cues(source):
        if last is None or source.lines or _is_parted(last, cue, len(starts), draft.notes):
            draft.end()
            yield from draft.take()
            starts, opening, closing = [], [], []
            draft.notes, draft.stretches = {}, Stretches(starts, opening, closing)
        starts.append(cue.offset)
        opening.append({"start_time": cue.start_time})
        closing.append({"end_time": cue.end_time})
        _add(cue, draft)
        last = cue
    draft.end()
    yield from draft.take()


def _cues(source: Source) -> Iterator[_Cue]:
    text = source.whole()
    if "\n" not in text:
        text = text.replace("\r", "\n")
    timings = list(_TIMING.finditer(text))
    if text.count("-->") > len(timings):
        _check_timings(text, {timing.start() for timing in timings}, source)
    if not timings and text.strip() and not text.lstrip().startswith("WEBVTT"):
        remedy = "write one like 00:00:01,000 --> 00:00:02,500, or use --input-format text"
        raise source.error(f"no cue has a timing: {remedy}")
    ends = [timing.start() for timing in timings[1:]] + [len(text)]
    # Automatic captions time each word, and scroll: a cue opens with the last line of the last.
    scrolls, shown = bool(_TIMED_WORD.search(text)), None
    for timing, end in zip(timings, ends, strict=False):
        said = text[timing.end() : end]
        # In WebVTT, a blank line ends a cue. In SRT, people leave some inside one.
        if source.kind == "vtt" and (blank := _BLANK_LINE.search(said)):
            said = said[: blank.start()]
        elif end < len(text):
            before, _, line = said[:-1].rpartition("\n")
            said = before if line.strip("\ufeff \t\r").isdigit() else said
        skipped = 0
        if scrolls and said.strip():
            first = said.partition("\n")[0]
            skipped = len(first) * (first.strip() == shown)
            shown = _TAG.sub("", said.rstrip().rpartition("\n")[2]).strip()
        if not skipped or said[skipped:].strip():
            yield _Cue(timing[1], timing[2], said[skipped:], timing.end() + skipped)


def _check_timings(text: str, sound: set[int], source: Source) -> None:
    for timing in _BROKEN_TIMING.finditer(text):
        if timing.start() not in sound:
            line = text.count("\n", 0, timing.start()) + 1
            raise source.error("a broken timing: write it like 00:00:01,000 --> 00:00:02,500", line)


def _is_parted(last: _Cue, cue: _Cue, count: int, voice: Notes) -> bool:
    """Whether to end a block of `count` cues: at a pause, or where a voice or a long run may."""
    if _LOWER_START.match(cue.text):
        return False
    if _SOUND.fullmatch(last.text) or _NAMED.match(cue.text):
        return True
    if (voice or count > _CUES_TO_A_BLOCK) and _SURE_END.search(last.text):
        return not cue.text.startswith(("»", '"', ")"))
    return _seconds(cue.start_time) - _seconds(last.end_time) >= PAUSE


def _seconds(time: str) -> float:
    *larger, seconds = time.replace(",", ".").split(":")[:3]
    minutes = int(larger[-1]) + 60 * int(larger[0]) * (len(larger) > 1)
    return 60 * minutes + float(seconds)


def _add(cue: _Cue, draft: Draft) -> None:
    done = 0
    for markup in _MARKUP.finditer(cue.text) if _MAY_HAVE_MARKUP.search(cue.text) else ():
        draft.add_escaped(cue.text[done : markup.start()], cue.offset + done)
        done, voice = markup.end(), (markup["voice"] or "").strip()
        if markup["dash"] or (voice and voice != draft.notes.get("speaker")):
            draft.end()
            draft.notes = {"speaker": voice} if voice else {}
        elif markup[0][0] == "\\" or markup[0].startswith("<br"):
            draft.add_space()
    draft.add_escaped(cue.text[done:], cue.offset + done)
    draft.add_space()
