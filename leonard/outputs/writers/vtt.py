"""Events as WebVTT subtitles."""

import html

from leonard.outputs.writers.text import one_line
from leonard.outputs.writers.timing import milliseconds_shown
from leonard.result import Result


def write_vtt(result: Result) -> str:
    timed = [(start, end, event.sentence) for start, end, event in milliseconds_shown(result)]
    cues = [
        f"{number}\n{_stamp(start)} --> {_stamp(end)}\n{html.escape(one_line(text), quote=False)}\n"
        for number, (start, end, text) in enumerate(sorted(timed), 1)
    ]
    return "\n".join(["WEBVTT\n", *cues])


def _stamp(milliseconds: int) -> str:
    seconds, thousandths = divmod(milliseconds, 1000)
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}.{thousandths:03}"
