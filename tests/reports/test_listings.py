"""The pages of terms and of matches, driven in a real browser."""

from contextlib import contextmanager

import pytest

import troncon
from tests.corpus.test_terms import KILN

FIELDS = (
    "Le zèbre broute du foin. Un âne mange du blé. Le bœuf dévore du trèfle. Un cerf boit du lait."
)
MARKUP = 'Le potier écrit </script><img src=x onerror=alert(1)> &amp; <!-- $rows sur le "grès" <b>.'


def column(page, name):
    return page.locator(f"#rows > tr > .{name}").all_text_contents()


def sort_by(page, header):
    page.locator("thead").get_by_role("button", name=header).click()


@pytest.fixture
def report(tmp_path):
    return tmp_path / "report.html"


@pytest.fixture
def opening(browser):
    """Open a page. It may log nothing, and ask for nothing but itself."""

    @contextmanager
    def open_page(path, width=1200):
        page, events = browser.new_page(viewport={"width": width, "height": 800}), []
        for name in "console", "pageerror", "dialog", "request":
            page.on(name, lambda event: events.append(getattr(event, "url", event)))
        page.goto(path.as_uri())
        yield page
        page.close()
        assert events == [path.as_uri()]

    return open_page


def test_matches_sort_by_the_nearest_word_of_either_context(opening, report):
    troncon.search_files("du", text=FIELDS, output=report)
    with opening(report) as page:
        assert column(page, "right") == [" foin.", " blé.", " trèfle.", " lait."]
        sort_by(page, "Left context")
        verbs = [left.split()[-1] for left in column(page, "left")]
        assert verbs == ["boit", "broute", "dévore", "mange"]
        sort_by(page, "Right context")
        assert column(page, "right") == [" blé.", " foin.", " lait.", " trèfle."]
        sort_by(page, "Right context")
        assert column(page, "right")[0] == " trèfle."
        page.get_by_label("Filter").fill("BOEUF devore")
        assert (column(page, "right"), page.inner_text("#status")) == (
            [" trèfle."],
            "1 of 4 matches",
        )


def test_a_long_concordance_comes_by_pages_and_filters_by_probability(opening, report):
    options = {"text": "La petite brise la glace. " * 60, "mode": "optimal"}
    probabilities = [one.probability for one in troncon.search("<CHUNK>", **options)]
    troncon.search_files("<CHUNK>", output=report, **options)
    with opening(report, width=400) as page:
        assert len(column(page, "match")) == 200 < len(probabilities)
        page.get_by_role("button", name="Show more").click()
        assert len(column(page, "match")) == min(400, len(probabilities))
        assert page.evaluate("document.documentElement.scrollWidth") <= 400
        page.get_by_label("Probability from").fill("0.5")
        likely = sum(one >= 0.5 for one in probabilities)
        assert page.inner_text("#status").startswith(f"{likely} of ")


def test_terms_sort_filter_and_open_their_contexts(opening, report):
    terms = troncon.terms(text=KILN, output=report)
    with opening(report) as page:
        assert column(page, "term") == [one.term for one in terms]
        sort_by(page, "Count")
        assert column(page, "term") == [t.term for t in sorted(terms, key=lambda t: -t.count)]
        page.get_by_label("Kind").select_option("verb")
        assert column(page, "term") == [one.term for one in terms if one.kind == "verb"] != []
        page.get_by_label("Kind").select_option("")
        page.get_by_label("Length").select_option("several")
        page.get_by_label("Filter").fill("fours a")
        assert column(page, "term") == ["four à bois"]
        page.get_by_role("button", name="four à bois").press("Enter")
        assert page.locator(".opened mark").all_text_contents() == ["four à bois", "fours à bois"]
        page.get_by_role("button", name="four à bois").click()
        assert page.locator(".opened").count() == 0


def test_markup_in_a_text_a_name_or_a_pattern_stays_text(opening, report, tmp_path):
    source = tmp_path / "<i>&amp;.txt"
    source.write_text(MARKUP, "utf-8")
    options = {"lines": True, "document_format": "text"}

    def check(page, rows):
        assert "".join(rows.locator(".left, .match, .right").all_text_contents()) == MARKUP
        assert source.name in page.inner_text("header") and source.name in rows.inner_text()
        assert page.locator("img, b, i").count() == 0

    troncon.search_files('potier | "<b>x"', source, report, **options)
    with opening(report) as page:
        check(page, page.locator("#rows"))
        assert page.inner_text("header code") == 'potier | "<b>x"'
    troncon.terms(source, report, **options)
    with opening(report) as page:
        page.get_by_role("button", name="potier").click()
        check(page, page.locator(".opened"))


def test_a_page_with_nothing_says_so(opening, report):
    troncon.search_files("<PV>", text="", output=report)
    with opening(report) as page:
        assert page.inner_text("#status") == "0 matches"


def test_a_match_in_a_table_is_placed_by_its_row(run, tmp_path):
    (table := tmp_path / "avis.csv").write_text("id;avis\n1;Il dort.\n2;Le chat dort.\n")
    result = run("search", '"chat"', str(table), "--column", "avis")
    assert result.stdout.split() == ["avis.csv,", "row", "3", "Le", "[chat]", "dort."]
