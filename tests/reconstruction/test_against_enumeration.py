"""The search learns from escapes. These tests try interpretations one by one instead."""

from itertools import combinations, groupby, product

import clingo
import numpy as np
import pytest
from shapely import Polygon

from leonard.physics.bodies import Body
from leonard.physics.stability import DEFAULT_FRICTION, Interpretation, Link, Mechanics
from leonard.reconstruction import reconstruct
from tests.reconstruction.stage import Stage, box, theory_named

TOLERANCE = 0.5


def random_scene(seed, table=False):
    """Each block is on, under, beside or across an earlier one, or in the air."""
    random = np.random.default_rng(seed)
    outlines = [box(0, 0, random.integers(2, 7) / 2)]
    count = random.choice([2, 3, 4, 4]) - table
    while len(outlines) < count:
        other = outlines[random.integers(len(outlines))]
        (left, foot), (right, top) = other.min(axis=0), other.max(axis=0)
        width, height = random.integers(2, 7, 2) / 2
        across = random.uniform(left - width / 2 + 0.3, right + width / 2 - 0.3)
        places = [
            (across, top),
            (across, foot - height),
            (right + width / 2, foot + 0.25),
            (across, foot + 0.25),
            (across, top + 1),
        ]
        x, y = places[random.choice(5, p=[0.5, 0.1, 0.15, 0.2, 0.05])]
        if y >= 0 or not table:
            outlines.append(box(x, y, width, height))
    return Stage(table, **dict(zip("abcd", outlines, strict=False))).tracks(TOLERANCE)


def bodies_of(tracks):
    return {one.name: Body(one.name, one.polygons[0]) for one in tracks.objects}


def is_stable(assertions, bodies, mechanics):
    grounded = frozenset(bodies[names[0]] for kind, *names in assertions if kind == "grounded")
    links = [
        Link(kind, *map(bodies.get, names)) for kind, *names in sorted(assertions) if names[1:]
    ]
    return not mechanics.escapes(Interpretation(tuple(bodies.values()), grounded, tuple(links)))


def meetings(bodies):
    """The pairs that touch, and those that overlap."""
    shapes = {name: Polygon(body.corners) for name, body in bodies.items()}
    touching, overlapping = [], []
    for first, second in combinations(sorted(shapes), 2):
        if shapes[first].buffer(-TOLERANCE).intersects(shapes[second]):
            overlapping.append((first, second))
        elif shapes[first].distance(shapes[second]) <= TOLERANCE:
            touching.append((first, second))
    return touching, overlapping


def assertions_in(atoms, touching):
    """With each symmetric pair once, and layers only where they make a contact."""
    found = set()
    for atom in map(clingo.parse_term, map(str, atoms)):
        names = tuple(str(one) for one in atom.arguments[:-1])
        if atom.name in ("grounded", "rests_on"):
            found.add((atom.name, *names))
        elif atom.name in ("rigid", "revolute") or tuple(sorted(names)) in touching:
            found.add((atom.name, *sorted(names)))
    return frozenset(found)


def admissible_interpretations(names, touching, overlapping):
    def contacts():
        for layers in product(range(len(names)), repeat=len(names)):
            layer = dict(zip(names, layers, strict=True))
            if all(layer[a] != layer[b] for a, b in overlapping):
                yield tuple(("same_layer", a, b) for a, b in touching if layer[a] == layer[b])

    grounds = [[None, ("grounded", name)] for name in names]
    joints = [[None, ("rigid", *pair), ("revolute", *pair)] for pair in touching + overlapping]
    for shared, *chosen in product(set(contacts()), *grounds, *joints):
        yield frozenset([*shared, *filter(None, chosen)])


def papers_cost(assertions):
    count = [kind for kind, *_ in assertions].count
    joints = count("rigid") + count("revolute")
    return count("grounded"), joints, count("rigid"), count("same_layer")


@pytest.mark.parametrize("seed", range(40))
def test_the_papers_theory_finds_all_the_best_stable_interpretations(seed):
    tracks = random_scene(seed)
    bodies, mechanics = bodies_of(tracks), Mechanics(TOLERANCE, DEFAULT_FRICTION)
    touching, overlapping = meetings(bodies)
    every = sorted(admissible_interpretations(list(bodies), touching, overlapping), key=papers_cost)
    stable = (
        {one for one in equals if is_stable(one, bodies, mechanics)}
        for _, equals in groupby(every, papers_cost)
    )
    best = next(filter(None, stable))

    result = reconstruct(tracks, theory_named("paper"))
    assert assertions_in(result.models[0].chosen, touching) in best
    assert {assertions_in(model, touching) for model in result.equally_preferred(0)} == best


@pytest.mark.parametrize("seed", range(25))
def test_the_default_theory_finds_the_cheapest_of_its_stable_answer_sets(seed):
    tracks = random_scene(seed, table=True)
    bodies, mechanics = bodies_of(tracks), Mechanics(TOLERANCE, DEFAULT_FRICTION, side_on=True)
    touching, _ = meetings(bodies)
    result = reconstruct(tracks, theory_named())
    files = result.asp_files()
    measured = [f for f in files["facts.lp"].split() if not f.startswith(("escape", "blocks"))]

    control = clingo.Control(["--models=0", "--opt-mode=enum", "--warn=none"])
    control.add(files["theory.lp"] + " ".join(measured))
    control.ground()
    with control.solve(yield_=True) as search:
        every = sorted((model.cost, sorted(model.symbols(shown=True))) for model in search)
    stable = (
        {
            frozenset(map(str, atoms))
            for _, atoms in equals
            if is_stable(assertions_in(atoms, touching), bodies, mechanics)
        }
        for _, equals in groupby(every, lambda answer: answer[0])
    )
    assert frozenset(result.models[0].chosen) in next(filter(None, stable))
