"""The page, driven in a real browser."""

from itertools import combinations

import pytest

import troncon
from tests.reports.support import FOREIGN, GOLD, MARKUP, chunker_of, written
from troncon.chunker.analysis import MODES
from troncon.reports import kinds

_LONG = " ".join(["la petite brise la glace des bas gris en fait"] * 10)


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


def test_each_mode_draws_its_chunks_and_the_mistakes_that_evaluate_finds(visit, gold, small):
    def written_out(chunks):
        return sorted(f"[{chunk.label} {chunk.text}]" for chunk in chunks)

    text = "\n".join(sentence.text for sentence in troncon.read(gold))
    page = visit(gold=gold)
    for mode in MODES:
        page.get_by_role("radio", name=mode).check()
        score = troncon.evaluate(gold, mode=mode, chunker=small, mistakes=True)
        assert bars(page, ":not(.missed)") == written_out(small.chunk(text, mode).chunks)
        assert bars(page, ".missed") == written_out(one.chunk for one in score.missed)
        assert bars(page, ".wrong") == written_out(one.chunk for one in score.wrong)
        cells = page.locator("#ladder tbody tr", has_text=mode).locator("td").all_inner_texts()
        assert cells[-3:] == [f"{100 * x:.2f}" for x in (score.precision, score.recall, score.f)]
    assert bars(page, ".best") == bars(page, ":not(.missed)")
    assert "[GP sous la table]" in bars(page, ".missed")


def test_search_and_filters(visit, gold):
    page = visit(gold=gold)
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


def test_the_keyboard_is_enough(visit, gold):
    page = visit(gold=gold, mode="all")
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
    for key in [*["Tab"] * 6, "Space"]:
        page.keyboard.press(key)
    assert "verb" in page.locator("#sentences .bar").first.inner_text()


def test_a_sample_is_stated_and_drawn_a_part_at_a_time(visit):
    text = "\n".join(f"Il revient des champs {number}" for number in range(100))
    page = visit(text=text, lines=True, sample=30)
    assert "100 sentences, 500 words" in page.locator("header").inner_text()
    assert "sample of 30 of the 100 sentences" in page.locator("#lattices").inner_text()
    assert len(shown(page)) == 20
    page.get_by_role("button", name="Show more").click()
    numbers = [int(one.split()[-1]) for one in shown(page)]
    assert numbers == sorted(set(numbers))
    assert len(numbers) == 30 < numbers[-1]
    assert page.locator("#more").is_hidden()


@pytest.mark.parametrize("width", [320, 1200])
def test_a_long_sentence_fits_and_no_bar_hides_another(visit, width):
    page = visit(text=f"{_LONG} {'x' * 300}", mode="all", width=width)
    assert shown(page) == [f"{_LONG} {'x' * 300}"]
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    drawn = page.locator("#sentences .bar")
    assert drawn.evaluate_all("all => all.every(bar => bar.scrollWidth <= bar.clientWidth)")
    boxes = drawn.evaluate_all("all => all.map(bar => bar.getBoundingClientRect().toJSON())")
    assert len(boxes) > 100
    for a, b in combinations(boxes, 2):
        sides = ("right", "left"), ("bottom", "top")
        assert any(a[end] <= b[start] or b[end] <= a[start] for end, start in sides)


def test_markup_stays_text(visit, tmp_path):
    text = f"des champs <b>&amp; {MARKUP}".replace("\x00", "")  # no text file has one
    page = visit(written(tmp_path, "<i>&amp;.txt", text), lines=True)
    assert shown(page) == [text.replace("\x1b", "\ufffd")]
    assert "[GN le chat]" in bars(page)
    assert "des champs <b>&amp; </script>" in page.locator("#kinds").text_content()
    assert page.title() == "Ambiguity: <i>&amp;.txt"
    assert page.locator("img").count() == 0


def test_without_a_model_there_is_no_best_path(visit, tmp_path):
    chunker = chunker_of(tmp_path, FOREIGN)
    with pytest.warns(troncon.TronconWarning):
        page = visit(text="la glace", chunker=chunker)
    assert page.locator("#sentences .bar").all_inner_texts() == ["Nom", "Verbe"]
    assert page.get_by_role("radio").count() == len(MODES) - 1
    assert page.locator(".bar.best:visible").count() == 0
