import json

import pytest

from tests.marked import parsed, sentence, shown, written
from troncon.errors import TronconError, TronconWarning


def test_a_line_is_a_sentence():
    assert written([sentence("[NV Il dort].")], "jsonl") == (
        '{"text": "Il dort.", "offset": 0, '
        '"chunks": [{"start": 0, "end": 7, "label": "NV", "text": "Il dort"}]}\n'
    )


def test_little_is_needed_and_further_keys_are_kept():
    [one] = parsed('{"id": 4, "text": "Il dort.", "chunks": [{"start":0,"end":7,"label":"nv"}]}')
    assert (shown(one.chunks), one.notes) == ("[NV Il dort]", {"id": 4})


def chunk(**fields):
    return json.dumps(
        {"text": "Il dort", "chunks": [{"start": 0, "end": 2, "label": "A"} | fields]}
    )


@pytest.mark.parametrize(
    "line",
    [
        *['{"text": ', "[]", '{"text": 3}', '{"text": "\\ud800"}', '{"text": "a", "chunks": [1]}'],
        *['{"text": "a", "offset": -1}', '{"text": "a", "chunks": 1}', '{"text": "a", "n": 1e999}'],
        *[chunk(end=8), chunk(end=0), chunk(end="2"), chunk(start=2, end=3), chunk(label="G N")],
        *[chunk(head_span=[3, 7]), chunk(confidence="high"), chunk(voters="a"), chunk(rule=1)],
        pytest.param("[" * 100_000, id="nested"),
    ],
)
def test_a_malformed_line_is_named(line):
    with pytest.raises(TronconError, match=r"^f:2: "):
        parsed(f"{chunk()}\n{line}")


def test_whole_numbers_may_have_a_point():
    assert shown(parsed(chunk(end=2.0))[0].chunks) == "[A Il]"


def test_offsets_that_miss_the_text_of_their_chunk_are_reported():
    with pytest.warns(TronconWarning, match="f:1: the text of a chunk is not at its offsets"):
        assert shown(parsed(chunk(text="dort"))[0].chunks) == "[A Il]"
