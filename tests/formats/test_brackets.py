import pytest

from tests.marked import parsed, sentence, shown, with_spans, written
from troncon.errors import TronconError


def test_a_lattice_is_shown_in_rows():
    spans = [(0, 9, "GN"), (0, 15, "GN")]
    spans += [(*span, label) for span in [(10, 15), (16, 24)] for label in ("GN", "NV")]
    assert written([with_spans("La petite brise la glace.", spans)], "brackets") == (
        "{<GN>La petite brise</GN> | <GN>La petite</GN> <GN|NV>brise</GN|NV>} "
        "<GN|NV>la glace</GN|NV>.\n"
    )


def test_markup_stays_text():
    assert written([sentence("[GN <script>] & </GN> {a|b}")], "brackets") == (
        "<GN>&lt;script&gt;</GN> &amp; &lt;/GN&gt; &#123;a&#124;b&#125;\n"
    )


@pytest.mark.parametrize(
    "spans",
    [
        [(3 * i, 3 * i + 5, "GN") for i in range(19_999)],
        [(0, 3 * i + 2, "GN") for i in range(2_000)],
        [(3 * i, 3 * i + 2, f"L{i % 70}") for i in range(100)] + [(0, 2, "L69")],
    ],
    ids=["a chain", "a nest", "many labels"],
)
def test_large_lattices_take_linear_room(spans):
    original = with_spans("ab " * 19_999 + "ab", spans)
    text = written([original], "brackets")
    assert len(text) < 2 * len(original.text) + 20 * len(spans)
    assert parsed(text)[0].chunks == original.chunks


def test_signs_typed_by_hand_are_text():
    [one] = parsed("<gn>R&D</gn> < 3 {a | b} | <AdP>hier</AdP>")
    assert one.text == "R&D < 3 {a | b} | hier"
    assert shown(one.chunks) == "[GN R&D] [AdP hier]"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("<GN>le pain", "<GN> is never closed"),
        ("<GN>le pain</NV>", "</NV> closes nothing"),
        ("<GN>le <GN>pain</GN>", "opened twice"),
        ("{<GN>le pain</GN> | <GN>le vin</GN>}", "differ"),
        ("<GN>&#55296;</GN>", "not a character"),
    ],
)
def test_a_malformed_line_is_named(line, message):
    with pytest.raises(TronconError, match=f"^f:2: .*{message}"):
        parsed(f"<NV>Il dort</NV>\n{line}")


def test_a_line_that_ends_like_a_bio_row_is_still_brackets():
    assert shown(parsed("<GN>le groupe</GN> O")[0].chunks) == "[GN le groupe]"
