import re
import shutil
from pathlib import Path

from leonard_vision.video.decoding import Movie

CHECKOUT = Path(__file__).parents[2]


def test_the_python_example_runs(tmp_path, monkeypatch):
    manual = (CHECKOUT / "docs" / "report.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    shutil.copytree(CHECKOUT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    exec(example, {})
    assert "hand moved purple from blue to yellow" in Path("move.html").read_text(encoding="utf-8")
    marked, movie = Movie(Path("move_marked.mp4")), Movie(Path("examples/move.mp4"))
    assert marked.expected_frames == movie.expected_frames
