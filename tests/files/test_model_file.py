import json
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

from troncon.chunker.ranker.model import Model
from troncon.crf.model import CrfModel
from troncon.errors import TronconError
from troncon.files.reading import on_read

FIXTURES = Path(__file__).parents[1] / "fixtures"
RANKER, CRF = FIXTURES / "chunker/ranker-1.model", FIXTURES / "crf/yard.crf"
kinds = pytest.mark.parametrize(("kind", "stored"), [(Model, RANKER), (CrfModel, CRF)])


def members(path):
    with zipfile.ZipFile(path) as archive:
        return [(name, archive.read(name)) for name in archive.namelist()]


@kinds
def test_a_stored_model_is_written_back_as_it_was(kind, stored, tmp_path):
    kind.load(stored).save(tmp_path / "copy")
    (name, header), *weights = members(stored)
    copy = dict(members(tmp_path / "copy"))
    assert weights and all(copy[member] == data for member, data in weights)
    # An older format is written back in the current one, which only adds to it.
    old, new = json.loads(header), json.loads(copy[name])
    if kind is Model:
        new["templates"] = {key: value for key, value in new["templates"].items() if value}
        old["version"] = 2
    assert new == old


@kinds
def test_credits_keep_their_accents(kind, stored, tmp_path):
    replace(kind.load(stored), credits="Sénat").save(tmp_path / "copy")
    assert kind.load(tmp_path / "copy").credits == "Sénat"


@pytest.mark.parametrize(("kind", "other"), [(Model, CRF), (CrfModel, RANKER)])
def test_the_other_kind_is_refused(kind, other):
    with pytest.raises(TronconError, match=rf"{other.name}: not a .*it holds no \w+\.json"):
        kind.load(other)


@kinds
def test_a_model_does_not_count_as_input_read(kind, stored):
    sizes = []
    token = on_read.set(sizes.append)
    kind.load(stored)
    on_read.reset(token)
    assert sizes == []
