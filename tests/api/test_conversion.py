import pytest

from tests.marked import sentence, shown, with_spans
from troncon.api.conversion import convert, read, write
from troncon.errors import TronconError


def test_write_convert_and_read(tmp_path):
    write([sentence("[NP Le chat] [VN dort] [X là]")], tmp_path / "a", format="bio")
    convert(
        tmp_path / "a", tmp_path / "b", format="easy", labels={"NP": "GN", "VN": "NV", "X": "O"}
    )
    assert [shown(one.chunks) for one in read(tmp_path / "b")] == ["[GN Le chat] [NV dort]"]


@pytest.mark.parametrize("span", [(0, 9, "GN"), (0, 2, "G N")])
def test_a_faulty_chunk_is_not_written(tmp_path, span):
    with pytest.raises(TronconError, match="'Il dort' cannot be written"):
        write([with_spans("Il dort", [span])], tmp_path / "a")
    assert not list(tmp_path.iterdir())


def test_an_unknown_format_names_the_known_ones():
    with pytest.raises(TronconError, match="brackets, jsonl"):
        write([], format="yaml")
