import tempfile
from pathlib import Path

import pytest

import troncon

pycrfsuite = pytest.importorskip("pycrfsuite")


def test_training_works_where_the_temporary_folder_has_an_accent(tmp_path, monkeypatch):
    class AsOnWindows(pycrfsuite.BaseTrainer):
        def train(self, model):
            assert model.isascii()
            super().train(model)

    (tmp_path / "Hélène").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "Hélène"))
    monkeypatch.setattr(pycrfsuite, "BaseTrainer", AsOnWindows)
    gold = Path(__file__).parents[1] / "fixtures" / "crf" / "yard.bio"
    troncon.train(gold, tmp_path / "my.crf", kind="crf", epochs=3)
    assert "NP" in troncon.Chunker(model=tmp_path / "my.crf").labels
