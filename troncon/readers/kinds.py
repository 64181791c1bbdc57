"""The kinds of document, and how a file's name or its first bytes tell them apart."""

import re
from pathlib import PurePath

_SUFFIXES = {
    "text": "",
    "html": ".html .htm .xhtml",
    "markdown": ".md .markdown",
    "xml": ".xml .tei",
    "docx": ".docx .docm",
    "odt": ".odt",
    "pdf": ".pdf",
    "srt": ".srt",
    "vtt": ".vtt",
    "csv": ".csv",
    "tsv": ".tsv",
    "xlsx": ".xlsx .xlsm",
    "jsonl": ".jsonl .ndjson",
    "conllu": ".conllu",
    "tokens": ".tokens",
}
KINDS = tuple(_SUFFIXES)
BINARY = frozenset({"docx", "odt", "pdf", "xlsx"})
TABLES = frozenset({"csv", "tsv", "xlsx", "jsonl"})
#: These come with their own sentences and tokens.
TOKENISED = frozenset({"conllu", "tokens"})

_KIND_OF = {suffix: kind for kind, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
_ZIP, _PDF, _OLE = b"PK\x03\x04", b"%PDF-", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
#: What the start of an archive names, for each kind that is one.
_PARTS = {"odt": b"opendocument.text", "docx": b"word/", "xlsx": b"xl/"}
# A mere `<`, `#` or `*` is common in prose, so each pattern asks for more.
_LOOKS = {
    "vtt": r"\AWEBVTT",
    "srt": r"\d:\d\d[,.]\d{3} *--> *\d",
    "conllu": r"(?m)^1\t(?:[^\t\n]*\t){8}",
    "jsonl": r'\A\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:',
    "xml": r"(?is)\A\s*<(?:\?xml(?!.*<html)|TEI)",
    "html": r"(?i)<(?:!doctype html|html[\s>]|br ?/?>|/(?:p|div|a|li|td|h\d|span|[bi]|em|strong)>)",
    "markdown": r"(?m)^#{2,6} \S|\A# \S.*\r?\n\r?\n|^```"
    r"|\w\]\([^\s()]*[./#][^\s()]*\)|\*\*\w[^*\n]*\*\*",
}
_SIGN = re.compile(r'[<>\t#`\]*]|\{\s*"|WEBVTT')
_LOOKED_AT = 4096


def kind_of(path: str) -> str:
    """By the suffix, under `.gz` too."""
    return _KIND_OF.get(PurePath(path.lower().removesuffix(".gz")).suffix, "text")


def looks_like(text: str) -> str | None:
    """The kind that the start of a text seems to be of, if it is not plain."""
    head = text[:_LOOKED_AT]
    if not _SIGN.search(head):
        return None
    found = (kind for kind, pattern in _LOOKS.items() if re.search(pattern, head))
    return next(found, "xml" if re.search(r"</[A-Za-z][\w:.-]*>", head) else None)


def mismatch(head: bytes, kind: str) -> str | None:
    """Why a file that starts with these bytes is not of this kind, and the remedy."""
    if head.startswith(_OLE):
        return (
            "this is an Office file that has a password, or is in the old format (doc, xls): "
            "save it without a password, as docx or xlsx"
        )
    if head.startswith(rb"{\rtf"):
        return "this is RTF: save it as docx, odt or plain text"
    if head.startswith(_ZIP):
        return None if kind in _PARTS else other_archive(head)
    if kind == "pdf" and _PDF in head[:1024]:
        return None
    if head.startswith(_PDF):
        return "this is a PDF: name it .pdf, or add --input-format pdf"
    if kind in BINARY:
        problem = f"this is not a {kind} file" if head else "this file is empty"
        return f"{problem}: save it again as {kind}, or name its kind with --input-format"
    return None


def other_archive(names: bytes) -> str:
    """The message for a zip archive of another kind than was expected, from its parts' names."""
    for kind, part in _PARTS.items():
        if re.search(rb"(?<![\w/])" + part, names):
            return f"this is a {kind} file: name it .{kind}, or add --input-format {kind}"
    return "this is a binary file, a zip archive: unpack it, or save it as docx, odt, xlsx or text"
