"""Many things that touch."""

from itertools import permutations

import clingo

from leonard.reconstruction import reconstruct
from tests.reconstruction.stage import Stage, box, theory_named


def wall(columns, rows):
    boxes = {f"box_{x}_{y}": box(x, y) for x in range(columns) for y in range(rows)}
    return reconstruct(Stage(**boxes).tracks(), theory_named())


def ground_rules(reconstruction):
    files = reconstruction.asp_files()
    control = clingo.Control(["--solve-limit=0"])
    control.add(files["theory.lp"] + files["facts.lp"])
    control.ground()
    control.solve()
    return control.statistics["problem"]["lp"]["rules"]


def test_grounding_grows_no_faster_than_the_pairs_of_things():
    assert ground_rules(wall(8, 4)) < 4.5 * ground_rules(wall(4, 4))


def test_a_layer_reaches_from_one_end_of_a_tower_to_the_other():
    names = [f"box_0_{y}" for y in range(5)]
    pairs = {f"same_layer({a},{b},0)" for a, b in permutations(names, 2)}
    assert pairs <= set(wall(1, 5).models[0].chosen)
