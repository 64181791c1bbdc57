"""Noticing UTF-8 that some program once read as Windows-1252 or Latin-1, and saved that way."""

import re

from troncon.errors import warn

_SECOND_BYTES = bytes(range(0x80, 0xC0))
_SECOND = re.escape(_SECOND_BYTES.decode("latin-1") + _SECOND_BYTES.decode("cp1252", "ignore"))
# An accented letter, a guillemet, a curly mark or a ligature. Portuguese has "IRMÃ»" and "IRMÃ…".
_GARBLED = re.compile(
    rf"Ã[{_SECOND}](?<![A-Z]Ã[»”’…\xa0])|Â[«»°]|â[€\x80][{_SECOND}]|Å[“’\x92\x93]"
)
_LEADS = ("Ã", "Â", "â€", "â\x80", "Å")


class MojibakeWatch:
    """Warns once about a text that comes in pieces."""

    def __init__(self, source: str | None) -> None:
        self._source = source or "the text"
        self._tail = ""
        self._has_warned = False

    def see(self, piece: str) -> None:
        if self._has_warned:
            return
        text = self._tail + piece
        self._tail = text[-3:]
        # One character is sought many times faster than two.
        has_lead = any(lead[-1] in text and lead in text for lead in _LEADS)
        if has_lead and (found := _GARBLED.search(text)):
            self._has_warned = True
            warn(
                f"{self._source}: «{found[0]}» stands for «{_meant(found[0])}»: this is mojibake, "
                "UTF-8 that was read as Windows-1252 or Latin-1, and its words will be misread: "
                "go back to the original and read it as UTF-8, or repair it with ftfy"
            )


def _meant(garbled: str) -> str:
    data = b"".join(c.encode("latin-1" if ord(c) < 0x100 else "cp1252") for c in garbled)
    return data.decode()
