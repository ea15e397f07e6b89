"""Act out tracks in a few lines. Lengths are in block sizes, and y goes up from the table."""

from dataclasses import replace
from functools import cache

import numpy as np

from leonard.logic import infer, load_lexicon
from leonard.reconstruction import load_theory, reconstruct
from leonard_vision.tracks import Track, Tracks

PIXELS = 40
FPS = 30

theory_named = cache(load_theory)
lexicon_named = cache(load_lexicon)


def box(x, y, width=1.0, height=1.0):
    """The middle of its foot is at x and y."""
    left, right, top = x - width / 2, x + width / 2, y + height
    return np.array([[left, y], [right, y], [right, top], [left, top]], dtype=float)


def turned(outline, degrees):
    """About the origin, anticlockwise."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return outline @ np.array([[cos, sin], [-sin, cos]])


class Stage:
    def __init__(self, table=False, **outlines):
        self.now = dict(outlines)
        if table:
            self.now["table"] = box(0, -0.5, 30, 0.5)
        self.frames = []
        self.cuts = []

    def wait(self, frames=12):
        self.frames += [dict(self.now)] * frames
        return self

    def move(self, names, right, up, frames=10):
        start = dict(self.now)
        for share in np.linspace(0, 1, frames + 1)[1:]:
            for name in names.split():
                self.now[name] = start[name] + share * np.array([right, up])
            self.wait(1)
        return self

    def reach(self, name, hand="hand"):
        """Bring a hand, from well above, until it overlaps the top of a thing."""
        outline = self.now[name]
        goal = box(outline[:, 0].mean(), outline[:, 1].max() - 0.2, 0.6, 1.5)
        self.now.setdefault(hand, goal + np.array([0, 3]))
        right, up = (goal - self.now[hand])[0]
        return self.wait(6).move(hand, right, 0, 6).move(hand, 0, up).wait(8)

    def lift(self, names, hand="hand", height=2.0):
        return self.reach(names.split()[0], hand).move(f"{hand} {names}", 0, height).wait()

    def lower(self, names, right, down, hand="hand"):
        held = f"{hand} {names}"
        return self.move(held, right, 0).move(held, 0, -down).wait(8).move(hand, 0, 3).wait()

    def fall(self, name, height):
        for share in np.diff(np.linspace(0, 1, 6) ** 2):
            self.move(name, 0, -height * share, 1)
        return self.wait()

    def cut(self, **outlines):
        self.cuts.append(len(self.frames))
        self.now |= outlines
        return self

    def tracks(self, tolerance=None):
        def in_pixels(outline):
            return None if outline is None else outline * (PIXELS, -PIXELS) + (640, 640)

        frames = self.frames or [self.now]
        objects = tuple(
            Track(name, name.startswith("hand"), [in_pixels(frame.get(name)) for frame in frames])
            for name in dict.fromkeys(name for frame in frames for name in frame)
        )
        return Tracks(FPS, 1280, 720, len(frames), objects, tolerance, cuts=tuple(self.cuts))


def resampled(tracks, step):
    """Every so many frames; backwards if the step is negative."""
    objects = tuple(replace(one, polygons=one.polygons[::step]) for one in tracks.objects)
    frames = len(objects[0].polygons)
    return replace(tracks, fps=tracks.fps / abs(step), frames=frames, objects=objects)


def redrawn(tracks, change):
    """With each outline passed through a function."""
    objects = tuple(
        replace(one, polygons=[None if p is None else change(p) for p in one.polygons])
        for one in tracks.objects
    )
    return replace(tracks, objects=objects)


def events_in(tracks, theory="default", lexicon="default"):
    theory = theory_named(theory) if isinstance(theory, str) else theory
    return infer(lexicon_named(lexicon), reconstruct(tracks, theory).facts)


def said(tracks, theory="default", lexicon="default"):
    """The events as `verb arg arg`, sorted."""
    return sorted(" ".join((e.verb, *e.args)) for e in events_in(tracks, theory, lexicon))


def holding(facts, predicate):
    """The stretches in which a primitive holds, by its arguments as `arg arg`."""
    return {
        " ".join(args): stretches.astype(int).tolist()
        for (name, args), stretches in facts.occurrences.items()
        if name == predicate
    }
