"""Addresses as they may be shown."""

import re

# A password may hold any character, and cameras also take one in the path or the query.
_ADDRESS = re.compile(
    r"\b([a-z][a-z0-9+]{1,9}://)(\S*@)?([^\s/?#]*)(\S*?)(?=[:,'\"]?(?:\s|$))", re.I
)


def without_secrets(text: str) -> str:
    """Each address keeps only its kind, host and port."""
    return _ADDRESS.sub(lambda found: found[1] + found[3] + "/..." * bool(found[4][1:]), text)
