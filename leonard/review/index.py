"""The review page itself."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from leonard.logic import Lexicon
from leonard.report.assembly import assemble, resource
from leonard.review.rows import Row
from leonard.values.confidence import DOUBTFUL_BELOW

# Joined in this order into one script; the last starts the others.
SCRIPTS = ("corrections", "list", "editor", "main")


def index_page(rows: Sequence[Row], lexicon: Lexicon) -> str:
    verbs = {
        name: {"parameters": verb.parameters, "sentence": verb.template, "step": verb.step}
        for name, verb in lexicon.definitions.items()
        if verb.is_verb
    }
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


def usual_steps(rows: Sequence[Row]) -> list[Sequence[str] | None]:
    """For a row that is unlike the others of its task, the verbs of the steps that those have.

    A row is unlike them if another sequence of verbs is at least twice as common as its own. Having
    no events is never the usual thing: it more likely means that vision failed on many.
    """
    counts: dict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
    for row in rows:
        if row.get("steps"):
            counts[row["task"]][tuple(row["steps"])] += 1

    def usual(row: Row) -> Sequence[str] | None:
        if "steps" not in row or not (among := counts[row["task"]]):
            return None
        ((commonest, count),) = among.most_common(1)
        return commonest if count >= 2 * max(among[tuple(row["steps"])], 1) else None

    return list(map(usual, rows))
