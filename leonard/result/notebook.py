"""A result as a notebook shows it: a row for each event, with its place on a timeline.

It is a plain table with inline styles, since notebooks strip scripts and style sheets.
"""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import islice

from leonard.logic import Lexicon, Nest, nest
from leonard.values.confidence import doubt_mark
from leonard.values.events import Event
from leonard.values.facts import Facts

_MOST_ROWS = 100
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8c6bb1")
_CELL = "padding:2px 8px;text-align:left"
_SMALL = f"{_CELL};white-space:nowrap;opacity:.7"


def result_html(
    source: str, events: Sequence[Event], facts: Facts, lexicon: Lexicon, warnings: Sequence[str]
) -> str:
    count = len(events)
    cores = [frame for event in events for frame in event.core]
    extent = facts.seconds(min([0, *cores])), facts.seconds(max([facts.frames, 1, *cores]))
    shown = list(islice(_flattened(nest(lexicon, events), 0), _MOST_ROWS))
    axis = f'{extent[0]:.3g} s<span style="float:right">{extent[1]:.4g} s</span>'
    rows = [
        f'<tr><th style="{_CELL}">{escape(source)}: {count or "no"} '
        f'event{"s" * (count != 1)}</th><td></td><td style="{_SMALL}">{axis}</td></tr>',
        *(_row(facts, lexicon, event, depth, extent) for depth, event in shown),
    ]
    notes = [f"Warning: {warning}" for warning in warnings]
    if hidden := count - len({id(event) for _, event in shown}):
        notes.insert(0, f"{hidden:,} more are in .events and .to_dataframe()")
    paragraphs = "".join(f"<p>{escape(note)}</p>" for note in notes)
    # The classes keep Jupyter from reading a name between dollar signs as mathematics.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f'<table style="border-collapse:collapse;color:inherit">'
        f"{''.join(rows)}</table>{paragraphs}</div>"
    )


def _flattened(nests: Iterable[Nest], depth: int) -> Iterator[tuple[int, Event]]:
    for one in nests:
        yield depth, one.event
        yield from _flattened(one.parts, depth + 1)


def _row(
    facts: Facts, lexicon: Lexicon, event: Event, depth: int, extent: tuple[float, float]
) -> str:
    first, last = map(facts.seconds, event.core)
    left, right = (100 * (t - extent[0]) / (extent[1] - extent[0] or 1) for t in (first, last))
    colour = _COLOURS[lexicon.verbs.index(event.verb) % len(_COLOURS)]
    when = "–".join(dict.fromkeys((f"{first:.2f}", f"{last:.2f}")))
    mark = f" <i>({doubt})</i>" if (doubt := doubt_mark(event)) else ""
    bar = f"margin-left:{left:.2f}%;width:{right - left:.2f}%;min-width:3px;height:12px"
    return (
        f'<tr title="{escape(str(event))}">'
        f'<td style="{_CELL};padding-left:{8 + 16 * depth}px">{escape(event.sentence)}{mark}</td>'
        f'<td style="{_SMALL}">{when} s</td>'
        f'<td style="{_CELL}"><div style="width:360px;background:rgba(128,128,128,.15)">'
        f'<div style="{bar};background:{colour}"></div></div></td></tr>'
    )
