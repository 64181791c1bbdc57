"""The warnings about one file, each given once, however many pieces the file is read in."""

from collections import Counter

from troncon.errors import warn


class Remarks:
    """Those that are `held` give no warning: they are for `merge`, in another process."""

    def __init__(self, source: str, *, held: bool = False) -> None:
        self.source, self._held = source, held
        self._messages: dict[str, str] = {}
        self._counts = Counter[str]()
        self._first_lines: dict[str, int | None] = {}

    def once(self, kind: str, message: str) -> None:
        """Warn, unless there has been a warning of that kind."""
        if kind not in self._messages:
            self._messages[kind] = message
            if not self._held:
                warn(message)

    def count(self, template: str, line: int | None, times: int = 1) -> None:
        """Count a fault for `report`, which fills in `{count}`, its plural `{s}` and `{line}`."""
        self._counts[template] += times
        self._first_lines.setdefault(template, line)

    def merge(self, later: "Remarks") -> None:
        for kind, message in later._messages.items():
            self.once(kind, message)
        for template, times in later._counts.items():
            self.count(template, later._first_lines[template], times)

    def report(self) -> None:
        """Warn of what was counted, at the end of the file."""
        for template, times in () if self._held else self._counts.items():
            values = {"count": f"{times:,}", "s": "s" * (times > 1)}
            warn(f"{self.source}: {template.format(line=self._first_lines[template], **values)}")
