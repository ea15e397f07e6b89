"""A reason, as a plain tree."""

from dataclasses import dataclass, replace

_RUN_ON_WIDTH = 80
"""Characters up to which conditions that simply held share a line."""


@dataclass(frozen=True)
class Explanation:
    """One condition, whether it held, and the conditions that it is made of."""

    text: str
    """The condition in the lexicon's names, with objects for its parameters."""
    holds: bool
    frames: tuple[float, float] | None = None
    """Where it held or, if it failed, where it was needed. None if no frames are singled out."""
    note: str = ""
    would_fall: tuple[str, ...] = ()
    """For a support: what falls when the supporter is taken away."""
    children: tuple["Explanation", ...] = ()
    verb: bool = False
    """Whether the condition is a verb, and so an event in its own right where it holds."""

    def to_json(self) -> dict[str, object]:
        return {
            "text": self.text,
            "holds": self.holds,
            "frames": self.frames and list(self.frames),
            "note": self.note,
            "would_fall": list(self.would_fall),
            "verb": self.verb,
            "children": [child.to_json() for child in self.children],
        }

    def lines(self) -> list[str]:
        """For people: an indented tree, in which frames are given where they change.

        An event inside this one takes a single line, since it has an explanation of its own.
        """
        return self._lines(None)

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def _lines(self, outer_frames: tuple[float, float] | None) -> list[str]:
        line = self.text if self.holds else f"FAILS {self.text}"
        if self.frames and self.frames != outer_frames:
            line += f", {frames_text(*self.frames)}"
        if self.note:
            line += f": {self.note}"
        frames = self.frames or outer_frames
        inner: list[str] = []
        run_on = False
        for child in self.children:
            shown = replace(child, children=()) if child.verb and child.holds else child
            lines = shown._lines(frames)
            bare = lines == [child.text]
            if run_on and bare and len(inner[-1]) + len(child.text) < _RUN_ON_WIDTH:
                inner[-1] += f", {child.text}"
            else:
                inner += lines
            run_on = bare
        return [line, *(f"  {text}" for text in inner)]


def frames_text(first: float, last: float) -> str:
    if first == last:
        return f"frame {_number(first)}"
    return f"frames {_number(first)}{'-' if first >= 0 else ' to '}{_number(last)}"


def _number(frame: float) -> str:
    return f"{frame:.15g}"
