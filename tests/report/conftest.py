import pytest

import leonard
from leonard.report import write_report
from tests.report import scenes
from tests.report.browsers import PATIENCE_MILLISECONDS


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("report")


@pytest.fixture(scope="session")
def drawn(folder):
    """The result of tracks alone."""
    return leonard.recognize(scenes.write_tracks(folder / "tracks.json"))


@pytest.fixture(scope="session")
def filmed(folder):
    """The same with a movie, whose frames come half as fast from frame 40 on."""
    times = [max(frame, 2 * frame - 40) / scenes.FPS for frame in range(scenes.FRAMES)]
    movie = scenes.write_movie(folder / "movie.mp4", times)
    return leonard.recognize(scenes.write_tracks(folder / "filmed.json"), movie=movie)


@pytest.fixture(scope="session")
def report_of(folder):
    paths = {}

    def written(result):
        if result not in paths:
            paths[result] = folder / f"{len(paths)}.html"
            write_report(result, paths[result])
        return paths[result]

    return written


@pytest.fixture
def show(browser, report_of):
    """Opens the report of a result. The test fails if the page complains or asks for anything."""
    context = browser.new_context(viewport={"width": 1440, "height": 900}, offline=True)
    context.set_default_timeout(PATIENCE_MILLISECONDS)
    trouble = []

    def opened(result):
        page, address = context.new_page(), report_of(result).as_uri()

        def requested(request):
            if request.url != address and not request.url.startswith(("blob:", "data:")):
                trouble.append(f"request: {request.url}")

        page.on("request", requested)
        page.on("console", lambda message: trouble.append(f"console: {message.text}"))
        page.on("pageerror", lambda error: trouble.append(f"error: {error}"))
        page.on("dialog", lambda dialog: (trouble.append("dialog"), dialog.dismiss()))
        page.goto(address)
        return page

    yield opened
    context.close()
    assert trouble == []
