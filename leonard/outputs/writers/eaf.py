"""Events as an ELAN annotation file, with a tier for each verb."""

import mimetypes
from collections import defaultdict
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from leonard.outputs.writers.text import one_line
from leonard.outputs.writers.timing import milliseconds_shown
from leonard.result import Result

_Annotation = tuple[int, int, str]
_DOCUMENT = {
    "AUTHOR": "leonard-asp",
    "DATE": "1970-01-01T00:00:00Z",  # required; a fixed one keeps the output repeatable
    "FORMAT": "3.0",
    "VERSION": "3.0",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:noNamespaceSchemaLocation": "http://www.mpi.nl/tools/elan/EAFv3.0.xsd",
}


def write_eaf(result: Result) -> str:
    tiers = _tiers(result)
    annotations = [annotation for tier in tiers.values() for annotation in tier]
    root = Element("ANNOTATION_DOCUMENT", _DOCUMENT)
    header = SubElement(root, "HEADER", MEDIA_FILE="", TIME_UNITS="milliseconds")
    if result.movie and result.movie.is_file():
        _describe_movie(header, result.movie)
    elif result.episode and result.episode.video:
        media = _describe_movie(header, result.episode.root / result.episode.video)
        media.set("TIME_ORIGIN", str(round(1000 * result.episode.start)))
    SubElement(header, "PROPERTY", NAME="lastUsedAnnotationId").text = str(len(annotations))

    # Each annotation has slots of its own, or dragging one in ELAN would move others.
    order = SubElement(root, "TIME_ORDER")
    bounds = [time for start, end, _ in annotations for time in (start, end)]
    slots = {}
    for number, index in enumerate(sorted(range(len(bounds)), key=bounds.__getitem__), 1):
        slots[index] = f"ts{number}"
        SubElement(order, "TIME_SLOT", TIME_SLOT_ID=slots[index], TIME_VALUE=str(bounds[index]))

    written = 0
    for name, tier in tiers.items():
        element = SubElement(root, "TIER", LINGUISTIC_TYPE_REF="event", TIER_ID=name)
        for _, _, text in tier:
            aligned = SubElement(
                SubElement(element, "ANNOTATION"),
                "ALIGNABLE_ANNOTATION",
                ANNOTATION_ID=f"a{written + 1}",
                TIME_SLOT_REF1=slots[2 * written],
                TIME_SLOT_REF2=slots[2 * written + 1],
            )
            SubElement(aligned, "ANNOTATION_VALUE").text = text
            written += 1
    SubElement(
        root,
        "LINGUISTIC_TYPE",
        GRAPHIC_REFERENCES="false",
        LINGUISTIC_TYPE_ID="event",
        TIME_ALIGNABLE="true",
    )
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _tiers(result: Result) -> dict[str, list[_Annotation]]:
    """ELAN allows no overlap in a tier, so an event that overlaps another goes to `verb-2`."""
    lanes: dict[str, list[list[_Annotation]]] = defaultdict(list)
    timed = [(start, end, e.verb, e.sentence) for start, end, e in milliseconds_shown(result)]
    for start, end, verb, sentence in sorted(timed):
        lane = next((lane for lane in lanes[verb] if lane[-1][1] <= start), None)
        if lane is None:
            lanes[verb].append(lane := [])
        lane.append((start, end, one_line(sentence)))
    return {
        verb if number == 1 else f"{verb}-{number}": lane
        for verb in result.lexicon.verbs
        for number, lane in enumerate(lanes[verb] or [[]], 1)
    }


def _describe_movie(header: Element, movie: Path) -> Element:
    kind = mimetypes.guess_type(movie.name)[0] or "video/*"
    return SubElement(
        header, "MEDIA_DESCRIPTOR", MEDIA_URL=movie.absolute().as_uri(), MIME_TYPE=kind
    )
