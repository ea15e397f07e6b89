"""The review page itself."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from leonard.logic import Lexicon
from leonard.logic.compounds import simple_verbs
from leonard.logic.definitions import PLACEHOLDER, Definition
from leonard.logic.formulas import And, Call, Constant
from leonard.logic.nesting import verb_parts
from leonard.report.assembly import assemble, resource
from leonard.review.rows import Row
from leonard.values.confidence import DOUBTFUL_BELOW

# Joined in this order into one script; the last starts the others.
SCRIPTS = ("verbs", "corrections", "labels", "list", "form", "editor", "main")


def index_page(rows: Sequence[Row], lexicon: Lexicon) -> str:
    simple = simple_verbs(lexicon)
    verbs = {name: _verb(name, lexicon) | {"simple": name in simple} for name in lexicon.verbs}
    marked = [row | {"usual": usual} for row, usual in zip(rows, usual_steps(rows), strict=True)]
    return assemble(
        resource("leonard.review", "review.html"),
        [
            resource("leonard.report", "dom.js"),
            *(resource("leonard.review", f"{name}.js") for name in SCRIPTS),
        ],
        {"rows": marked, "verbs": verbs, "doubtfulBelow": DOUBTFUL_BELOW},
        style=resource("leonard.report", "base.css") + resource("leonard.review", "review.css"),
    )


def _verb(name: str, lexicon: Lexicon) -> Row:
    """A part's argument is a place among the verb's own, a name, or None for any object."""
    verb = lexicon.definitions[name]
    conjuncts = verb.body.parts if isinstance(verb.body, And) else (verb.body,)

    def part(call: Call) -> Row:
        places = {parameter: place for place, parameter in enumerate(verb.parameters)}
        args = [t.name if isinstance(t, Constant) else places.get(str(t)) for t in call.terms]
        return {"verb": call.name, "args": args, "implied": call in conjuncts and None not in args}

    return {
        "parameters": verb.parameters,
        "roles": roles(verb),
        "sentence": verb.template,
        "step": verb.step,
        "parts": list(map(part, verb_parts(name, lexicon))),
    }


def roles(verb: Definition) -> list[str]:
    """What the form calls each argument: agent, object, and then the words that lead up to it."""
    pieces = PLACEHOLDER.split(verb.template or "")
    leads = {
        name: before.strip(" ,") for before, name in zip(pieces[::2], pieces[1::2], strict=False)
    }
    first = ["agent", "object"] if len(verb.parameters) > 1 else ["object"]
    later = (
        re.sub(r"^(?:up|down) (?=\w)", "", leads.get(name, "")) for name in verb.parameters[2:]
    )
    named = [{"on": "onto", "": f"object {n}"}.get(lead, lead) for n, lead in enumerate(later, 2)]
    return [*first, *named][: len(verb.parameters)]


def usual_steps(rows: Sequence[Row]) -> list[Sequence[str] | None]:
    """For a row that is unlike the others of its task, the verbs of the steps that those have.

    Only episodes are known to share a task: those with one text, or else of one data set.
    A row is unlike them if another sequence of verbs is at least twice as common as its own. Having
    no events is never the usual thing: it more likely means that vision failed on many.
    """
    counts: dict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)

    def task(row: Row) -> str:
        return str(row["task"] or row["file"]) if "episode" in row else ""

    for row in rows:
        if row.get("steps") and task(row):
            counts[task(row)][tuple(row["steps"])] += 1

    def usual(row: Row) -> Sequence[str] | None:
        if "steps" not in row or not (among := counts[task(row)]):
            return None
        ((commonest, count),) = among.most_common(1)
        return commonest if count >= 2 * max(among[tuple(row["steps"])], 1) else None

    return list(map(usual, rows))
