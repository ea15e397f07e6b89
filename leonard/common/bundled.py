"""The files of the theory and the lexicon that come with the program."""

from importlib import import_module
from pathlib import Path


def bundled_files() -> dict[Path, Path]:
    """Where each file of the theory and lexicon goes, and where it comes from."""
    files: dict[Path, Path] = {}
    for name, pattern in (("asp", "*.lp"), ("lexicon", "*.el")):
        folder = Path(import_module(f"leonard.{name}").__path__[0])
        files |= {name / file.relative_to(folder): file for file in sorted(folder.rglob(pattern))}
    return files
