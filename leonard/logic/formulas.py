"""The expressions of event logic."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count

from leonard.intervals.allen import OVERLAPPING
from leonard.logic.bounds import Duration

MEETS = ("m",)


@dataclass(frozen=True)
class Constant:
    """An object, by name."""

    name: str

    def __str__(self) -> str:
        return self.name if re.fullmatch(r"\w+", self.name) else quoted(self.name)


@dataclass(frozen=True)
class Wildcard:
    """`_`: some object."""

    def __str__(self) -> str:
        return "_"


WILDCARD = Wildcard()

Term = str | Constant | Wildcard
"""A text is a variable."""


@dataclass(frozen=True)
class Formula:
    @property
    def operands(self) -> tuple["Formula", ...]:
        return ()

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for part in self.operands for name in part.variables))

    def substituted(self, terms: Mapping[str, Term]) -> "Formula":
        raise NotImplementedError

    def walk(self) -> Iterator[tuple["Formula", int]]:
        """Each subformula, in the order written, with the number of operators above it."""
        waiting = [(self, 0)]
        while waiting:
            formula, depth = waiting.pop()
            yield formula, depth
            waiting += [(operand, depth + 1) for operand in reversed(formula.operands)]


@dataclass(frozen=True)
class Atom(Formula):
    terms: tuple[Term, ...]
    line: int = field(compare=False)

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(term for term in self.terms if isinstance(term, str)))

    def substituted(self, terms: Mapping[str, Term]) -> Formula:
        new = (terms[term] if isinstance(term, str) else term for term in self.terms)
        return replace(self, terms=tuple(new))


@dataclass(frozen=True)
class Call(Atom):
    """A use of a primitive, a helper or a verb."""

    name: str

    def substituted(self, terms: Mapping[str, Term]) -> Formula:
        """A call that gains a wildcard is put under the `Some` that binds it."""
        call = super().substituted(terms)
        gains = WILDCARD not in self.terms and any(terms[v] == WILDCARD for v in self.variables)
        return Some(call) if gains else call

    def __str__(self) -> str:
        return f"{self.name}({', '.join(map(str, self.terms))})" if self.terms else self.name


@dataclass(frozen=True)
class Core(Call):
    """`core P(x)`: just the interval that is shown for each event of a call."""

    @property
    def call(self) -> Call:
        return Call(self.terms, self.line, self.name)

    def __str__(self) -> str:
        return f"core {self.call}"


@dataclass(frozen=True)
class Comparison(Atom):
    """`x = y`, `x != y` or `x < y`. It holds of every interval or of none."""

    sign: str

    def __str__(self) -> str:
        return f"{self.terms[0]} {self.sign} {self.terms[1]}"


@dataclass(frozen=True)
class Prefixed(Formula):
    operand: Formula

    @property
    def operands(self) -> tuple[Formula, ...]:
        return (self.operand,)

    def substituted(self, terms: Mapping[str, Term]) -> Formula:
        return replace(self, operand=self.operand.substituted(terms))


@dataclass(frozen=True)
class Not(Prefixed):
    def __str__(self) -> str:
        return f"not {_operand(self.operand)}"


@dataclass(frozen=True)
class Never(Prefixed):
    """`not sometime`, which is common enough to have its own, faster evaluation."""

    def __str__(self) -> str:
        return f"never {_operand(self.operand)}"


@dataclass(frozen=True)
class Sometime(Prefixed):
    relations: tuple[str, ...] = OVERLAPPING

    def __str__(self) -> str:
        subscript = "" if self.relations == OVERLAPPING else _subscript(self.relations)
        return f"sometime{subscript} {_operand(self.operand)}"


@dataclass(frozen=True)
class Some(Prefixed):
    """`some a, b: (P)` or, with no names, a call with wildcards."""

    names: tuple[str, ...] = ()

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return tuple(name for name in self.operand.variables if name not in self.names)

    @cached_property
    def opened(self) -> Formula:
        """The operand, with a new variable for each wildcard of a call."""
        if self.names:
            return self.operand
        assert isinstance(self.operand, Call)
        unused = (name for number in count() if (name := f"?{number}") not in self.variables)
        terms = tuple(next(unused) if term == WILDCARD else term for term in self.operand.terms)
        return replace(self.operand, terms=terms)

    def substituted(self, terms: Mapping[str, Term]) -> Formula:
        """A name of its own that a new term has too gets a prime, so that the two stay apart."""
        taken = {terms[name] for name in self.variables}
        own = {}
        for name in self.names:
            primed = (name + "'" * primes for primes in count())
            own[name] = next(one for one in primed if one not in taken)
            taken.add(own[name])
        return Some(self.operand.substituted({**terms, **own}), tuple(own.values()))

    def __str__(self) -> str:
        if not self.names:
            return str(self.operand)
        return f"some {', '.join(self.names)}: ({self.operand})"


@dataclass(frozen=True)
class Lasting(Prefixed):
    least: Duration | None
    most: Duration | None

    def __str__(self) -> str:
        return f"lasting{{{self.least or ''},{self.most or ''}}} {_operand(self.operand)}"


@dataclass(frozen=True)
class Repeated(Prefixed):
    least: int
    most: int | None

    def __str__(self) -> str:
        bounds = self.least if self.least == self.most else f"{self.least},{self.most or ''}"
        return f"repeated{{{bounds}}} {_operand(self.operand)}"


@dataclass(frozen=True)
class Connective(Formula):
    parts: tuple[Formula, ...]

    @property
    def operands(self) -> tuple[Formula, ...]:
        return self.parts

    def substituted(self, terms: Mapping[str, Term]) -> Formula:
        return replace(self, parts=tuple(part.substituted(terms) for part in self.parts))


@dataclass(frozen=True)
class And(Connective):
    def __str__(self) -> str:
        return " and ".join(_operand(part) for part in self.parts)


@dataclass(frozen=True)
class Or(Connective):
    def __str__(self) -> str:
        return " or ".join(_operand(part) for part in self.parts)


@dataclass(frozen=True)
class Join(Connective):
    """`P and{R} Q`, of which `P ; Q` is the case that they meet."""

    relations: tuple[str, ...]

    def __str__(self) -> str:
        if self.relations == MEETS:
            return " ; ".join(_operand(phase) for phase in phases(self))
        word = f" and{_subscript(self.relations)} "
        return word.join(_operand(part) for part in self.parts)


@dataclass(frozen=True)
class Gap(Connective):
    """`P ;{3s} Q`."""

    most: Duration

    def __str__(self) -> str:
        return f" ;{{{self.most}}} ".join(_operand(part) for part in self.parts)


def phases(formula: Formula) -> list[Formula]:
    """The parts of `P ; Q ; ...`, however it is bracketed."""
    if isinstance(formula, Join) and formula.relations == MEETS:
        return [phase for part in formula.parts for phase in phases(part)]
    return [formula]


def quoted(text: str) -> str:
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'


def unquoted(text: str) -> str:
    return re.sub(r'\\(["\\])', r"\1", text[1:-1])


def _operand(formula: Formula) -> str:
    return f"({formula})" if isinstance(formula, Connective) else str(formula)


def _subscript(relations: tuple[str, ...]) -> str:
    return "{" + ",".join(relations) + "}"
