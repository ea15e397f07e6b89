"""Tiny programs with no model, and the constraints that are blamed."""

import pytest

from leonard.reconstruction.solve.clashes import clashing_constraints
from leonard.reconstruction.solve.theory import read_theory


@pytest.mark.parametrize(
    ("rules", "blamed"),
    [
        ("{a; b}.\n:- a.\n:- b.\n:- not a.", [(2, ":- a."), (4, ":- not a.")]),
        ('n("é"). :- n(_),\n   given. % why\n:- other.', [(1, ":- n(_), given.")]),
        ("1 {a; b} 1.\na.\nb.\n1 {c} 1.", [(1, "1 {a; b} 1.")]),
        (
            "#count {1: a} = 1.\nnot a :- given.",
            [(1, "#count {1: a} = 1."), (2, "not a :- given.")],
        ),
        ("n(1).\nN > 1 :- n(N).", [(2, "N > 1 :- n(N).")]),
        (
            "#edge (a, b).\n#edge (b, a) : given.",
            [(1, "#edge (a, b)."), (2, "#edge (b, a) : given.")],
        ),
        ("{a}.\n:~ a. [1@1]\n:- given.\n:- given, not b.", [(4, ":- given, not b.")]),
        ("p :- not p.\n:- given.", []),
    ],
)
def test_only_those_that_clash_are_named(tmp_path, rules, blamed):
    (tmp_path / "a.lp").write_text("fine.\n:- not fine.\n", "utf-8")
    (tmp_path / "b.lp").write_text(rules, "utf-8")
    found = clashing_constraints(read_theory(tmp_path, []), "given.")
    assert found == [(tmp_path / "b.lp", line, text) for line, text in blamed]
