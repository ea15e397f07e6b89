"""What a lexicon holds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from leonard.logic.formulas import (
    And,
    Call,
    Constant,
    Formula,
    Gap,
    Join,
    Lasting,
    Or,
    Repeated,
    Some,
    Term,
)

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")

AGENT = "agent"
"""Holds of each agent at all times, unless the lexicon has an entry of this name."""


@dataclass(frozen=True)
class Primitive:
    name: str
    parameters: tuple[str, ...]
    line: int
    symmetric: bool
    file: str = field(default="", compare=False)

    @property
    def arity(self) -> int:
        return len(self.parameters)


@dataclass(frozen=True)
class Definition:
    """A verb, or a helper, which is not reported."""

    name: str
    parameters: tuple[str, ...]
    line: int
    is_verb: bool
    template: str | None
    body: Formula
    file: str = field(default="", compare=False)
    text: str = field(default="", compare=False)
    """As it is written, without its first word."""
    step: str | None = None
    """An imperative for it, in which `{x|it}` is `it` if the step before was about x."""

    def applied_to(self, terms: Sequence[Term]) -> Formula:
        return self.body.substituted(dict(zip(self.parameters, terms, strict=True)))

    def call(self, args: Sequence[str]) -> Call:
        return Call(tuple(map(Constant, args)), self.line, self.name)

    def sentence(self, args: Sequence[str]) -> str:
        if self.template is None:
            return str(self.call(args))
        return PLACEHOLDER.sub(lambda found: args[self.parameters.index(found[1])], self.template)


@dataclass(frozen=True, eq=False, repr=False)
class Lexicon:
    """A checked set of verbs. `load_lexicon` and `parse_lexicon` make one."""

    file: str
    text: str
    primitives: Mapping[str, Primitive]
    definitions: Mapping[str, Definition]
    imported: Mapping[str, str] = field(default_factory=dict)
    """The text of each file that it imports, at any remove."""

    @cached_property
    def verbs(self) -> tuple[str, ...]:
        """The names of the verbs, in the order written."""
        return tuple(name for name, entry in self.definitions.items() if entry.is_verb)

    def is_built_in(self, name: str) -> bool:
        return name not in self.primitives and name not in self.definitions

    def has_parts_in_time(self, formula: Formula) -> bool:
        if isinstance(formula, Call) and formula.name in self.definitions:
            return self.has_parts_in_time(self.definitions[formula.name].body)
        if isinstance(formula, And | Or | Lasting | Some):
            return any(map(self.has_parts_in_time, formula.operands))
        return isinstance(formula, Join | Gap | Repeated)

    def used_by(self, name: str) -> set[str]:
        """A name, and all those that its definition needs."""
        used, waiting = {name}, [name]
        while waiting:
            if definition := self.definitions.get(waiting.pop()):
                calls = {part.name for part, _ in definition.body.walk() if isinstance(part, Call)}
                waiting += calls - used
                used |= calls
        return used

    def __repr__(self) -> str:
        return f"<Lexicon {self.file}: {', '.join(self.verbs)}>"
