"""Load a lexicon, and refuse one that has no meaning or is beyond the limits."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from difflib import get_close_matches
from graphlib import CycleError, TopologicalSorter
from os import PathLike
from os.path import dirname

from leonard.common.errors import LexiconError
from leonard.common.limits import MAX_NESTING, MAX_PARAMETERS, MAX_VERB_SIZE, check_limit
from leonard.common.warning_log import warn
from leonard.logic.advice import timing_advice
from leonard.logic.definitions import AGENT, PLACEHOLDER, Definition, Lexicon, Primitive
from leonard.logic.formulas import WILDCARD, Atom, Call, Formula, Some, Term
from leonard.logic.imports import Source, Sources, open_source
from leonard.logic.parser import Entry


def load_lexicon(name_or_path: str | PathLike[str]) -> Lexicon:
    """The lexicon `default` or `paper`, or the one in a file."""
    return _checked(open_source(name_or_path))


def load_words(name_or_path: str | PathLike[str]) -> Lexicon:
    """A lexicon that need not have a verb."""
    return _checked(open_source(name_or_path), needs_verb=False)


def parse_lexicon(text: str, file: str = "<lexicon>") -> Lexicon:
    """The lexicon in a text. Errors are said to be in `file`, and imports are found from there."""
    return _checked(Source(text, file, dirname(file), file))


def suggestion(word: str, known: Iterable[str]) -> str:
    """`; did you mean ...?` if one of the known words is like this one."""
    by_lower_case = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_lower_case, n=1)
    return f"; did you mean {by_lower_case[close[0]]}?" if close else ""


def wrong_arity(entry: Entry, given: int) -> str:
    count = len(entry.parameters)
    heading = f"{entry.name}({', '.join(entry.parameters)})"
    return f"{heading} takes {count} argument{'s' * (count != 1)}, not {given}"


def _checked(source: Source, needs_verb: bool = True) -> Lexicon:
    sources = Sources(source)
    try:
        entries = _by_name(sources.entries)
        primitives = {name: one for name, one in entries.items() if isinstance(one, Primitive)}
        definitions = {name: one for name, one in entries.items() if isinstance(one, Definition)}
        known = {AGENT: Primitive(AGENT, ("x",), line=0, symmetric=False), **entries}
        for definition in definitions.values():
            _check_body(definition, known)
        _check_extent(definitions)
        if needs_verb and not any(definition.is_verb for definition in definitions.values()):
            raise LexiconError("this lexicon defines no verb", source.file)
    except LexiconError as failure:
        # A file that was not read is the likely reason for what is missing.
        cause = "\n".join((failure.cause, *sources.warnings))
        raise LexiconError(cause, failure.file, failure.place) from None
    definitions = {name: _with_wildcards(one) for name, one in definitions.items()}
    lexicon = Lexicon(source.file, source.text, primitives, definitions, sources.imported)
    warn(*sources.warnings, *timing_advice(lexicon))
    return lexicon


def _by_name(listed: Iterable[Entry]) -> dict[str, Entry]:
    entries: dict[str, Entry] = {}
    for entry in listed:
        earlier = entries.setdefault(entry.name, entry)
        if earlier is not entry and not _repeats(entry, earlier):
            where = "" if earlier.file == entry.file else f" of {earlier.file}, and differently"
            cause = f"{entry.name} is already defined on line {earlier.line}{where}"
            raise LexiconError(cause, entry.file, entry.line)
        _check_heading(entry)
        if _is_verb(entry) and not _is_verb(earlier):
            del entries[entry.name]  # verbs are reported in the order in which they are written
            entries[entry.name] = entry
    return entries


def _is_verb(entry: Entry) -> bool:
    return isinstance(entry, Definition) and entry.is_verb


def _repeats(entry: Entry, earlier: Entry) -> bool:
    """Two files that each run by themselves must each have the entries that they share."""

    def meaning(one: Entry) -> tuple[object, ...]:
        if isinstance(one, Primitive):
            return one.arity, one.symmetric
        return one.parameters, one.body, one.template, one.step

    return entry.file != earlier.file and meaning(entry) == meaning(earlier)


def _with_wildcards(definition: Definition) -> Definition:
    """`_` is a wildcard, unless it is the name of a parameter."""
    if "_" in definition.parameters or "_" not in definition.body.variables:
        return definition
    terms: dict[str, Term] = {name: name for name in definition.parameters}
    return replace(definition, body=definition.body.substituted({**terms, "_": WILDCARD}))


def _check_heading(entry: Entry) -> None:
    parameters, file = entry.parameters, entry.file
    check_limit(len(parameters), MAX_PARAMETERS, "parameters", file, entry.line)
    for name in parameters:
        if parameters.count(name) > 1:
            raise LexiconError(f"{entry.name} has two parameters named {name}", file, entry.line)
    if isinstance(entry, Primitive):
        if entry.symmetric and entry.arity != 2:
            cause = f"{entry.name} cannot be symmetric: that takes exactly two parameters"
            raise LexiconError(cause, file, entry.line)
        return
    in_step = (slot.partition("|")[0] for slot in PLACEHOLDER.findall(entry.step or ""))
    for name in (*PLACEHOLDER.findall(entry.template or ""), *in_step):
        if name not in parameters:
            cause = f"the sentence uses {{{name}}}, which is not a parameter of {entry.name}"
            raise LexiconError(cause + suggestion(name, parameters), file, entry.line)


def _check_body(definition: Definition, entries: Mapping[str, Entry]) -> None:
    file = definition.file
    for atom, bound in _atoms(definition):
        if isinstance(atom, Call):
            if atom.name not in entries:
                advice = suggestion(atom.name, entries) or "; declare it with `primitive` or `let`"
                raise LexiconError(f"unknown name {atom.name}{advice}", file, atom.line)
            if len(atom.terms) != len(entries[atom.name].parameters):
                cause = wrong_arity(entries[atom.name], len(atom.terms))
                raise LexiconError(cause, file, atom.line)
        for name in atom.variables:
            if name in bound:
                continue
            if name != "_":
                cause = (
                    f"unbound variable {name}: make it a parameter of {definition.name}, "
                    f"put it inside the brackets of `some {name}: (...)`, "
                    f'or write "{name}" for the object of that name'
                )
                raise LexiconError(cause, file, atom.line)
            if not isinstance(atom, Call):
                cause = "`_` stands for some object in a call, and cannot be compared"
                raise LexiconError(cause, file, atom.line)


def _atoms(definition: Definition) -> Iterator[tuple[Atom, tuple[str, ...]]]:
    """Each atom, and the variables that it may use. Each `some` must bring in new ones."""
    waiting: list[tuple[Formula, tuple[str, ...]]] = [(definition.body, definition.parameters)]
    while waiting:
        formula, bound = waiting.pop()
        if isinstance(formula, Atom):
            yield formula, bound
        for name in formula.names if isinstance(formula, Some) else ():
            line = next(part.line for part, _ in formula.walk() if isinstance(part, Atom))
            if name in (*bound, "_"):
                cause = f"`some` needs a new name, but {name} already has a meaning here"
                raise LexiconError(cause, definition.file, line)
            bound += (name,)
            check_limit(len(bound), MAX_PARAMETERS, "variables", definition.file, line)
        waiting += [(operand, bound) for operand in reversed(formula.operands)]


def _check_extent(definitions: Mapping[str, Definition]) -> None:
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
        raise LexiconError(cause, definitions[cycle[0]].file, definitions[cycle[0]].line) from None
    depths: dict[str, int] = {}
    sizes: dict[str, int] = {}
    for name in order:
        depth = size = 0
        for part, above in definitions[name].body.walk():
            used = part.name if isinstance(part, Call) else ""
            depth = max(depth, above + depths.get(used, 0))
            size += 1 + sizes.get(used, 0)
        file, line = definitions[name].file, definitions[name].line
        check_limit(depth, MAX_NESTING, f"levels of nesting in {name}", file, line)
        check_limit(size, MAX_VERB_SIZE, f"operators and conditions in {name}", file, line)
        depths[name], sizes[name] = depth + 1, size
