"""`leonard-asp init DIR`."""

import os
import shlex
from pathlib import Path

from leonard.cli import console
from leonard.common.bundled import bundled_files
from leonard.common.output_files import Outputs


def copy_theory_and_lexicon(folder: Path) -> None:
    """Files that are there already are the user's, and stay as they are."""
    files = {folder / place: source for place, source in bundled_files().items()}
    kept = [place for place in files if os.path.lexists(place)]
    theory = folder / "asp"
    # All the files of a theory are read together, so ours would break a copy of an older one.
    if set(theory.glob("*.lp")) - set(files) and any(theory in place.parents for place in kept):
        files = {k: v for k, v in files.items() if k in kept or theory not in k.parents}
    with Outputs() as outputs:
        for place, source in files.items():
            if place not in kept:
                outputs.folder(place.parent)
                outputs.write(place, source.read_text(encoding="utf-8"))
    if kept:
        names = ", ".join(place.relative_to(folder).as_posix() for place in kept)
        console.warning(f"these exist in {folder}, and were left as they are: {names}")
    options = "--theory", str(theory), "--lexicon", str(folder / "lexicon" / "default.el")
    console.output(
        f"Copied {len(files) - len(kept)} of {len(files)} files to {folder}. "
        f"Edit them, and run with\n  {shlex.join(options)}\n"
    )
