import math
import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.formats.test_round_trip import PIECES
from troncon.api.chunking import pipeline_of
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.documents.tokens import tokens_of
from troncon.formats import cells, render
from troncon.formats.forms import Forms

#: Around each size at which a cell is copied in another way.
SIZES = [0, 1, 15, 31, 32, 33, 64, 65, 255, 256, 257, 1000]


@pytest.mark.parametrize("count", [0, 1, 7000])
def test_rows_are_their_cells_end_to_end(count):
    texts = ["".join(chr(33 + (size + i) % 90) for i in range(size)) for size in SIZES]
    texts += ["é…😀\udce9" * 5, "\0"]
    columns = np.random.default_rng(0).integers(len(texts), size=(3, count))
    rows = cells.joined([cells.strings(texts)[column] for column in columns])
    assert rows.texts() == ["".join(texts[one] for one in row) for row in columns.T]


def test_runs_of_rows_may_be_empty():
    rows = cells.joined([cells.strings(["a", "é", "c"]), cells.repeated(", ", 3)])
    assert rows.runs(np.array([0, 0, 2, 2, 3]), less=2).texts() == ["", "a, é", "", "c"]


@given(st.lists(st.floats() | st.integers(0, 10**6).map(lambda n: n / 1e6)))
def test_decimals_are_spelled_as_by_python(values):
    values = [*values, 0.5, 0.12, 0.123, 0.1004, 1e-4, 9.9e-5, -0.0, 0.0, 1.0]
    spelled = cells.joined(cells.decimals("=", np.array(values))).texts()
    assert spelled == ["" if math.isnan(one) else f"={one}" for one in values]


@pytest.mark.parametrize("largest", [10**12, 10**30])
def test_large_numbers_are_spelled_as_by_python(largest):
    values = [sign * one for one in (0, 7, 999, 1000, 1007, largest) for sign in (1, -1)]
    spelled = cells.joined(cells.large_numbers("<", np.array(values), ">")).texts()
    assert spelled == [f"<{one}>" for one in values]


@given(st.lists(st.lists(st.sampled_from([*PIECES, "peut-\nêtre", "ʼ", "M."])).map("".join)))
def test_the_forms_of_a_batch_are_the_tokens_of_each_sentence(texts):
    sentences = list(map(Sentence, texts))
    forms = Forms.fitting(Batch.of(sentences), "bio")
    found = zip(forms.sentence, forms.cells().texts(), forms.start, strict=True)
    assert [(n, form, start - forms.text_bounds[n]) for n, form, start in found] == [
        (n, token.form, token.start)
        for n, one in enumerate(sentences)
        for token in tokens_of(one, "")
    ]


@pytest.mark.parametrize("format", ["bio", "conllu", "passage"])
@pytest.mark.filterwarnings("ignore:CoNLL-U must be")
def test_the_tokens_of_a_pipeline_are_written_as_any_others(format):
    oddities = ["cest n°4 n° 4 E. coli", "a \u200b b", "por-\u2060te", "por-\nte", "a," * 1500, ""]
    chance = random.Random(0)
    for oddity in oddities * 8:
        texts = ["".join(chance.choices(PIECES, k=6)), f"Il dit {oddity}.", "L'eau (M. X) dort."]
        batch = pipeline_of(None).run(list(map(Sentence, texts)), "best")
        assert batch.tokens is not None
        assert list(render([batch], format)) == list(render([replace(batch, tokens=None)], format))
