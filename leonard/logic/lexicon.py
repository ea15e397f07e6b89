"""Load a lexicon, and refuse one that has no meaning or is beyond the limits."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from graphlib import CycleError, TopologicalSorter
from importlib.resources import files
from os import PathLike, fspath
from os.path import exists

from leonard.errors import LexiconError
from leonard.limits import (
    MAX_LEXICON_LENGTH,
    MAX_NESTING,
    MAX_PARAMETERS,
    MAX_VERB_SIZE,
    check_limit,
)
from leonard.logic.definitions import PLACEHOLDER, Definition, Lexicon, Primitive
from leonard.logic.formulas import Atom, Call
from leonard.logic.parser import Entry, parse_entries
from leonard.text_files import read_text

BUNDLED = ("default", "paper")


def load_lexicon(name_or_path: str | PathLike[str]) -> Lexicon:
    """The lexicon `default` or `paper`, or the one in a file."""
    file = fspath(name_or_path)
    if name_or_path in BUNDLED:
        bundled = files("leonard.lexicon").joinpath(f"{file}.el")
        return parse_lexicon(bundled.read_text(encoding="utf-8"), bundled.name)
    if not exists(file):
        raise LexiconError(f"no such file; the bundled lexicons are {' and '.join(BUNDLED)}", file)
    return parse_lexicon(read_text(name_or_path, LexiconError), file)


def parse_lexicon(text: str, file: str = "<lexicon>") -> Lexicon:
    """The lexicon in a text. Errors are said to be in `file`."""
    check_limit(len(text), MAX_LEXICON_LENGTH, "characters in a lexicon", file)
    entries: dict[str, Entry] = {}
    for entry in parse_entries(text, file):
        if (earlier := entries.setdefault(entry.name, entry)) is not entry:
            cause = f"{entry.name} is already defined on line {earlier.line}"
            raise LexiconError(cause, file, entry.line)
        _check_heading(entry, file)
    primitives = {name: entry for name, entry in entries.items() if isinstance(entry, Primitive)}
    definitions = {name: entry for name, entry in entries.items() if isinstance(entry, Definition)}
    for definition in definitions.values():
        _check_body(definition, entries, file)
    _check_extent(definitions, file)
    lexicon = Lexicon(file, text, primitives, definitions)
    if not lexicon.verbs:
        raise LexiconError("this lexicon defines no verb", file)
    return lexicon


def suggestion(word: str, known: Iterable[str]) -> str:
    """`; did you mean ...?` if one of the known words is like this one."""
    by_lower_case = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_lower_case, n=1)
    return f"; did you mean {by_lower_case[close[0]]}?" if close else ""


def wrong_arity(entry: Entry, given: int) -> str:
    count = len(entry.parameters)
    heading = f"{entry.name}({', '.join(entry.parameters)})"
    return f"{heading} takes {count} argument{'s' * (count != 1)}, not {given}"


def _check_heading(entry: Entry, file: str) -> None:
    parameters = entry.parameters
    check_limit(len(parameters), MAX_PARAMETERS, "parameters", file, entry.line)
    for name in parameters:
        if parameters.count(name) > 1:
            raise LexiconError(f"{entry.name} has two parameters named {name}", file, entry.line)
    if isinstance(entry, Primitive):
        if entry.symmetric and entry.arity != 2:
            cause = f"{entry.name} cannot be symmetric: that takes exactly two parameters"
            raise LexiconError(cause, file, entry.line)
        return
    for name in PLACEHOLDER.findall(entry.template or ""):
        if name not in parameters:
            cause = f"the sentence uses {{{name}}}, which is not a parameter of {entry.name}"
            raise LexiconError(cause + suggestion(name, parameters), file, entry.line)


def _check_body(definition: Definition, entries: Mapping[str, Entry], file: str) -> None:
    for atom, _ in definition.body.walk():
        if not isinstance(atom, Atom):
            continue
        if isinstance(atom, Call):
            if atom.name not in entries:
                advice = suggestion(atom.name, entries) or "; declare it with `primitive` or `let`"
                raise LexiconError(f"unknown name {atom.name}{advice}", file, atom.line)
            if len(atom.terms) != len(entries[atom.name].parameters):
                cause = wrong_arity(entries[atom.name], len(atom.terms))
                raise LexiconError(cause, file, atom.line)
        for name in atom.variables:
            if name not in definition.parameters:
                cause = (
                    f"unbound variable {name}: make it a parameter of {definition.name}, "
                    f'or write "{name}" for the object of that name'
                )
                raise LexiconError(cause, file, atom.line)


def _check_extent(definitions: Mapping[str, Definition], file: str) -> None:
    """Refuse recursion, and definitions that are too deep or too large when written out."""
    uses = {
        name: [
            part.name
            for part, _ in definition.body.walk()
            if isinstance(part, Call) and part.name in definitions
        ]
        for name, definition in definitions.items()
    }
    try:
        order = list(TopologicalSorter(uses).static_order())
    except CycleError as failure:
        cycle = failure.args[1][::-1]
        cause = f"recursion is not allowed: {' uses '.join(cycle)}"
        raise LexiconError(cause, file, definitions[cycle[0]].line) from None
    depths: dict[str, int] = {}
    sizes: dict[str, int] = {}
    for name in order:
        depth = size = 0
        for part, above in definitions[name].body.walk():
            used = part.name if isinstance(part, Call) else ""
            depth = max(depth, above + depths.get(used, 0))
            size += 1 + sizes.get(used, 0)
        line = definitions[name].line
        check_limit(depth, MAX_NESTING, f"levels of nesting in {name}", file, line)
        check_limit(size, MAX_VERB_SIZE, f"operators and conditions in {name}", file, line)
        depths[name], sizes[name] = depth + 1, size
