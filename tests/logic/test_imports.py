from pathlib import Path

import pytest

from leonard import LexiconError, LimitError
from leonard.common.warning_log import warning_log
from leonard.logic import load_lexicon, parse_lexicon


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Write some files, and load the first."""
    monkeypatch.chdir(tmp_path)

    def write_and_load(files):
        for name, text in files.items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(text, "utf-8")
        return load_lexicon(next(iter(files)))

    return write_and_load


def test_each_file_is_found_from_its_importer_and_read_once(load):
    lexicon = load(
        {
            "a/main.el": 'import "../b/left.el". verb own := p. import "../b/base.el".',
            "b/left.el": 'import "base.el". primitive p. verb left := p.',
            "b/base.el": "primitive p. verb base := p.",
        }
    )
    assert lexicon.verbs == ("base", "left", "own")


@pytest.mark.parametrize("order", ["ab", "ba"])
def test_two_files_may_have_the_same_definition(load, order):
    lexicon = load(
        {
            "main.el": "".join(f'import "{name}.el".' for name in order),
            "a.el": "primitive p. let q := never p. let v := q.",
            "b.el": "primitive p.\nlet q :=\n  not sometime p. verb v := q.",
        }
    )
    assert lexicon.verbs == ("v",)


def test_a_bundled_lexicon_is_imported_by_name():
    lexicon = parse_lexicon('import "default". verb grab(y) := pick_up(_, y, _).')
    assert lexicon.verbs == (*load_lexicon("default").verbs, "grab")


@pytest.mark.parametrize(
    ("other", "message"),
    [
        ('\nimport "main.el".', "other.el:2: .*cycle: main.el imports other.el imports main.el$"),
        ('import "./other.el".', "other.el:1: .*cycle: other.el imports other.el$"),
        ('\n\nimport "lost.el".', "other.el:3: cannot import lost.el: no such file"),
        ('import ".".', "other.el:1: cannot import"),
        ("\nlet w := q.", "other.el:2: unknown name q"),
        ("\nlet w := .", "other.el:2: expected a condition"),
        ("let v := not p.", "main.el:2: v is already defined on line 1 of other.el, and diff"),
        ('verb v "did" := p.', "main.el:2: v is already defined on line 1 of other.el"),
        ("primitive p(x).", "main.el:2: p is already defined on line 1 of other.el"),
    ],
)
def test_a_mistake_is_blamed_on_its_own_file(load, other, message):
    with pytest.raises(LexiconError, match=f"^{message}"):
        load({"main.el": 'import "other.el".\nprimitive p. verb v := p.', "other.el": other})


def test_a_long_chain_of_imports_is_refused(load):
    with pytest.raises(LimitError, match="imports inside one another"):
        load({f"{n}.el": f'import "{n + 1}.el".' for n in range(100)})


def test_include_is_not_silently_a_comment():
    with warning_log() as warnings:
        parse_lexicon('# include more verbs\nprimitive p. verb v "#include" := p.')
        parse_lexicon('primitive p. verb v := p.\n#include "more.el".', "mine.el")
    assert [warning.partition(" is ")[0] for warning in warnings] == ["mine.el:2: #include"]
    with pytest.raises(LexiconError, match=r"(?s)unknown name p.*#include is only a comment"):
        parse_lexicon('#include "more.el".\nverb v := p.')
