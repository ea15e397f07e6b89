import pytest

from leonard import InputError, LexiconError, LimitError
from leonard.common.text_files import read_text
from leonard.common.warning_log import warning_log

TEXT = "verb café := ¬ größe.\nsecond line\n"


def decoded(data, folder):
    (folder / "a.txt").write_bytes(data)
    with warning_log() as warnings:
        return read_text(folder / "a.txt"), warnings


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode(encoding, line_end, tmp_path):
    assert decoded(TEXT.replace("\n", line_end).encode(encoding), tmp_path) == (TEXT, [])


def test_windows_1252_is_read_with_a_warning(tmp_path):
    text, (warning,) = decoded(TEXT.encode("cp1252") + b"\x1a", tmp_path)
    assert text == TEXT
    assert "a.txt:1: not UTF-8, so read as Windows-1252; if 'café' is misspelt" in warning


@pytest.mark.parametrize(
    "data",
    [
        "красный".encode("cp1251"),
        "赤いブロック".encode("cp932"),
        "żółty".encode("cp1250"),
        "grün".encode("cp850"),
        "café".encode("cp1252") + " café".encode(),
    ],
)
def test_other_code_pages_are_not_guessed(data, tmp_path):
    with pytest.raises(InputError, match=r"a\.txt:2: .* save it as UTF-8"):
        decoded(b"first\n" + data, tmp_path)


def test_xml_may_declare_its_code_page(tmp_path):
    text = '<?xml version="1.0" encoding="windows-1251"?><a>красный</a>'
    assert decoded(text.encode("cp1251"), tmp_path) == (text, [])


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"\x00\x00\x00\x18ftyp\xff", "not a text file"), (TEXT.encode("utf-16")[:-1], "damaged")],
)
def test_what_is_not_text(data, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        decoded(data, tmp_path)


def test_the_caller_chooses_the_error(tmp_path):
    with pytest.raises(LexiconError, match="no such file"):
        read_text(tmp_path / "missing", LexiconError)
    with pytest.raises(LexiconError, match="is a folder"):
        read_text(tmp_path, LexiconError)


def test_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr("leonard.common.text_files.MAX_TEXT_BYTES", 2**20)
    with pytest.raises(LimitError, match="limit of 1 MB"):
        decoded(b" " * (2**20 + 1), tmp_path)
