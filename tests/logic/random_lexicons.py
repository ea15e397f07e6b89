"""Random lexicons and facts, and their meaning by brute force."""

from dataclasses import dataclass, field
from itertools import product
from operator import eq, lt, ne

import numpy as np
from hypothesis import strategies as st

from tests.logic import dense_time
from tests.logic.dense_time import MOMENTS, OVERLAP, RELATIONS

OBJECTS = ("a", "b")
AGENTS = ("b",)
DECLARATIONS = """
    primitive s. primitive t(). primitive p(x). primitive q(x, y). primitive r(x, y) symmetric.
    primitive absent(x).
"""
ARITIES = {"s": 0, "t": 0, "p": 1, "q": 2, "r": 2}
OPERATORS = ("not", "never", "sometime", "sometime{", "and", "and{", "or", ";")
TIMED = ("lasting{", "repeated{", ";{")
FRAMES = {"0f": 0, "1f": 1, "0.05s": 1.5, "2f": 2, "2.5f": 2.5, "0.1s": 3, "4f": 4, "0.2s": 6}
"""Bounds, most of which are just the distance between two of the MOMENTS."""
SIGNS = {"=": eq, "!=": ne, "<": lt}
PREFIXES = (*OPERATORS[:4], *TIMED[:2])


@dataclass
class Case:
    definitions: dict
    """name: (word, parameters, formula), a formula being (operator, relations, *operands)."""
    listing: dict
    _known: dict = field(default_factory=dict, repr=False)

    @property
    def text(self):
        return DECLARATIONS + "\n".join(
            f"{word} {name}({', '.join(parameters)}) := {written(formula)}."
            for name, (word, parameters, formula) in self.definitions.items()
        )

    def verbs(self):
        for name, (word, parameters, _) in self.definitions.items():
            if word == "verb":
                yield from ((name, args) for args in product(OBJECTS, repeat=len(parameters)))

    def truth(self, name, args):
        """For each type of interval, whether a primitive or definition holds."""
        if (name, args) not in self._known:
            if name in self.definitions:
                _, parameters, formula = self.definitions[name]
                truth = self._holds(formula, dict(zip(parameters, args, strict=True)))
            elif name == "agent":
                truth = np.full(dense_time.TYPES, args[0] in AGENTS)
            else:
                orders = (args, args[::-1]) if name == "r" else (args,)
                listed = (self.listing.get(" ".join([name, *order]), []) for order in orders)
                truth = dense_time.primitive([one for many in listed for one in many])
            self._known[name, args] = truth
        return self._known[name, args]

    def _holds(self, formula, values):
        operator, detail, *operands = formula
        if operator in ("call", "core", *SIGNS):
            args = tuple(values.get(term, term.strip('"')) for term in operands)
            if operator in SIGNS:
                return np.full(dense_time.TYPES, SIGNS[operator](*args))
            choices = product(*(OBJECTS if arg == "_" else [arg] for arg in args))
            truths = [self.truth(detail, choice) for choice in choices]
            return np.any([*map(dense_time.core, truths)] if operator == "core" else truths, axis=0)
        if operator == "some":
            choices = product(OBJECTS, repeat=len(detail))
            scopes = (values | dict(zip(detail, choice, strict=True)) for choice in choices)
            return np.any([self._holds(operands[0], scope) for scope in scopes], axis=0)
        first, *rest = (self._holds(operand, values) for operand in operands)
        match operator:
            case "not":
                return ~first
            case "never":
                return ~dense_time.sometime(OVERLAP, first)
            case "sometime" | "sometime{":
                return dense_time.sometime(detail, first)
            case "or":
                return first | rest[0]
            case "lasting{":
                least, most = FRAMES.get(detail[0], 0), FRAMES.get(detail[1], np.inf)
                return dense_time.lasting(least, most, first)
            case "repeated{":
                return dense_time.repeated(int(detail[0] or 1), int(detail[1] or 0), first)
            case ";{":
                return dense_time.across_gap(first, FRAMES[detail[0]], rest[0])
        return dense_time.joined(first, detail, rest[0])


def written(formula):
    operator, detail, *operands = formula
    if operator in ("call", "core"):
        return "core " * (operator == "core") + f"{detail}({', '.join(operands)})"
    if operator == "some":
        return f"some {', '.join(detail)}: ({written(operands[0])})"
    if operator in SIGNS:
        return f" {operator} ".join(operands)
    word = operator + ",".join(detail) + "}" if operator.endswith("{") else operator
    texts = [f"({written(operand)})" for operand in operands]
    return f"{word} {texts[0]}" if len(texts) == 1 else f" {word} ".join(texts)


def _bounds(random, operator):
    if operator == ";{":
        return (random.choice([*FRAMES]),)
    choices = [*FRAMES] if operator == "lasting{" else ["1", "2", "2", "3", "4"]
    least, most = sorted(random.choices(choices, k=2), key=choices.index)
    return random.choice(((least, most), (least, ""), (least, ""), ("", most)))


def _formula(random, depth, parameters, arities, timed):
    if depth == 0 or random.random() < 0.1:
        absent = random.choice(('"0"', '"ab"', '"missing"'))  # before, between and after OBJECTS
        terms = [*parameters * 4, '"a"', '"b"'] + [absent] * 2 * (random.random() < 0.15)
        if parameters and random.random() < 0.15:
            return (random.choice([*SIGNS]), None, *random.choices(terms, k=2))
        name = random.choice([*arities] * 5 + ["absent"] + ["agent"] * 3)
        terms += ["_"] * 2 * timed
        word = "core" if timed and random.random() < 0.15 else "call"
        return (word, name, *random.choices(terms, k=arities.get(name, 1)))
    # These are the parameters of other definitions too, which must not be mistaken for them.
    unused = [name for name in "xyz" if name not in parameters]
    if unused and random.random() < 0.2:
        names = tuple(random.sample(unused, min(len(unused), random.choice((1, 1, 2)))))
        return ("some", names, _formula(random, depth, parameters + names, arities, timed))
    operator = random.choice(OPERATORS + TIMED * 2 * timed)
    relations = {"and": ("=",), ";": ("m",), "sometime": OVERLAP}.get(operator)
    if operator in TIMED:
        relations = _bounds(random, operator)
    elif operator.endswith("{"):
        relations = tuple(random.sample(RELATIONS, random.choice((1, 1, 1, 2, 3, 6))))
    count = 1 if operator in PREFIXES else 2
    operands = (_formula(random, depth - 1, parameters, arities, timed) for _ in range(count))
    return (operator, relations, *operands)


def random_case(random, parameters, timed=False):
    """A verb four operators deep, which may use a helper and another verb."""
    listing = {}
    for name, arity in ARITIES.items():
        for args in product(OBJECTS, repeat=arity):
            changes = sorted(random.sample(MOMENTS, random.choice((0, 2, 2, 2, 4, 4, 6))))
            if changes:
                listing[" ".join([name, *args])] = list(zip(*[iter(changes)] * 2, strict=True))
    arities, definitions = dict(ARITIES), {}
    for word, name, own, depth in (
        ("let", "helper", parameters[:2], 2),
        ("verb", "inner", parameters[1:], 2),
        ("verb", "outer", parameters, 4),
    ):
        definitions[name] = word, own, _formula(random, depth, own, arities, timed)
        arities[name] = len(own)
    return Case(definitions, listing)


def cases(parameters, timed=False):
    # Hypothesis's own choices favour small formulas, which say little here.
    return st.randoms(use_true_random=True).map(
        lambda random: random_case(random, parameters, timed)
    )
