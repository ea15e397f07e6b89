"""Find a data set's grippers, from the names of its channels and what they do in all episodes."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from leonard.common.errors import InputError
from leonard.inputs.lerobot.signals.channels import Channel, asked_channels
from leonard.inputs.lerobot.signals.closures import STEADY, Recording, turning_points
from leonard.inputs.lerobot.signals.direction import opens_upwards
from leonard.inputs.lerobot.signals.robot import Columns, Gripper, Routine, Series, Signal

OUTLIERS = 0.5  # percent of readings at each end that may be glitches
LEAST_RANGE = 0.1  # of the largest reading; a gripper that moves less never opens, or is dead
IDLE_RANGE = 0.2  # of the range of the other arm's gripper
RELATED = 0.6  # the correlation of a gripper's state with its command is at least this
OBEYED = 0.08  # of the range: how near to its command a gripper comes if nothing is in the way
LEAST_SQUEEZE = 0.06  # of the range; a smaller one may be slack in the gears
MOST_SLACK = 0.2  # of the range
LEAST_TRAVEL = 0.05  # of the arm's range
SMALL_JOINT = 0.25  # of the widest joint's range: none is scaled up further, or its noise would be
QUORUM = 3  # episodes, for a routine to be the usual one
AGREEMENT = 0.6  # the share of them that must have it
# An unnamed channel is a gripper if it is flat, and then changes briskly, a few times an episode.
LEAST_FLAT = 0.65  # of the frames
MOST_BETWEEN = 0.2  # of the frames, in the middle of a swing and on the move
SECONDS_A_SWING = 0.7


class Sample:
    """The signals of many episodes, one at a time and all together."""

    def __init__(self, episodes: Sequence[Columns], fps: float) -> None:
        self.episodes, self.fps = episodes, fps
        self.whole = {name: np.concatenate([one[name] for one in episodes]) for name in episodes[0]}

    def recordings(self, gripper: Gripper) -> list[Recording]:
        return [Recording(gripper, columns, self.fps) for columns in self.episodes]

    def ends(self, values: Series) -> Series:
        return np.asarray(np.percentile(values, (OUTLIERS, 100 - OUTLIERS), axis=0))

    def correlation(self, one: Signal, other: Signal) -> float:
        return float(np.corrcoef(one(self.whole), other(self.whole))[0, 1])


def find_grippers(
    channels: Sequence[Channel], sample: Sample, asked: Sequence[str], dataset: str
) -> list[Gripper]:
    if asked:
        chosen = [one for text in asked for one in asked_channels(text, channels, dataset)]
        chosen = list(dict.fromkeys(chosen))
    else:
        chosen = [channel for channel in channels if channel.is_gripper]
    signals = list(_openings(chosen, sample))
    if asked and not signals:
        raise InputError(f"--gripper: {', '.join(asked)} never moves, so it says nothing", dataset)
    if not asked:
        signals += _unnamed(channels, chosen, signals, sample)
    hands = _hands(signals, sample)
    used = {channel for hand in hands for own, _ in hand for channel in own}
    rest = [channel for channel in channels if channel not in used]
    grippers = []
    for number, hand in enumerate(hands):
        side = next(filter(None, (own[0].side for own, _ in hand)), "")
        name = "gripper" + f"_{number + 1}" * bool(number)
        gripper = _paired(f"{side}_gripper" if side else name, hand, sample)
        share = (number, len(hands)) if not side else (0, 1)
        gripper = _with_arm(gripper, [one for one in rest if one.side in (side, "")], share, sample)
        grippers.append(_calibrated(_upright(gripper, hand, sample), sample))
    names = Counter(gripper.name for gripper in grippers)
    return [
        replace(one, name=f"{one.name}_{number}") if names[one.name] > 1 else one
        for number, one in enumerate(grippers, 1)
    ]


def usual_routines(
    gripper: Gripper, sample: Sample, tasks: Sequence[str]
) -> Mapping[str | None, Routine | None]:
    """By task, for those with enough episodes; and under None, that of the whole set."""
    routines: dict[str | None, list[Routine]] = defaultdict(list)
    for task, recording in zip(tasks, sample.recordings(gripper), strict=True):
        routines[task].append(recording.routine)
        routines[None].append(recording.routine)

    def usual(among: list[Routine]) -> Routine | None:
        ((grasps, count),) = Counter(one.grasps for one in among).most_common(1)
        ends_closed = 2 * sum(one.ends_closed for one in among) > len(among)
        return Routine(grasps, ends_closed) if count >= AGREEMENT * len(among) else None

    return {task: usual(among) for task, among in routines.items() if len(among) >= QUORUM}


_Opening = tuple[list[Channel], Signal]
"""Some channels, and the one number from 0 to 1 that sums them up."""


def _openings(channels: Sequence[Channel], sample: Sample) -> Iterator[_Opening]:
    """One for each side of each column, if it moves."""

    def part(channel: Channel) -> tuple[str, str]:
        return channel.column, channel.side if channel.is_gripper else str(channel.place)

    for _, group in groupby(sorted(channels, key=part), part):
        own = list(group)
        if signal := _opening(own, sample):
            yield own, signal


def _opening(own: Sequence[Channel], sample: Sample) -> Signal | None:
    """Fingers and the links of a jaw move together, some the other way: their first principal
    component."""
    column, places = own[0].column, tuple(channel.place for channel in own)
    values = sample.whole[column][:, places]
    low, high = ends = sample.ends(values)
    if not (high - low).max() > LEAST_RANGE * np.abs(ends).max():
        return None
    weights = np.linalg.eigh(np.atleast_2d(np.cov(values.T)))[1][:, -1]
    weights *= np.sign(weights[np.abs(weights) >= np.abs(weights).max() / 2][0])
    low, high = sample.ends(values @ weights)
    label = str(own[0]) + f" to {own[-1].name or own[-1].place}" * (len(own) > 1)
    if sample.whole[column].shape[1] == len(own):
        label = column
    signal = Signal(column, places, tuple(weights), 0, label)
    return signal.mapped(1 / (high - low), -low / (high - low)) if high > low else None


def _unnamed(
    channels: Sequence[Channel], named: Sequence[Channel], found: Sequence[_Opening], sample: Sample
) -> list[_Opening]:
    """By custom a gripper is the last channel of its arm. A state may go with another gripper's
    command, and otherwise the channel must behave as a gripper does."""
    more: list[_Opening] = []
    columns = {channel.column: channel for channel in channels if channel.is_position}
    for last in sorted(columns.values(), key=lambda channel: not channel.is_command):
        width = last.place + 1
        known = [(own[0].is_command, signal) for own, signal in (*found, *more)]
        if not any(word in last.words for word in ("state", "action", "qpos")) or width < 3:
            continue
        if any(channel.is_command == last.is_command for channel in named):
            continue
        for place in (
            (width // 2 - 1, width - 1) if width >= 12 and width % 2 == 0 else (width - 1,)
        ):
            channel = next(c for c in channels if (c.column, c.place) == (last.column, place))
            if not channel.is_unnamed or not (signal := _opening([channel], sample)):
                continue
            others = [other for is_command, other in known if is_command != last.is_command]
            if any(abs(sample.correlation(signal, other)) >= RELATED for other in others) or (
                not known and not named and _behaves_as_a_gripper(signal, sample)
            ):
                more.append(([channel], signal))
    return more


def _behaves_as_a_gripper(signal: Signal, sample: Sample) -> bool:
    lag = max(1, round(0.1 * sample.fps))
    openings = [one for one in map(signal, sample.episodes) if len(one) > lag]
    if not openings:
        return False
    steps = np.concatenate([np.abs(one[lag:] - one[:-lag]) for one in openings])
    swings = [max(len(turning_points(one)) - 1, 0) for one in openings]
    # A joint drifts for much of the time, where a gripper is either still or quick.
    brisk = steps[steps > STEADY].sum() >= (1 - MOST_BETWEEN) * steps.sum()
    few = sum(swings) * SECONDS_A_SWING * sample.fps <= len(steps)
    return bool(np.mean(steps <= STEADY / 3) >= LEAST_FLAT and brisk and few and np.median(swings))


def _hands(signals: Sequence[_Opening], sample: Sample) -> list[list[_Opening]]:
    """The signals of each gripper. Two in one column, or of two sides, are of two grippers."""
    hands: list[list[_Opening]] = []
    for own, signal in signals:
        if _activity(signal, sample) < IDLE_RANGE * max(
            _activity(one, sample) for _, one in signals if one.column == signal.column
        ):
            continue
        fitting = [
            hand
            for hand in hands
            if all(one.column != signal.column for _, one in hand)
            if len({own[0].side, *(theirs[0].side for theirs, _ in hand)} - {""}) < 2
        ]
        likeness = [abs(sample.correlation(signal, hand[0][1])) for hand in fitting]
        if fitting:
            fitting[int(np.argmax(likeness))].append((own, signal))
        else:
            hands.append([(own, signal)])
    return hands


def _activity(signal: Signal, sample: Sample) -> float:
    """How far it moves in the episodes where it moves most, in the units of its column."""
    ranges = [np.ptp(signal(columns)) for columns in sample.episodes]
    return float(np.percentile(ranges, 95) / np.linalg.norm(signal.weights))


def _paired(name: str, hand: Sequence[_Opening], sample: Sample) -> Gripper:
    """With a state and a command that run the same way, on one scale if they are so recorded."""
    states = [signal for own, signal in hand if not own[0].is_command]
    commands = [signal for own, signal in hand if own[0].is_command]
    if not states or not commands:
        return Gripper(name, next(iter(states), None), next(iter(commands), None))
    state = states[0]
    # A command to move, rather than to be somewhere, is not related to the state.
    commands = [one for one in commands if abs(sample.correlation(state, one)) >= RELATED]
    for command in commands:
        if len(command.places) == len(state.places):
            alike = replace(command, weights=state.weights, offset=state.offset)
            readings, gaps = state(sample.whole), np.abs(state(sample.whole) - alike(sample.whole))
            ends = readings > 0.5, readings < 0.5
            if sample.correlation(state, alike) > 0 and any(
                end.any() and np.median(gaps[end]) <= OBEYED for end in ends
            ):
                return Gripper(name, state, alike, same_scale=True)
    if not commands:
        return Gripper(name, state, None)
    opposed = sample.correlation(state, commands[0]) < 0
    return Gripper(name, state, commands[0].mapped(-1, 1) if opposed else commands[0])


def _with_arm(
    gripper: Gripper, channels: Sequence[Channel], share: tuple[int, int], sample: Sample
) -> Gripper:
    """The hand's coordinates if they are recorded, or else the joints. If names do not tell the
    arms apart, this one has the part `share[0]` of `share[1]` of a column."""
    arms = [one for one in channels if one.is_arm and not (one.is_command and one.is_unnamed)]
    columns = [list(group) for _, group in groupby(arms, lambda channel: channel.column)]
    if share[1] > 1:
        columns = [
            own[len(own) * share[0] // share[1] : len(own) * (share[0] + 1) // share[1]]
            for own in columns
        ]
    columns = [[one for one in own if one.side] or own for own in columns]
    columns = [[one for one in own if one.axis] or own for own in columns if len(own) > 1]
    if not columns:
        return gripper
    own = min(columns, key=lambda own: (own[0].is_command, not own[0].axis))
    column, places = own[0].column, tuple(channel.place for channel in own)
    ranges = np.ptp(sample.ends(sample.whole[column][:, places]), axis=0)
    if not ranges.any():
        return gripper
    weights = (1 / np.maximum(ranges, SMALL_JOINT * ranges.max())).tolist()
    heights = [
        Signal(column, (one.place,), (weight,), 0, str(one))
        for one, weight in zip(own, weights, strict=True)
        if one.axis == "z"
    ]
    arm = Signal(column, places, tuple(weights))
    return replace(gripper, arm=arm, height=next(iter(heights), None))


def _upright(gripper: Gripper, hand: Sequence[_Opening], sample: Sample) -> Gripper:
    """So that more is wider."""
    named = sum(
        own[0].direction * np.sign(sample.correlation(signal, gripper.openings[0]))
        for own, signal in hand
        if min(signal.weights) >= 0  # the name of a linkage says nothing of each link
    )
    if opens_upwards(sample.recordings(gripper), int(np.sign(named))):
        return gripper
    state, command = (one and one.mapped(-1, 1) for one in (gripper.state, gripper.command))
    return replace(gripper, state=state, command=command)


def _calibrated(gripper: Gripper, sample: Sample) -> Gripper:
    recordings = sample.recordings(gripper)
    closures = [(one, closure) for one in recordings for closure in one.grasps]
    closures = closures or [(one, c) for one in recordings for c in one.closures if c.start]
    at_rest = [c.squeeze for one in recordings for c in one.closures[:1] if not c.start]
    known = [squeeze for squeeze in at_rest if squeeze is not None]
    # One that begins with a thing in its fingers stops further short than slack would explain.
    # With no command, only a rest against the stop shows what empty is: fingers may just curl.
    most = MOST_SLACK if gripper.same_scale else LEAST_SQUEEZE
    if 2 * len(known) > len(recordings) and (slack := float(np.median(known))) < most:
        gripper = replace(gripper, slack=slack)
    squeezes = [c.squeeze - (gripper.slack or 0) for _, c in closures if c.squeeze is not None]
    if squeezes and (squeeze := float(np.median(squeezes))) >= LEAST_SQUEEZE:
        gripper = replace(gripper, usual_squeeze=squeeze)
    if gripper.arm and closures:
        travel = float(np.median([one.travel(closure) for one, closure in closures]))
        gripper = replace(gripper, usual_travel=max(travel, LEAST_TRAVEL))
    return gripper
