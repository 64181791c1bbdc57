import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

import troncon
from troncon.files.reading import expand, read_lines, read_text, split_lines

TEXT = "Le cœur du maraîcher vaut 8 € « à peine » à L'Haÿ, Søren.\r\n"


@pytest.mark.parametrize("block", [16, 1 << 17])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_is_recognised(tmp_path, monkeypatch, encoding, block):
    monkeypatch.setattr("troncon.files.reading.BLOCK_BYTES", block)
    (tmp_path / "a").write_bytes(TEXT.encode(encoding))
    assert read_text(tmp_path / "a") == TEXT


@pytest.mark.parametrize(("encoding", "name"), [("cp1252", "Windows-1252"), ("latin9", "Latin-9")])
def test_a_code_page_is_read_with_a_warning_or_on_request(tmp_path, encoding, name):
    (tmp_path / "a").write_bytes(TEXT.encode(encoding))
    with pytest.warns(troncon.TronconWarning, match=f"read as {name}"):
        assert read_text(tmp_path / "a") == TEXT
    assert read_text(tmp_path / "a", encoding) == TEXT


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("Un.\nL'été".encode("mac-roman"), r"a:2: byte 0x8E .*--encoding"),
        ("L'été\n".encode() + "l'été".encode("cp1252"), r"a:2: byte 0xE9 is not valid utf-8"),
        ("L'été".encode()[:-1], r"a:1: byte 0xC3 is not valid utf-8"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary file"),
        (b"Un.\rDeux.\r\xff", r"a:3: byte 0xFF"),
        (b"text\n\0\0\0more", "a:2: this is a binary file"),
        (gzip.compress(b"Il dort.")[:-6], "damaged gzip"),
    ],
)
def test_what_cannot_be_decoded_is_refused_at_its_line(tmp_path, data, message):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(troncon.TronconError, match=message):
        read_text(tmp_path / "a")


def test_gzip_and_folders(tmp_path):
    (tmp_path / "b").mkdir()
    (tmp_path / "b" / "c.gz").write_bytes(gzip.compress(b"un\rdeux") + gzip.compress(b"\r\ntrois"))
    (tmp_path / "a.txt").write_text("zéro\n", "utf-8")
    (tmp_path / ".hidden").write_text("non")
    lines = [line for path in expand(tmp_path) for line in read_lines(path)]
    assert lines == ["zéro", "un", "deux", "trois"]


@given(st.lists(st.text("a\r\n", max_size=4)))
def test_lines_do_not_depend_on_blocks(blocks):
    assert list(split_lines(blocks, "a")) == "".join(blocks).splitlines()
