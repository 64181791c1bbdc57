"""The page, driven in a real browser."""

import shutil
from contextlib import contextmanager
from itertools import combinations

import pytest

import troncon
from tests.reports.support import FOREIGN, GOLD, MARKUP, chunker_of, written
from troncon.chunker.analysis import MODES
from troncon.reports import kinds

playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright")

_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
_LONG = " ".join(["la petite brise la glace des bas gris en fait"] * 10)


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        pytest.skip("needs chromium on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, args=_QUIET)


@pytest.fixture
def opened(browser, tmp_path, small):
    """Explore, and open the page. It may log nothing, and ask for nothing but itself."""

    @contextmanager
    def open_page(*files, width=1200, chunker=small, **options):
        report = tmp_path / "report.html"
        troncon.explore(files or None, output=report, chunker=chunker, **options)
        page = browser.new_page(viewport={"width": width, "height": 800})
        complaints, requests = [], []
        for event in "console", "pageerror", "dialog":
            page.on(event, lambda complaint: complaints.append(complaint))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(report.as_uri())
        yield page
        assert (complaints, requests) == ([], [report.as_uri()])
        page.close()

    return open_page


@pytest.fixture
def gold(tmp_path):
    return written(tmp_path, "gold.brackets", GOLD)


def bars(page, which=""):
    titles = page.locator(f"#sentences .bar{which}").evaluate_all("all => all.map(b => b.title)")
    return sorted(title[: title.index("], ") + 1] for title in titles)


def shown(page):
    return page.locator(".lattice").evaluate_all(
        "all => all.map(l => [...l.querySelectorAll('.word')].map(w => w.textContent).join(''))"
    )


def marked(page):
    return [word.strip() for word in page.locator(".word.marked").all_text_contents()]


def test_each_mode_draws_its_chunks_and_the_mistakes_that_evaluate_finds(opened, gold, small):
    def written_out(chunks):
        return sorted(f"[{chunk.label} {chunk.text}]" for chunk in chunks)

    text = "\n".join(sentence.text for sentence in troncon.read(gold))
    with opened(gold=gold) as page:
        for mode in MODES:
            page.get_by_role("radio", name=mode).check()
            score = troncon.evaluate(gold, mode=mode, chunker=small, mistakes=True)
            assert bars(page, ":not(.missed)") == written_out(small.chunk(text, mode).chunks)
            assert bars(page, ".missed") == written_out(one.chunk for one in score.missed)
            assert bars(page, ".wrong") == written_out(one.chunk for one in score.wrong)
            cells = page.locator("#ladder tbody tr", has_text=mode).locator("td").all_inner_texts()
            assert cells[-3:] == [
                f"{100 * x:.2f}" for x in (score.precision, score.recall, score.f)
            ]
        assert bars(page, ".best") == bars(page, ":not(.missed)")
        assert "[GP sous la table]" in bars(page, ".missed")


def test_search_and_filters(opened, gold):
    with opened(gold=gold) as page:
        assert len(shown(page)) == 4
        page.get_by_label("Search").fill("l'ELEVE")
        assert (shown(page), marked(page)) == (["L’élève chante."], ["L’", "élève"])
        page.get_by_label("Search").fill('"la"')
        assert (len(shown(page)), marked(page)) == (2, ["La", "la", "la"])
        page.get_by_label("Search").fill("(.*")
        assert page.get_by_role("status").inner_text() == "0 of 4 sentences"
        page.get_by_label("Search").fill("")
        page.locator("#kind").select_option(label=kinds.DE)
        assert (shown(page), marked(page)) == (["Il revient des champs."], ["des"])
        page.locator("#kind").select_option("")
        page.locator("#label").select_option(label="GP")
        assert bars(page) == ["[GP des champs]", "[GP sous la table]"]
        page.locator("#fault").select_option("missed")
        assert shown(page) == ["Il dort sous la table."]


def test_the_keyboard_is_enough(opened, gold):
    with opened(gold=gold, mode="all") as page:
        kind = page.locator(".kind", has_text=kinds.DE)
        kind.locator("summary").focus()
        if kind.get_attribute("open") is None:
            page.keyboard.press("Enter")
        for key in "Tab", "Enter":
            page.keyboard.press(key)
        assert bars(page) == ["[GN des champs]", "[GP des champs]", "[NV Il revient]"]
        for key in "Shift+Tab", "Shift+Tab", "ArrowRight":
            page.keyboard.press(key)
        assert page.get_by_role("radio", name="best").is_checked()
        for key in [*["Tab"] * 5, "Space"]:
            page.keyboard.press(key)
        assert "verb" in page.locator("#sentences .bar").first.inner_text()


def test_a_sample_is_stated_and_drawn_a_part_at_a_time(opened):
    text = "\n".join(f"Il revient des champs {number}" for number in range(100))
    with opened(text=text, lines=True, sample=30) as page:
        assert "100 sentences, 500 words" in page.locator("header").inner_text()
        assert "sample of 30 of the 100 sentences" in page.locator("#lattices").inner_text()
        assert len(shown(page)) == 20
        page.get_by_role("button", name="Show more").click()
        numbers = [int(one.split()[-1]) for one in shown(page)]
        assert numbers == sorted(set(numbers))
        assert len(numbers) == 30 < numbers[-1]
        assert page.locator("#more").is_hidden()


@pytest.mark.parametrize("width", [320, 1200])
def test_a_long_sentence_fits_and_no_bar_hides_another(opened, width):
    with opened(text=f"{_LONG} {'x' * 300}", mode="all", width=width) as page:
        assert shown(page) == [f"{_LONG} {'x' * 300}"]
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        drawn = page.locator("#sentences .bar")
        assert drawn.evaluate_all("all => all.every(bar => bar.scrollWidth <= bar.clientWidth)")
        boxes = drawn.evaluate_all("all => all.map(bar => bar.getBoundingClientRect().toJSON())")
        assert len(boxes) > 100
        for a, b in combinations(boxes, 2):
            sides = ("right", "left"), ("bottom", "top")
            assert any(a[end] <= b[start] or b[end] <= a[start] for end, start in sides)


def test_markup_stays_text(opened, tmp_path):
    text = f"des champs <b>&amp; {MARKUP}".replace("\x00", "")  # no text file has one
    with opened(written(tmp_path, "<i>&amp;.txt", text), lines=True) as page:
        assert shown(page) == [text.replace("\x1b", "\ufffd")]
        assert "[GN le chat]" in bars(page)
        assert "des champs <b>&amp; </script>" in page.locator("#kinds").text_content()
        assert page.title() == "Ambiguity: <i>&amp;.txt"
        assert page.locator("img").count() == 0


def test_without_a_model_there_is_no_best_path(opened, tmp_path):
    chunker = chunker_of(tmp_path, FOREIGN)
    with pytest.warns(troncon.TronconWarning), opened(text="la glace", chunker=chunker) as page:
        assert page.locator("#sentences .bar").all_inner_texts() == ["Nom", "Verbe"]
        assert page.get_by_role("radio").count() == len(MODES) - 1
        assert page.locator(".bar.best:visible").count() == 0
