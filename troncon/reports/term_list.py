"""Terms as a table, CSV, JSON lines or a page."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from troncon.corpus.terms.listing import Term
from troncon.formats import spreadsheet
from troncon.pictures.drawing import showable
from troncon.reports import concordance, counting
from troncon.reports.parts import as_html, listing, listing_rows
from troncon.reports.terminal import Paint, aligned

_COLUMNS = ("term", "forms", "count", "documents", "score", "kind")
_FORMS_SHOWN = 3
_ENCODER = json.JSONEncoder(ensure_ascii=False)


def table(terms: Sequence[Term], paint: Paint) -> Iterator[str]:
    rows = [["Score", "Count", "Documents", "Kind", "Term", "Other forms"]]
    for one in terms:
        figures = f"{one.score:.2f}", str(one.count), str(one.documents)
        rows.append([*figures, one.kind, showable(one.term), showable(_other_forms(one))])
    lines = aligned(rows, ">>><")
    yield paint(next(lines), "heading") + "\n"
    yield "".join(f"{line}\n" for line in lines)


def _other_forms(term: Term) -> str:
    others = list(dict.fromkeys(f.lower() for f in term.forms if f.lower() != term.term.lower()))
    return ", ".join(others[:_FORMS_SHOWN] + ["…"] * (len(others) > _FORMS_SHOWN))


def csv(terms: Sequence[Term]) -> Iterator[str]:
    rows = ((t.term, " | ".join(t.forms), t.count, t.documents, t.score, t.kind) for t in terms)
    yield "".join(spreadsheet.table(_COLUMNS, rows))


def jsonl(terms: Sequence[Term]) -> Iterator[str]:
    yield "".join(f"{_ENCODER.encode(term.to_dict())}\n" for term in terms)


def page(
    terms: Sequence[Term], total: int, size: int, sources: Sequence[str], reference: Sequence[str]
) -> Iterator[str]:
    """`terms` are the first of `total`, from `size` words."""
    against = counting.corpus(reference) if reference else "general French"
    subtitle = (
        f"{counting.corpus(sources)}: {counting.counted(size, 'word')}, compared with {against}."
    )
    if len(terms) < total:
        subtitle += f" These are the first {len(terms):,} of {total:,} candidates."
    subtitle += " Click a term for its contexts."
    return listing("terms", "Terms", as_html(subtitle), [listing_rows(map(_for_page, terms))])


def _for_page(term: Term) -> dict[str, Any]:
    return term.to_dict() | {
        "term": showable(term.term),
        "forms": list(map(showable, term.forms)),
        "contexts": list(map(concordance.for_page, term.contexts)),
    }
