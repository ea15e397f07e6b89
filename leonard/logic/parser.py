"""From the text of a lexicon to its entries. The syntax is in grammar.lark."""

from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken, v_args

from leonard.common.errors import LeonardError, LexiconError
from leonard.common.limits import MAX_VERB_SIZE, check_limit
from leonard.intervals.allen import RELATIONS
from leonard.logic.bounds import read_counts, read_duration, read_durations
from leonard.logic.definitions import Definition, Primitive
from leonard.logic.formulas import (
    MEETS,
    And,
    Atom,
    Call,
    Comparison,
    Constant,
    Core,
    Formula,
    Gap,
    Join,
    Lasting,
    Never,
    Not,
    Or,
    Repeated,
    Some,
    Sometime,
    Term,
    unquoted,
)

Entry = Primitive | Definition


class Import(NamedTuple):
    name: str
    line: int


class _Written(NamedTuple):
    """A definition, and the characters from its name to its full stop."""

    definition: Definition
    place: slice


_Parsed = Primitive | _Written | Import

_SHOWN_CHARACTERS = 60
"""On each side of a syntax error."""

_ENTRY_WORDS = ("PRIMITIVE", "VERB", "LET", "IMPORT")


def parse_entries(text: str, file: str) -> list[Entry | Import]:
    try:
        parsed: list[_Parsed] = _parser().parse(text)  # type: ignore[assignment]
    except UnexpectedCharacters as failure:
        cause = f"unexpected character {failure.char!r}"
        if failure.char == '"':
            cause = "this quotation is not closed on its line"
        elif failure.char in "'“”„":
            cause += '; names and sentences go between plain quotes (")'
        raise _syntax_error(cause, text, file, failure.line, failure.column) from None
    except UnexpectedToken as failure:
        # `accepts` tries each token on the parser, so it is exact where `expected` is not.
        cause = _unexpected(failure.token, failure.accepts or failure.expected)
        raise _syntax_error(cause, text, file, failure.line, failure.column) from None
    except LeonardError as failure:
        raise type(failure)(failure.cause, file, failure.place) from None
    return [_in_file(entry, text, file) for entry in parsed]


def _in_file(entry: _Parsed, text: str, file: str) -> Entry | Import:
    if isinstance(entry, _Written):
        return replace(entry.definition, file=file, text=text[entry.place])
    return entry if isinstance(entry, Import) else replace(entry, file=file)


@cache
def _parser() -> Lark:
    grammar = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    # Building as the parser goes needs no recursion, however deep the brackets.
    return Lark(grammar, start="lexicon", parser="lalr", lexer="basic", transformer=_Builder())


def _unexpected(token: Token, expected: set[str]) -> str:
    at_end = token.type == "$END"
    found = "the end of the file" if at_end else repr(token.value[:_SHOWN_CHARACTERS])
    if "DOT" in expected and (at_end or token.type in _ENTRY_WORDS):
        return f"a full stop is missing before {found}"
    if "NOT" in expected:
        return f"expected a condition, found {found}"
    if "NAME" in expected:
        expected = expected - {"IMPORT", "STEP", "SOME", "CORE"}
    words = {
        "NAME": "a name",
        "STRING": "a quoted text",
        "STEP": "'step \"WORDS\"'",
        "AMOUNT": "a bound",
        "IMPORT": "'import \"FILE\"'",
    }
    texts = {terminal.name: terminal.pattern.value for terminal in _parser().terminals}
    choices = sorted(
        words.get(name, repr(texts[name]))
        for name in expected
        if name in texts and texts[name].isascii()
    )
    listed = f"{', '.join(choices[:-1])} or {choices[-1]}" if choices[1:] else "".join(choices)
    reserved = ", which is a word of the language" * ("NAME" in expected and token.isalpha())
    return f"expected {listed}, found {found}{reserved}"


def _syntax_error(cause: str, text: str, file: str, line: int, column: int) -> LexiconError:
    row = text.split("\n")[line - 1]
    skipped = max(column - 1 - _SHOWN_CHARACTERS, 0)
    shown = "".join(
        c if c.isprintable() else " " for c in row[skipped : column + _SHOWN_CHARACTERS]
    )
    return LexiconError(f"{cause}\n    {shown}\n    {'^':>{column - skipped}}", file, line)


def _term(token: Token) -> Term:
    return Constant(unquoted(token)) if token.type == "STRING" else str(token)


def _line(token: Token) -> int:
    return token.line or 1


@v_args(inline=True)
class _Builder(Transformer[Token, list[_Parsed]]):
    def lexicon(self, *entries: _Parsed) -> list[_Parsed]:
        return list(entries)

    def inclusion(self, word: Token, name: Token) -> Import:
        return Import(unquoted(name), _line(word))

    def primitive(self, name: Token, parameters: tuple[str, ...], symmetric: Token | None) -> Entry:
        return Primitive(str(name), parameters, _line(name), symmetric is not None)

    def definition(
        self,
        word: Token,
        name: Token,
        parameters: tuple[str, ...],
        sentence: Token | None,
        step: str | None,
        body: Formula,
        stop: Token,
    ) -> _Written:
        template = None if sentence is None else unquoted(sentence)
        definition = Definition(
            str(name), parameters, _line(name), word == "verb", template, body, step=step
        )
        return _Written(definition, slice(name.start_pos, stop.end_pos))

    def step(self, word: Token, words: Token) -> str:
        return unquoted(words)

    def parameters(self, *names: Token) -> tuple[str, ...]:
        return tuple(map(str, names))

    def sequence(self, first: Formula, second: Formula) -> Formula:
        return Join((first, second), MEETS)

    def gap(self, first: Formula, amount: Token, second: Formula) -> Formula:
        most = read_duration(amount, _line(amount))
        return Gap((first, second), most) if most.amount else self.sequence(first, second)

    def bounds(self, *amounts: Token | None) -> tuple[str | None, ...]:
        return amounts

    def bounded(self, word: Token, bounds: tuple[str | None, ...], operand: Formula) -> Formula:
        if word == "lasting":
            return Lasting(operand, *read_durations(bounds, _line(word)))
        if word == "repeated":
            return Repeated(operand, *read_counts(bounds, _line(word)))
        cause = f"unknown operator {word}; those that take bounds are lasting and repeated"
        raise LexiconError(cause, place=_line(word))

    def disjunction(self, *parts: Formula) -> Formula:
        return Or(parts)

    def both(self, *sides: Formula) -> Formula:
        first, second = (side.parts if isinstance(side, And) else (side,) for side in sides)
        # Checked again for the whole verb, but copying a longer list at each `and` would be slow.
        if len(first) > MAX_VERB_SIZE:
            line = next(part.line for part, _ in second[0].walk() if isinstance(part, Atom))
            check_limit(len(first), MAX_VERB_SIZE, "conditions joined by `and`", place=line)
        return And(first + second)

    def related(self, first: Formula, relations: tuple[str, ...], second: Formula) -> Formula:
        return self.both(first, second) if relations == ("=",) else Join((first, second), relations)

    def negation(self, operand: Formula) -> Formula:
        if isinstance(operand, Sometime) and operand.relations == Sometime.relations:
            return Never(operand.operand)
        return Not(operand)

    def sometime(self, relations: tuple[str, ...] | None, operand: Formula) -> Formula:
        return Sometime(operand) if relations is None else Sometime(operand, relations)

    def never(self, operand: Formula) -> Formula:
        return Never(operand)

    def same(self, first: Token, second: Token) -> Formula:
        return Comparison((_term(first), _term(second)), _line(first), "=")

    def different(self, first: Token, second: Token) -> Formula:
        return Comparison((_term(first), _term(second)), _line(first), "!=")

    def sorted_before(self, first: Token, second: Token) -> Formula:
        return Comparison((_term(first), _term(second)), _line(first), "<")

    def some(self, word: Token, *parts: Token | Formula) -> Formula:
        *names, operand = parts
        assert isinstance(operand, Formula)
        return Some(operand, tuple(map(str, names)))

    def core(self, word: Token, call: Call) -> Formula:
        return Core(call.terms, call.line, call.name)

    def call(self, name: Token, *terms: Token) -> Formula:
        return Call(tuple(map(_term, terms)), _line(name), str(name))

    def relations(self, *names: Token) -> tuple[str, ...]:
        for name in names:
            if name not in RELATIONS:
                cause = f"unknown relation {name.value!r}; the relations are {' '.join(RELATIONS)}"
                raise LexiconError(cause, place=_line(name))
        return tuple(relation for relation in RELATIONS if relation in names)
