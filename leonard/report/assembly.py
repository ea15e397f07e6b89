"""A page, its style, its scripts and its data as one file that needs nothing else."""

import base64
import hashlib
import json
from collections.abc import Iterable
from importlib.resources import files
from string import Template


def resource(package: str, name: str) -> str:
    return (files(package) / "page" / name).read_text(encoding="utf-8")


def assemble(template: str, scripts: Iterable[str], data: object, **texts: str) -> str:
    """The script's digest goes in the page's security policy, so that no other script can run."""
    script = "\n".join(['"use strict";', *scripts])
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return Template(template).substitute(texts, script=script, script_hash=digest, data=inert(data))


def inert(data: object) -> str:
    """JSON on one line, in which no name can close its script element or open a comment."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
