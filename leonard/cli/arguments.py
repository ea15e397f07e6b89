"""The command line's grammar."""

import argparse
import math
import os
import re
import sys
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, NoReturn

from leonard.common.addresses import without_secrets
from leonard.common.windows import expand_wildcards
from leonard.outputs.formats import REVIEW, SUFFIXES

_PROGRAM = "leonard-asp"
_USAGE = """%(prog)s INPUT... [options]       recognise events
       %(prog)s live SOURCE              say what a camera or a stream shows, as it happens
       %(prog)s review INPUT... -o DIR   check and correct them on one page
       %(prog)s score FOLDER             compare them with the folder's labels.json
       %(prog)s learn VERB LABELS        define a verb from examples
       %(prog)s init DIR                 copy the theory and lexicon to DIR, to edit
       %(prog)s laws                     prove the laws of the interval algebra"""
_EPILOG = "Exit status: 0 done, also with no events; 1 something could not be used; 2 wrong usage."


@dataclass(frozen=True)
class RunOptions:
    """How to get from an input to its events."""

    lexicon: str
    theory: str
    rules: list[Path]
    friction: float | None
    settings: Path | None
    agent: list[str]
    features: str | None
    model: Path | None
    cache: Path | None
    nouns: bool
    words: tuple[str, ...]
    min_confidence: float
    jobs: int | None


@dataclass(frozen=True)
class Options(RunOptions):
    inputs: list[str]
    format: str
    output: Path | None
    output_dir: Path | None
    short: bool
    movie: Path | None
    fps: float | None
    explain: bool
    why_not: list[str]
    models: int | None
    report: Path | None
    overlay: Path | None
    save_asp: Path | None
    scheduler: str | None
    camera: str | None
    gripper: list[str]
    episodes: list[range] | None
    corrections: Path | None
    link_videos: bool


@dataclass(frozen=True)
class ScoringOptions(RunOptions):
    folder: Path
    only: str | None
    no_table: bool


@dataclass(frozen=True)
class LiveOptions(RunOptions):
    source: str
    format: str
    fps: float | None
    serve: bool
    port: int
    record: Path | None
    no_skip: bool
    timeout: float


class _DiscreetParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(without_secrets(message))


@dataclass(frozen=True)
class LearningOptions:
    verb: str
    labels: Path
    lexicon: str | None
    output: Path | None
    theory: str
    rules: list[Path]
    settings: Path | None
    agent: list[str]
    features: str | None
    model: Path | None
    cache: Path | None


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(_PROGRAM, version(_PROGRAM))
        parser.exit()


def parse_init(words: Sequence[str]) -> Path:
    parser = argparse.ArgumentParser(
        f"{_PROGRAM} init",
        description="Copy the theory to DIR/asp and the verbs to DIR/lexicon. Overwrites nothing.",
    )
    parser.add_argument("folder", metavar="DIR", type=_path)
    return Path(parser.parse_args(words).folder)


def parse_laws(words: Sequence[str]) -> None:
    description = (
        "Prove the laws of the interval algebra. The exit status is 0 if all of ours hold."
    )
    argparse.ArgumentParser(f"{_PROGRAM} laws", description=description).parse_args(words)


def parse_learning(words: Sequence[str]) -> LearningOptions:
    parser = argparse.ArgumentParser(
        f"{_PROGRAM} learn",
        description="Define a verb from labelled examples. Whatever else happens in their files "
        "is a negative example.",
        epilog=_EPILOG,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("verb", metavar="VERB", type=_filled, help="as the labels spell it")
    add("labels", metavar="LABELS.json", type=_path, help="the inputs, and the events in each")
    words_help = "the words that it may use (default: the primitives of the default lexicon)"
    add("--lexicon", metavar="L", type=_filled, help=words_help)
    add("-o", "--output", metavar="VERB.el", type=_path, help="instead of standard output")
    add("--theory", metavar="T", help="for movies and tracks", **_NAME_OR_PATH)
    add("--rules", metavar="FILE.lp", help="add rules to the theory", **_FILE, **_REPEATED)
    _add_options(parser, {"settings", "agent", "features", "model", "cache"})
    values = parser.parse_args(words)
    values.output = None if values.output == Path("-") else values.output
    return LearningOptions(**vars(values))


def parse_scoring(words: Sequence[str]) -> ScoringOptions:
    parser = argparse.ArgumentParser(
        f"{_PROGRAM} score",
        description="Run each labelled input, and print each error, then recall and precision.",
        epilog="Exit status: 0 done, whatever the score; 1 something could not be used.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("folder", metavar="FOLDER", type=_path, help="one with a labels.json, or a labels file")
    add("--only", type=_filled, help="files, groups, scenarios or folds, separated by commas")
    add("--no-table", action="store_true", help="ignore events that name the table")
    _add_options(parser, {field.name for field in fields(RunOptions)})
    return ScoringOptions(**vars(parser.parse_args(words)))


def parse_live(words: Sequence[str]) -> LiveOptions:
    parser = _DiscreetParser(
        f"{_PROGRAM} live",
        description="Print each event once, when it is settled. Ctrl-C reports what is pending.",
        epilog=_EPILOG,
        allow_abbrev=False,
    )
    add = parser.add_argument
    sources = "a camera's number or device, - for standard input, or an rtsp, udp or http address"
    add("source", metavar="SOURCE", type=_filled, help=sources)
    add("--format", choices=["text", "json"], default="text", help="json is one event a line")
    add("--serve", action="store_true", help="show a page on 127.0.0.1")
    ports = _at_least(0, int, "a port from 0 to 65535", most=65535)
    add("--port", metavar="N", type=ports, default=0, help="the page's (default: any free one)")
    add("--record", metavar="FILE", help="keep the footage, as .mp4, .mkv or .ts", **_FILE)
    add("--no-skip", action="store_true", help="fall behind rather than skip frames")
    patience = "give up after so long with no frame (default: 20)"
    seconds = _at_least(0.1, float, "seconds from 0.1 up to a day", most=86_400)
    add("--timeout", metavar="SECONDS", type=seconds, default=20.0, help=patience)
    shared = "lexicon theory rules friction settings agent fps features model min_confidence"
    _add_options(parser, shared.split())
    values = vars(_recognition_parser().parse_args(["for the defaults"]))
    values |= vars(parser.parse_args(words))
    if values["port"] and not values["serve"]:
        parser.error("--port goes with --serve")
    return LiveOptions(**{field.name: values[field.name] for field in fields(LiveOptions)})


def parse_review(words: Sequence[str]) -> Options:
    parser = argparse.ArgumentParser(
        f"{_PROGRAM} review",
        description="Write DIR/index.html: all inputs on one page, to check and correct.",
        epilog=_EPILOG,
        allow_abbrev=False,
    )
    parser.add_argument("inputs", metavar="INPUT", nargs="+", help="any input, or a data set")
    where = "the folder for the page and the reports; a rerun skips what is unchanged"
    parser.add_argument(
        "-o", "--output", dest="output_dir", metavar="DIR", required=True, help=where, **_FILE
    )
    more = {"camera", "gripper", "episodes", "corrections", "scheduler", "movie", "fps"}
    _add_options(parser, {field.name for field in fields(RunOptions)} | more)
    values = vars(_recognition_parser().parse_args(["for the defaults"]))
    values |= vars(parser.parse_intermixed_args(words))
    values.update(format=REVIEW, inputs=expand_wildcards(values["inputs"]))
    options = Options(**values)
    if problem := _conflict(options):
        parser.error(problem)
    return options


def parse_recognition(words: Sequence[str]) -> Options:
    parser = _recognition_parser()
    values = parser.parse_intermixed_args(words)
    values.inputs = expand_wildcards(values.inputs)
    if values.output and values.output_dir:
        parser.error("give either -o or --output-dir")
    if values.output not in (None, "-") and (
        values.format == "lerobot"
        or values.output.endswith(("/", os.sep))
        or os.path.isdir(values.output)
    ):
        values.output, values.output_dir = None, Path(values.output)
    values.output = Path(values.output) if values.output not in (None, "-") else None
    options = Options(**vars(values))
    if problem := _conflict(options):
        parser.error(problem)
    return options


def _recognition_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        _PROGRAM,
        usage=_USAGE,
        description="Say what a hand or a robot did in a movie, when, and why.",
        epilog=_EPILOG,
        allow_abbrev=False,  # or each new option would break someone's script
    )
    parser.add_argument(
        "inputs",
        metavar="INPUT",
        nargs="+",
        help="a movie, a folder of frames, a LeRobot data set, tracks (JSON, CSV, masks, MOT, "
        "YOLO, CVAT, Label Studio, COCO, YouTube-VIS, LabelMe) or facts (JSON, CSV)",
    )
    parser.add_argument(
        "--version", action=_Version, nargs=0, default=argparse.SUPPRESS, help="show the version"
    )
    _add_options(parser, {field.name for field in fields(Options)})
    return parser


def _add_options(parser: argparse.ArgumentParser, wanted: Collection[str]) -> None:
    """Those of the table whose names, as Python spells them, are wanted."""
    for title, options in _OPTIONS.items():
        group = parser.add_argument_group(title)
        for flags, metavar, keywords, description in options:
            if max(flags.split(), key=len)[2:].replace("-", "_") in wanted:
                named: dict[str, Any] = {"metavar": metavar} if metavar else {}
                group.add_argument(*flags.split(), help=description, **named, **keywords)


def _conflict(options: Options) -> str | None:
    asked = options.explain or options.why_not or options.models is not None
    if asked and options.format not in ("text", "json"):
        return "--explain, --why-not and --models need --format text or json"
    if options.short and options.format in ("tracks", "facts"):
        return f"--short chooses among events, and --format {options.format} stops before them"
    if options.jobs and options.scheduler:
        return "give either --jobs or --scheduler"
    if options.short and options.format in ("steps", "outcomes", "lerobot"):
        return f"--format {options.format} chooses its own events, and does not go with --short"
    several = len(options.inputs) > 1
    if options.format == "lerobot" and (several or not options.output_dir):
        return "--format lerobot takes one data set, and -o DIR for its copy"
    if options.link_videos and options.format != "lerobot":
        return "--link-videos goes with --format lerobot"
    if several and (problem := conflict_of_several(options)):
        return problem
    draws = options.report or options.overlay or options.save_asp
    if draws and (options.scheduler or options.output_dir):
        return "--report, --overlay and --save-asp do not go with --scheduler or --output-dir"
    return None


def conflict_of_several(options: Options) -> str | None:
    """Why these options cannot be used with more than one input."""
    if options.movie:
        return "--movie goes with one input"
    if options.report or options.overlay or options.save_asp:
        return "--report, --overlay and --save-asp take one input at a time"
    if options.format in ("vtt", "eaf") and not options.output_dir:
        return f"--format {options.format} needs a file for each input; add --output-dir DIR"
    return None


def _ranges(text: str) -> list[range]:
    ranges = []
    for part in text.split(","):
        found = re.fullmatch(r"\s*([0-9]{1,12})(?:-([0-9]{1,12}))?\s*", part)
        if not found or int(found[2] or found[1]) < int(found[1]):
            raise argparse.ArgumentTypeError(f"expected numbers such as 0-9,20, not {text!r}")
        ranges.append(range(int(found[1]), int(found[2] or found[1]) + 1))
    return ranges


def _words(text: str) -> tuple[str, ...]:
    words = tuple(word.strip() for word in text.split(","))
    if not all(words):
        raise argparse.ArgumentTypeError(f"expected words such as apple,bowl, not {text!r}")
    return words


def _filled(text: str) -> str:
    if not text:
        raise argparse.ArgumentTypeError("the value is empty")
    return text


def _path(text: str) -> Path:
    return Path(_filled(text))


def _at_least(
    least: float, kind: type[float], wanted: str, most: float = sys.float_info.max
) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            if least <= (number := kind(text)) <= most:
                return number
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"expected {wanted}, not {text!r}")

    return convert


_FILE: dict[str, Any] = {"type": _path}
_REPEATED: dict[str, Any] = {"action": "append", "default": []}
_NAME_OR_PATH: dict[str, Any] = {"default": "default", "type": _filled}
# fmt: off
_OPTIONS: dict[str, list[tuple[str, str, dict[str, Any], str]]] = {
    "output": [
        ("--format", "F", {"choices": [name for name in SUFFIXES if name != REVIEW],
                           "default": "text"},
         "text (the default), json, csv, paper, vtt, eaf, steps, outcomes or lerobot; "
         "or stop early with tracks or facts"),
        ("-o --output", "FILE", {"type": _filled}, "a file or folder, instead of standard output"),
        ("--short", "", {"action": "store_true"}, "only the events that are part of no other"),
        ("--min-confidence", "P",
         {"type": _at_least(0, float, "a number from 0 to 1", most=1), "default": 0.0},
         "only the events whose confidence reaches P"),
        ("--corrections", "FILE", _FILE, "apply the corrections saved from a review page"),
        ("--report", "FILE.html", _FILE, "one page with the movie, a timeline and the reasons"),
        ("--overlay", "FILE.mp4", _FILE, "the movie with outlines, names, joints and events"),
    ],
    "reasons": [
        ("--explain", "", {"action": "store_true"}, "show why each event holds"),
        ("--why-not", "EVENT", _REPEATED,
         "show why an event such as 'pick_up(hand, red, green)' does not; may be repeated"),
        ("--models", "FRAME", {"type": _at_least(0, int, "a frame number from 0")},
         "list all equally preferred models of a frame"),
        ("--save-asp", "DIR", _FILE, "write the facts given to clingo and the models chosen"),
    ],
    "theory and verbs": [
        ("--lexicon", "L", _NAME_OR_PATH, "default, paper, or an .el file"),
        ("--theory", "T", _NAME_OR_PATH, "default, paper, or a folder of .lp files"),
        ("--rules", "FILE.lp", _FILE | _REPEATED, "add rules to the theory; may be repeated"),
        ("--friction", "MU", {"type": _at_least(0, float, "a number from 0")},
         "the coefficient of friction at contacts (default: 0.6)"),
    ],
    "about the input": [
        ("--settings", "FILE.toml", _FILE, "crop the movie, name objects, mark the agent"),
        ("--agent", "NAME", _REPEATED,
         "the name, label or id of an agent; may be repeated (default: hand, gripper and so on)"),
        ("--movie", "FILE", _FILE, "the movie that the tracks or facts were made from"),
        ("--fps", "N", {"type": _at_least(math.ulp(0), float, "a positive number")},
         "frames a second (default: what the input or --movie says, or else 30)"),
    ],
    "vision": [
        ("--features", "KIND", {"choices": ["learned", "colour"]},
         "learned (the default), or colour, which is quicker and needs no download"),
        ("--nouns", "", {"action": "store_true"},
         "give things nouns from a built-in list; this downloads a second model, of 813 MB"),
        ("--words", "LIST", {"type": _words, "default": ()},
         "the same, choosing among words such as apple,bowl,'paper cup'"),
        ("--model", "DIR", _FILE, "take the backbone from this folder instead of downloading it"),
        ("--cache", "DIR", _FILE, "keep each movie's tracks there, so that later runs skip vision"),
    ],
    "many inputs": [
        ("--camera", "KEY", {"type": _filled},
         "the camera of a LeRobot data set, or none (default: one whose pictures keep still)"),
        ("--gripper", "KEY[:CHANNEL]", {"type": _filled} | _REPEATED,
         "the column and channel of its gripper, or none; may be repeated (default: found)"),
        ("--episodes", "LIST", {"type": _ranges}, "its episodes, as in 0-9,20 (default: all)"),
        ("--link-videos", "", {"action": "store_true"},
         "with --format lerobot, link to the original's videos instead of copying them"),
        ("--output-dir", "DIR", _FILE,
         "write a file for each input there, and skip those that are finished and unchanged"),
        ("--jobs -j", "N", {"type": _at_least(1, int, "a whole number from 1")},
         "how many inputs to run at once (default: one for each core)"),
        ("--scheduler", "ADDRESS", {"type": _filled}, "run them on this Dask cluster"),
    ],
}
# fmt: on
