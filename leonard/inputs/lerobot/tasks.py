"""What an English task says is to be moved, and where to."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from leonard.values.wording import COLOUR

_TAKING = "pick|pickup|grab|grasp|grip|take|lift|raise|get|fetch|collect|remove|retrieve|hold"
_PUTTING = (
    "put|place|move|transfer|drop|set|stack|insert|throw|toss|bring|carry|hang|deposit|store|"
    "load|return|release|lay|sort|hand|give|pass"
)
_SLIDING = "push|press|open|close|shut|turn|pull|slide|rotate|knock|tap|touch|switch|toggle"
_VERB = re.compile(rf"\b(?:(?P<taking>{_TAKING})|(?P<putting>{_PUTTING})|{_SLIDING})\b")
_PREAMBLE = re.compile(r"^(?:(?:please|first|next|finally|\w+ly|robot|us(?:e|ing) .*? to) )*")
_PREPOSITION = re.compile(
    r"\b((?:on|onto|to|at) (?:the )?top of|(?:next|close) to|in front of|out of|inside of|off of|"
    r"into|onto|inside|in|on|upon|to|towards?|from|off|near|beside|behind|between|under|over|"
    r"above|at|by|with|using|for|that|which|until|so|without|while)\b"
)
_FILLER = re.compile(r"^(?:(?:the|an?|this|that|your|its|one|both|all|of|each|every|some) )+")
_PARTICLE = re.compile(
    r"^(?:(?:up|down|out|away|back)\b ?)+|(?: (?:up|down|out|away|back|\w+ly))+$"
)
_SEVERAL = re.compile(r"\b(?:all|each|every|both|two|three|four|five|[2-9])\b")
_A_PLACE = re.compile(
    r"\b(?:left|right|side|front|back|middle|cent(?:er|re)|edge|corner|position|location|place|"
    r"spot|area|air|order|me|you|human|person|user|hand|arm|gripper)s?(?: of\b.*)?$"
)
_THE_ROBOT = re.compile(r"\b(?:arm|gripper|effector)s?\b|\b(?:hand|robot|home)s?\s*$")
_TABLE = re.compile(r"\b(?:table|tabletop|desk|counter|countertop|floor|ground|surface)$")
_HOLLOW = re.compile(r"\b(?:box|bin|basket|bowl|cup|mug|drawer|pot|bag|bucket|container|sink|jar)$")
_FLAT = re.compile(r"\b(?:plate|tray|shelf|mat|board|rack|dish|pan|stove|towel|cloth|coaster)$")
_MOST_WORDS = 5  # in a noun; a longer phrase was probably not understood


@dataclass(frozen=True)
class Move:
    thing: str
    source: str | None = None
    target: str | None = None
    """None too if it is the table, or only a position."""
    into: bool = False
    puts_down: bool = False
    several: bool = False
    """Whether the noun stands for more than one thing."""

    @property
    def nouns(self) -> list[str]:
        return [noun for noun in (self.thing, self.source, self.target) if noun]


@dataclass(frozen=True)
class Plan:
    moves: tuple[Move, ...] = ()
    only_slides: bool = False
    """Whether all its verbs are such as `push` and `open`, which lift nothing."""

    @property
    def nouns(self) -> list[str]:
        return list(dict.fromkeys(noun for move in self.moves for noun in move.nouns))

    @property
    def delivery(self) -> Move | None:
        """A move to the one target that all of them have."""
        targets = {move.target for move in self.moves}
        return self.moves[-1] if len(targets) == 1 and None not in targets else None


def plans_of(tasks: Iterable[str]) -> dict[str, Plan]:
    """A colour stays in a noun only where the set's tasks need it to tell two things apart."""
    plans = {task: read_task(task) for task in set(tasks)}
    variants = defaultdict(set)
    for noun in {noun for plan in plans.values() for noun in plan.nouns}:
        if _plain(noun) != noun:
            variants[_plain(noun)].add(noun)

    def shortened(move: Move, plan: Plan) -> Move:
        def short(noun: str) -> str:
            rivals = variants[_plain(noun)] | {n for n in plan.nouns if n == _plain(noun)}
            return noun if len(rivals) > 1 else _plain(noun)

        source, target = (noun and short(noun) for noun in (move.source, move.target))
        return replace(move, thing=short(move.thing), source=source, target=target)

    return {
        task: replace(plan, moves=tuple(shortened(move, plan) for move in plan.moves))
        for task, plan in plans.items()
    }


def _plain(noun: str) -> str:
    return re.sub(rf"^(?:(?:light|dark) )?(?:{COLOUR.pattern}) ", "", noun)


def read_task(task: str) -> Plan:
    """Some data sets give several wordings, with bars between them."""
    plans = [_read_wording(wording) for wording in task.lower().split("|")]
    return next((plan for plan in plans if plan != Plan()), Plan())


def _read_wording(text: str) -> Plan:
    moves: list[Move] = []
    slid: list[Move] = []
    lifts = False
    for verb, rest in _clauses(text):
        phrase, *pieces = _PREPOSITION.split(rest)
        places = list(zip(pieces[::2], map(_noun, pieces[1::2]), strict=True))
        thing = None if _THE_ROBOT.search(phrase) else _noun(phrase)
        lifts |= verb is not None and verb.lastgroup is not None
        if verb is None or verb.lastgroup is None:
            slid += [Move(thing)] if verb and thing else []
            continue
        if phrase.split()[:1] in (["it"], ["them"]) or not _PARTICLE.sub("", phrase.strip()):
            meant = [n for n, move in enumerate(moves) if not move.puts_down]
        elif thing:
            meant = [n for n, move in enumerate(moves) if f" {move.thing}".endswith(f" {thing}")]
            # "Pick up the cube and put the block in the box" has two words for one thing.
            if not meant and verb.lastgroup == "putting" and moves and "hold" not in text:
                meant = [len(moves) - 1] * (not moves[-1].puts_down)
            if not meant:
                meant = [len(moves)]
                plural = bool(_SEVERAL.search(phrase) or re.search("[^su]s$", thing))
                moves.append(Move(thing, several=plural))
            # "Put the cup and the fork in the sink" says where both go only at its end.
            meant += [n for n, move in enumerate(moves) if move.puts_down and not move.target]
        else:
            continue
        for number in meant:
            moves[number] = _placed(moves[number], verb.lastgroup == "putting", places)
    return Plan(tuple(moves)) if lifts else Plan(tuple(slid), bool(slid))


def _clauses(text: str) -> Iterator[tuple[re.Match[str] | None, str]]:
    """Each one's verb, and its other words. A list of things shares the verb before it."""
    verb, listing = None, False
    for part in re.split(r"[,;.:!&]|\b(?:and|then)\b", text.replace("_", " ")):
        clause = _PREAMBLE.sub("", " ".join(re.findall(r"[^\W_][\w'-]*", part)))
        if not clause:
            continue
        placed = verb and verb.lastgroup == "putting" and _PREPOSITION.search(clause)
        if not _VERB.match(clause) and not ((listing or placed) and _FILLER.match(clause)):
            verb = None
        while found := _VERB.match(clause):  # as in "pick place cube"
            verb, clause = found, clause[found.end() :].strip()
        listing = not _PREPOSITION.search(clause)
        yield verb, clause


def _noun(phrase: str) -> str | None:
    noun = _FILLER.sub("", _PARTICLE.sub("", phrase.strip()).strip() + " ")
    noun = re.sub(r"^(?:two|three|four|five|\d+) ", "", noun).strip()
    return noun if 0 < len(noun.split()) <= _MOST_WORDS and noun not in ("it", "them") else None


def _placed(move: Move, putting: bool, places: list[tuple[str, str | None]]) -> Move:
    """Of "in the box on the shelf" the first place counts, but "into" and "onto" outrank it."""
    move = replace(move, puts_down=move.puts_down or putting)
    for word, noun in sorted(places, key=lambda place: "to" not in place[0]):
        if noun is None or _A_PLACE.search(noun) or _TABLE.search(noun):
            continue
        if word.startswith(("from", "off", "out")) or (not putting and word in ("in", "on")):
            move = replace(move, source=move.source or noun)
            continue
        into = word in ("into", "in", "inside", "inside of") or (
            word == "to" and bool(_HOLLOW.search(noun))
        )
        onto = word in ("on", "onto", "upon") or "top of" in word
        if (into or onto or (word == "to" and _FLAT.search(noun))) and not move.target:
            move = replace(move, target=noun, into=into, puts_down=True)
    return move
