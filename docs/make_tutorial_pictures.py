"""Remake the tutorial's pictures from its example: python docs/make_tutorial_pictures.py."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

import leonard
from leonard.physics.bodies import Body
from leonard.physics.stability import DEFAULT_FRICTION, Interpretation, Link, Mechanics

DOCS = Path(__file__).parent
SCALE = 2  # drawn large, so that the pictures are sharp
COLOURS = {"post": "#7fa8d1", "plank": "#e2b36b", "hand": "#c9c9c9"}
INK, RED, GREEN = "#222222", "#c62828", "#2e7d32"


class Canvas:
    def __init__(self, width, height):
        self.image = Image.new("RGB", (SCALE * width, SCALE * height), "white")
        self.draw = ImageDraw.Draw(self.image)

    def text(self, x, y, words, colour=INK, anchor="ma", size=14):
        font = ImageFont.load_default(SCALE * size)
        self.draw.text((SCALE * x, SCALE * y), words, colour, font, anchor, align="center")

    def shape(self, corners, fill=None, outline=INK):
        self.draw.polygon((SCALE * np.asarray(corners)).ravel().tolist(), fill, outline, SCALE)

    def box(self, left, top, right, foot, fill, origin=(0, 0)):
        corners = np.array([(left, top), (right, top), (right, foot), (left, foot)])
        self.shape(corners + origin, fill, fill)

    def save(self, name):
        self.image.quantize(64).save(DOCS / name, optimize=True)


def story(tracks, frames=(8, 18, 28, 41)):
    canvas = Canvas(250 * len(frames), 185)
    for place, frame in enumerate(frames):
        canvas.box(250 * place + 4, 4, 250 * place + 246, 160, "#f3f3f3")
        for track in tracks.objects:
            corners = track.polygons[frame] * 0.55 + (250 * place, 10)
            canvas.shape(corners, COLOURS[track.name])
            if frame == frames[1]:  # where they are furthest apart
                right, middle = corners[:, 0].max(), corners[:, 1].mean()
                canvas.text(right + 5, middle, track.name, anchor="lm", size=12)
        canvas.text(250 * place + 125, 165, f"frame {frame}")
    canvas.save("tutorial_story.png")


def models(tracks):
    """Four models of the last frame. The linear program is asked what falls in each."""
    outlines = {track.name: track.polygons[-1] for track in tracks.objects}
    plank, post = (Body(name, outlines[name]) for name in ("plank", "post"))
    table = Body("table")
    on_post = Link("rests_on", plank, post)
    candidates = {
        "A: on the post": ([on_post], []),
        "B: on the table, behind it": ([Link("rests_on", plank, table)], []),
        "C: glued to the post": ([on_post, Link("rigid", plank, post)], []),
        "D: held by something unseen": ([on_post], [plank]),
    }
    canvas = Canvas(250 * len(candidates), 195)
    for place, (title, (links, grounded)) in enumerate(candidates.items()):
        links = (*links, Link("rests_on", post, table))
        model = Interpretation((plank, post), frozenset([table, *grounded]), links)
        escapes = Mechanics(1.5, DEFAULT_FRICTION).escapes(model)
        origin = np.array([250 * place - 237, -105])
        canvas.box(250 * place + 4, 28, 250 * place + 246, 165, "#f3f3f3")
        behind = Link("rests_on", plank, table) in links
        if behind:  # its shadow on the table
            canvas.box(305, 196, 430, 201, "#b5b5b5", origin)
        canvas.box(300, 250, 335, 255, "#b5b5b5", origin)
        for body in (plank, post) if behind else (post, plank):
            canvas.shape(body.corners + origin, COLOURS[body.name])
        if grounded:
            canvas.box(364, 140, 366, 176, INK, origin)
            canvas.box(350, 140, 380, 143, INK, origin)
        for body, (right, down, spin) in (pair for one in escapes for pair in one.items()):
            arms = (body.corners - body.centre)[:, ::-1] * (-1, 1) / body.radius
            canvas.shape(body.corners + 16 * ((right, down) + spin * arms) + origin, None, RED)
        canvas.text(250 * place + 125, 6, title)
        verdict = ("falls", RED) if escapes else ("stable", GREEN)
        canvas.text(250 * place + 125, 172, *verdict)
    canvas.save("tutorial_models.png")


def timeline(result):
    rows = [
        ("supports", ("table", "plank")),
        ("attached", ("hand", "plank")),
        ("supports", ("hand", "plank")),
    ]
    bars = [(f"{p}({', '.join(a)})", result.facts.occurrences[p, a], "#7fa8d1") for p, a in rows]
    bars += [(str(event), [event.core], GREEN) for event in result.events]
    canvas, left, step = Canvas(1000, 28 * len(bars) + 34), 230, 18
    for row, (name, stretches, colour) in enumerate(bars):
        canvas.text(left - 12, 28 * row + 18, name, anchor="rm")
        canvas.box(left, 28 * row + 9, left + step * result.facts.frames, 28 * row + 27, "#f3f3f3")
        for start, stop in stretches:
            canvas.box(left + step * start, 28 * row + 9, left + step * stop, 28 * row + 27, colour)
    for frame in range(0, result.facts.frames, 10):
        canvas.text(left + step * frame, 28 * len(bars) + 8, f"frame {frame}", size=12)
    canvas.save("tutorial_timeline.png")


def main() -> None:
    result = leonard.recognize(DOCS.parent / "examples" / "tutorial" / "boxes.csv", fps=10)
    story(result.tracks)
    models(result.tracks)
    timeline(result)


if __name__ == "__main__":
    main()
