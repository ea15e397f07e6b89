import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from leonard.common.errors import LeonardError, LexiconError, LimitError
from leonard.logic import infer, load_lexicon, parse_lexicon, why_not
from tests.logic.helpers import events_of, figure, seeded

HEADING = "primitive supports(x, y).\nprimitive a. primitive b. primitive c.\n"


def body_of(formula):
    return parse_lexicon(f"{HEADING}verb v(x, y) := {formula}.").definitions["v"].body


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("a ; b or c and not a", "a ; (b or (c and (not a)))"),
        ("never a and sometime b", "(never a) and (sometime b)"),
        ("not x = y", "not (x = y)"),
        ("a and{<} b and c", "(a and{<} b) and c"),
        ("¬◇a ∧ b ∨ x ≠ y", "never a and b or x != y"),
        ("◇{m,<} a ∧{s,o} b", "sometime{<, m} a and{o, s} b"),
        ("a ;{0s} b", "a ; b"),
        ("lasting{1s,} a and repeated{2} b", "(lasting{1.0 s,} a) and (repeated{2,2} b)"),
        ("a ;{.5s} b or c ; a", "(a ;{0.5s} (b or c)) ; a"),
        ("some # who?\n h: supports(h, x) and x < y", "(some h: (supports(h, x))) and (x < y)"),
        ("a and{m} b() # a comment\n", "a ; b"),
    ],
)
def test_binding_and_other_spellings(written, meant):
    assert body_of(written) == body_of(meant)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("verb v(x, y) :=\n suports(x, y).", 4, "unknown name suports; did you mean supports?"),
        ("verb v(x) := moves(x).", 3, "unknown name moves; declare it"),
        ("verb v(x) := a and\n\nsupports(x).", 5, "supports(x, y) takes 2 arguments, not 1"),
        ("verb v(x) := supports(table, x).", 3, "unbound variable table: make it a parameter"),
        ("verb v(x) := x != y.", 3, "unbound variable y"),
        ("verb v := a ; v.", 3, "recursion is not allowed: v uses v"),
        ("verb v := w.\nlet w := never v.", 3, "recursion is not allowed: v uses w uses v"),
        ("verb a := b.", 3, "a is already defined on line 2"),
        ("verb v(x, x) := a.", 3, "two parameters named x"),
        ('verb v(hand) "{hnd} waved" := a.', 3, "not a parameter of v; did you mean hand?"),
        ("primitive p(x) symmetric.", 3, "exactly two parameters"),
        ("verb v := a and{meets} b.", 3, "unknown relation 'meets'"),
        ("verb v := a\nverb w := b.", 4, "a full stop is missing before 'verb'"),
        ("verb v := a and .", 3, "expected a condition, found '.'"),
        ("verb v := (a ; b.", 3, "expected ')'"),
        ("verb v = a.", 3, "':='"),
        ("verb never := a.", 3, "a word of the language"),
        ("verb v “waved” := a.", 3, "plain quotes"),
        ('verb v "waved := a.', 3, "not closed"),
        ("verb v := a and\nlasting{2s} a.", 4, "write {2s,} for at least"),
        ("verb v := lasting{2,} a.", 3, "bad bound '2': write a time in seconds"),
        ("verb v := lasting{,2 min} a.", 3, "bad bound '2 min'"),
        ("verb v := lasting{5s,2s} a.", 3, "the least comes first"),
        ("verb v := lasting{" + "9" * 400 + "s,} a.", 3, "longer than any input"),
        ("verb v := a\n;{-1s} b.", 4, "cannot be negative"),
        ("verb v := a ;{1s,2s} b.", 3, "expected '}'"),
        ("verb v := a ;{} b.", 3, "expected a bound"),
        ("verb v := repeated{0,} a.", 3, "whole number from 1"),
        ("verb v := repeated{2s,} a.", 3, "whole number from 1"),
        ("verb v := repeated{99999999999} a.", 3, "whole number from 1"),
        ("verb v := repeated{3,2} a.", 3, "the least comes first"),
        ("verb v := lasts{1s,} a.", 3, "unknown operator lasts"),
        ("verb v(x) := x != _.", 3, "cannot be compared"),
        ("verb v(x) := x < _.", 3, "cannot be compared"),
        ("verb v := some h: supports(h, h) and\nsupports(h, _).", 4, "brackets of `some h: (...)`"),
        ("verb v(x) := some x: (a).", 3, "`some` needs a new name, but x already"),
        ("verb v := some x: (some x: (a)).", 3, "`some` needs a new name"),
        ("verb v := some _: (a).", 3, "`some` needs a new name"),
        ("verb v := some h (a).", 3, "expected ',' or ':', found '('"),
        ("verb v(x) := agent(x, x).", 3, "agent(x) takes 1 argument, not 2"),
        ("verb v(x) := agnet(x).", 3, "did you mean agent?"),
        ("import default.", 3, 'import "FILE"'),
        ("let v := a.", None, "defines no verb"),
    ],
)
def test_a_mistake_is_reported_with_its_file_line_and_cause(text, line, cause):
    with pytest.raises(LexiconError) as caught:
        parse_lexicon(HEADING + text, "mine.el")
    assert (caught.value.file, caught.value.place) == ("mine.el", line)
    assert cause in caught.value.cause


def test_facts_of_another_arity_are_a_mistake():
    with pytest.raises(LexiconError, match="<lexicon>:1: supports has 2 parameters here, but 1"):
        events_of(HEADING + "verb v(x) := supports(x, x).", {"supports red": [(0, 1)]})


def test_a_missing_file_names_the_bundled_lexicons():
    with pytest.raises(LexiconError, match=r"papr: no such file.*default and paper"):
        load_lexicon("papr")


@pytest.mark.filterwarnings("ignore:.*read as Windows-1252")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_lexicon_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    text = '# Geräte\nprimitive a.\nverb v "Café" :=\n ¬a.\n'
    path = tmp_path / "mine.el"
    path.write_bytes(text.replace("\n", line_end).encode(encoding))
    assert load_lexicon(path).definitions == parse_lexicon(text).definitions


def doubling(times):
    steps = (f"let f{n + 1} := f{n} ; f{n}." for n in range(times))
    return f"let f0 := a. {' '.join(steps)} verb v := f{times}."


@pytest.mark.parametrize(
    ("text", "what"),
    [
        ("verb v := " + "not " * 5_000 + "a.", "levels of nesting in v"),
        (doubling(30), "operators and conditions in f1"),
        (f"verb v({', '.join(f'x{n}' for n in range(17))}) := a.", "17 parameters"),
        (" " * 1_000_000, "characters in a lexicon"),
    ],
    ids=lambda value: value[:20],
)
def test_a_lexicon_beyond_a_limit_is_refused(text, what):
    with pytest.raises(LimitError, match=f"^mine.el.*{what}"):
        parse_lexicon(HEADING + text, "mine.el")


def test_the_deepest_verb_allowed_runs():
    lexicon = parse_lexicon(HEADING + "verb v(x, y) := " + "not " * 64 + "supports(x, y).")
    assert why_not(lexicon, figure("figure_05a.json"), "v(green, red)").holds


@pytest.mark.parametrize(
    "body",
    [
        "never p(a)",
        "a != b and c != d and e != f and g != h",
        *(f" {word} ".join(f"p({x})" for x in "abcdefgh") for word in ("and", "or", ";")),
    ],
)
def test_eight_free_parameters_over_fifty_objects_are_refused(body):
    text = f"primitive p(x).\nverb v(a, b, c, d, e, f, g, h) := {body}."
    with pytest.raises(LimitError, match="<lexicon>:2: v asks too much of this input"):
        events_of(text, {f"p o{n}": [(0, 10)] for n in range(50)})


def test_eight_parameters_that_the_facts_tie_together_are_not():
    chain = " and ".join(f"on({x}, {y})" for x, y in zip("abcdefg", "bcdefgh", strict=True))
    text = f"primitive on(x, y). verb v(a, b, c, d, e, f, g, h) := {chain}."
    assert len(events_of(text, {f"on o{n} o{n + 1}": [(0, 10)] for n in range(49)})) == 43


PAPER = re.sub("#.*", "", load_lexicon("paper").text)
WORDS = re.findall(r'"[^"]*"|\w+|:=|!=|\S', PAPER)
DEBRIS = [*sorted(set(WORDS)), *'{}"\\#\0\n¬◇≠é', "{}", "{<,m}", "sometime", "1e9", '""']


@seeded(150)
@given(st.randoms(use_true_random=True))
def test_a_damaged_lexicon_gives_events_or_one_of_our_errors(chance):
    words = list(WORDS)
    for _ in range(chance.choice((1, 1, 2, 5))):
        at = chance.randrange(len(words))
        alike = [word for word in DEBRIS if len(word) == len(words[at])]
        words[at : at + 1] = chance.choice(
            ([], [chance.choice(DEBRIS)], [chance.choice(alike or DEBRIS)], ["not", words[at]])
        )
    try:
        events = infer(parse_lexicon(" ".join(words), "damaged.el"), figure("figure_05a.json"))
    except LeonardError as error:
        outcome = str(error).startswith("damaged.el:")
    else:
        outcome = all(event.spans and event.sentence is not None for event in events)
    assert outcome
