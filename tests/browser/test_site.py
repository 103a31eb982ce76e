"""The web edition in Chromium, from a sub-folder of a plain host and from the disk."""

import re
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from playwright.sync_api import expect

from stad57 import explore
from stad57.book import frames
from stad57.book.build import build
from tests.browser.axe import violations
from tests.course import ROOT

LECTURES = ["13-var", "17-spectral-analysis"]


def few_settings(controls, *_):
    """The start, and each control alone at its two ends."""
    start = tuple(control.start for control in controls)
    moved = [(*start[:i], end, *start[i + 1 :]) for i, control in enumerate(controls) for end in control.spread(2)]
    return list(dict.fromkeys([start, *moved]))


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "course"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(frames, "settings", few_settings)
        assert build(ROOT, folder, tmp_path_factory.mktemp("frames"), LECTURES, ["13p"], jobs=1).warnings == []
    return folder


@pytest.fixture(scope="module")
def address(book):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=book.parent)) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/course/"
        server.shutdown()


def test_a_lecture_opens_light_and_typeset_and_fits_a_phone(page, address):
    asked, answers = [], []
    page.on("request", lambda request: asked.append(request.url))
    page.on("response", lambda response: answers.append(response))
    page.set_viewport_size({"width": 360, "height": 740})
    for lecture in LECTURES:
        answers.clear()
        page.goto(f"{address}lectures/{lecture}.html", wait_until="networkidle")
        assert all(answer.ok for answer in answers)
        assert sum(int(answer.headers["content-length"]) for answer in answers) < 800_000  # with room for more captions
        assert page.evaluate("[...document.fonts].map(font => font.status)") == ["loaded"]
        page.locator("details").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
        assert page.locator("math").count() > 100
        assert page.locator("article :not(code, code *, pre, pre *):text('$')").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert [url for url in asked if not url.startswith(address)] == []
    assert violations(page) == []


def test_the_picture_and_caption_follow_the_controls(page, book):
    page.goto((book / "lectures/17-spectral-analysis.html").as_uri())
    box = page.locator(".book-explorer", has=page.get_by_label("real part", exact=True))
    real, picture, verdict = box.get_by_label("real part"), box.locator("img"), box.locator("[aria-live] p").last
    first, live = picture.get_attribute("src"), explore.spectral_peak(real=1.8, imaginary=0.4)

    def shows(**values):
        live.set(**{"real": 1.8, "imaginary": 0.4, "part": "AR"} | values)
        expect(box).to_have_attribute("aria-busy", "false")
        expect(verdict).to_have_text(live.screen.verdict)
        expect(picture).to_have_attribute("src", re.compile(frames._short(tuple(live.values.values()))))
        assert [control.input_value() for control in box.locator("input, select").all()] == [
            f"{value:g}" if isinstance(value, float) else value for value in live.values.values()
        ]

    real.press("ArrowRight")
    shows(real=2.0)
    box.get_by_label("roots of").select_option("MA")  # which was drawn only with the sliders at their start
    shows(part="MA")
    expect(box.get_by_role("status")).to_contain_text("also moved real part to 1.8")
    box.get_by_role("button", name="Reset").click()
    expect(picture).to_have_attribute("src", first)
    area = box.locator(".book-drag")
    area.click(position={"x": 2, "y": area.bounding_box()["height"] / 2})
    shows(real=-2.0)
    next((book / "frames").glob(f"spectral_peak-*/{frames._short((1.8, 2.0, 'AR'))}.webp")).unlink()
    box.get_by_label("imaginary part").press("End")
    expect(box.get_by_role("status")).to_contain_text("could not be fetched")
    shows(real=-2.0)


def test_search_finds_lectures_and_names_from_the_disk(page, book):
    page.goto((book / "index.html").as_uri())
    for words, found in [("aliasing", "17-spectral-analysis.html"), ("fit_arima", "analysis.html#fit_arima")]:
        page.get_by_label("Search", exact=True).fill(words)
        page.keyboard.press("Enter")
        expect(page.locator(f"#search-results a[href*='{found}']").first).to_be_visible(timeout=60_000)


def test_both_themes_pass_axe(page, address):
    """The light lecture is checked above, on a phone."""
    pages = {"light": ["index", "exercises/13p-var/13p-var"], "dark": ["lectures/17-spectral-analysis", "names/data"]}
    for scheme, paths in pages.items():
        page.emulate_media(color_scheme=scheme)
        for path in paths:
            page.goto(f"{address}{path}.html")
            assert violations(page) == [], (scheme, path)
