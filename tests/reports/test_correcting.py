"""Correcting chunks on the page, in a real browser, as far as the model that they train."""

import json

import pytest

import troncon
from tests.reports.support import FOREIGN, GOLD, GRAMMAR, MARKUP, chunker_of, written

FIELDS = "Il revient des champs."
ICE = "La petite brise la glace."


@pytest.fixture
def correcting(visit):
    def start(*lines, **options):
        page = visit(**({"text": "\n".join(lines), "lines": True} if lines else {}), **options)
        page.get_by_role("button", name="Correct the chunks").click()
        return page

    return start


def bar(page, chunk):
    return page.get_by_role("button", name=chunk)


def bars(page, which=".best"):
    titles = page.locator(f"#sentences .bar{which}").evaluate_all("all => all.map(b => b.title)")
    return sorted(title[: title.index("], ") + 1] for title in titles)


def word(page, text):
    return page.locator(".word").get_by_text(text, exact=True)


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def downloaded(page, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name="Download", exact=True).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def chunks_in(path):
    return [[f"[{c.label} {c.text}]" for c in one.chunks] for one in troncon.read(path)]


def progress(page):
    return page.locator("#progress").inner_text()


def test_from_clicks_to_a_model_that_follows_them(correcting, small, tmp_path):
    page = correcting(*(f"{who} mange des prunes." for who in ("Il", "On", "Elle")))
    for sentence in page.locator(".sentence").all():
        bar(sentence, "[GP des prunes]").click()
        sentence.get_by_role("button", name="Accept").click()
    gold = downloaded(page, tmp_path)
    assert gold.name == "corrections.jsonl"
    assert chunks_in(gold)[2] == ["[NV Elle mange]", "[GP des prunes]"]
    assert troncon.evaluate(gold, chunker=small).f == 0.5

    troncon.train(gold, tmp_path / "my.model", adapt=True, epochs=40, chunker=small)
    grammar = written(tmp_path, "small.grammar", GRAMMAR)
    adapted = troncon.Chunker(grammar=grammar, model=tmp_path / "my.model")
    assert troncon.evaluate(gold, chunker=adapted).f == 1


def test_a_choice_drops_its_rivals_and_refills_their_words(correcting, tmp_path):
    page = correcting(gold=written(tmp_path, "a.brackets", "<GN>La petite brise</GN> la glace."))
    assert bars(page) == ["[GN La petite brise]"]
    places = [one.bounding_box() for one in page.locator("#sentences .bar").all()]
    bar(page, "[NV brise]").click()
    assert bars(page) == ["[GN La petite]", "[NV brise]"]
    assert bars(page, ".chosen") == ["[NV brise]"]
    assert "[GN La petite brise]" in bars(page, ".dropped")
    assert [one.bounding_box() for one in page.locator("#sentences .bar").all()] == places
    bar(page, "[NV brise]").click()
    assert bars(page) == ["[GN La petite]"]
    bar(page, "[GN La petite brise]").dblclick()
    assert bars(page) == ["[GN La petite brise]"]


@pytest.mark.parametrize("how", ["two clicks", "drag"])
def test_marking_a_chunk_that_the_lattice_lacks(correcting, tmp_path, how):
    page = correcting("Il dort sous la table zzz, hélas.")
    if how == "drag":
        word(page, "zzz").drag_to(word(page, "sous"))
    else:
        word(page, "sous").click()
        word(page, "zzz").click()
    page.get_by_role("button", name="Mark as GP").click()
    word(page, "dort").click()
    page.get_by_role("button", name="no chunk").click()
    word(page, "hélas").click()
    press(page, "0 Enter")
    assert chunks_in(downloaded(page, tmp_path)) == [["[GP sous la table zzz]"]]


def test_the_keyboard_is_enough(correcting, small, tmp_path):
    page = correcting(FIELDS, "Il dort.")
    [label] = {"GN", "GP"} - {small.chunk(FIELDS).chunks[-1].label}
    press(page, "ArrowRight ArrowRight ArrowRight ArrowDown ArrowDown Space")
    assert bars(page, ".chosen") == [f"[{label} des champs]"]
    press(page, "a ArrowDown Delete")
    assert "[NV Il dort]" not in bars(page)
    press(page, "Shift+ArrowRight Shift+Digit2 p n a")
    assert chunks_in(downloaded(page, tmp_path)) == [
        ["[NV Il revient]", f"[{label} des champs]"],
        ["[GN Il dort]"],
    ]
    page.get_by_label("Search").press_sequentially("zan")
    assert progress(page) == "2 sentences accepted."


def test_the_most_doubtful_come_first_and_only_the_accepted_download(correcting, small, tmp_path):
    page = correcting("Il dort.", ICE, FIELDS, "Il chante.")
    headings = page.locator(".sentence h3").all_inner_texts()
    doubts = [float(heading.split()[-1]) for heading in headings]
    assert doubts == sorted(doubts, reverse=True)
    assert {heading.split()[1] for heading in headings[:2]} == {"2", "3"}
    assert page.locator("#download").is_disabled()
    press(page, "a a a")
    page.locator("button.best").first.click()
    assert progress(page) == "2 sentences accepted, 1 changed but not accepted."
    lines = downloaded(page, tmp_path).read_text("utf-8").splitlines()
    numbers = [int(heading.split()[1]) for heading in headings]
    assert [json.loads(line)["sentence"] for line in lines] == sorted(numbers[1:3])
    page.get_by_label("Show").select_option(label="left to do")
    assert page.locator(".sentence h3").all_inner_texts() == [headings[0], headings[3]]


def test_work_and_undo_survive_a_reload(correcting):
    page = correcting(FIELDS)
    states = [bars(page)]
    for keys in "ArrowDown Delete", "Shift+ArrowRight 1":
        press(page, keys)
        states.append(bars(page))
    press(page, "a")
    page.reload()
    assert (progress(page), bars(page)) == ("1 sentence accepted.", states[-1])
    assert "[GA Il revient]" in states[-1]
    for state in reversed(states):
        press(page, "Control+z")
        assert bars(page) == state
    page.reload()
    assert (progress(page), bars(page)) == ("0 sentences accepted.", states[0])
    assert page.get_by_role("button", name="Undo").is_disabled()


def test_each_text_has_its_own_work_even_under_one_name(correcting, tmp_path):
    press(correcting(FIELDS, "Il dort."), "a a")
    other = correcting(FIELDS, "Il chante.")
    assert progress(other) == "0 sentences accepted."
    press(other, "a")
    with pytest.warns(troncon.TronconWarning):
        foreign = correcting(FIELDS, "Il dort.", chunker=chunker_of(tmp_path, FOREIGN))
    assert progress(foreign) == "0 sentences accepted."
    assert "[Verbe Il dort]" in bars(foreign)
    assert progress(correcting(FIELDS, "Il dort.")) == "2 sentences accepted."


def test_two_tabs_of_one_page_share_their_work(correcting):
    first, second = correcting(FIELDS, "Il dort."), correcting(FIELDS, "Il dort.")
    press(first, "a")
    press(second, "n a")
    for page in first, second:
        page.get_by_text("2 sentences accepted.").wait_for()


def test_the_text_comes_back_exactly_with_offsets_in_code_points(correcting, small, tmp_path):
    text = f'👩‍👩‍👧 𝒳 e\u0301te\u0301\u2028\u00a0 "q" \\ \ufeff{MARKUP} 🎉 zut'
    page = correcting(text=[troncon.Sentence(text)])
    word(page, "🎉").click()
    word(page, "zut").click()
    press(page, "Digit1 a")
    gold = downloaded(page, tmp_path)
    [line] = gold.read_text("utf-8").splitlines()
    record = json.loads(line)
    assert record["text"] == text
    assert all(text[one["start"] : one["end"]] == one["text"] for one in record["chunks"])
    assert {"[GN le chat]", "[GA 🎉 zut]"} <= set(*chunks_in(gold))
    assert troncon.evaluate(gold, chunker=small).right == len(record["chunks"]) - 1
    assert page.locator("img").count() == 0


def test_gold_comes_back_as_it_was(correcting, tmp_path):
    gold = written(tmp_path, "gold.brackets", GOLD)
    page = correcting(gold=gold, mode="shortest")
    page.locator("#label").select_option(label="NV")
    page.locator(".sentence").first.focus()
    press(page, "a a a a")
    assert chunks_in(downloaded(page, tmp_path)) == chunks_in(gold)


def test_a_download_loads_into_another_page(correcting, tmp_path):
    first = correcting("Il dort.", FIELDS)
    press(first, "ArrowRight 1 a a")
    file = downloaded(first, tmp_path)
    expected = chunks_in(file)[1:]
    page = correcting(FIELDS, ICE)
    page.locator("#file").set_input_files(file)
    page.get_by_text("Loaded 1 sentence. Not on this page, and left out: 1.").wait_for()
    assert chunks_in(downloaded(page, tmp_path)) == expected
    press(page, "z")
    good = {"text": ICE, "chunks": []}
    for problem, chunks in {
        "is not a sentence in jsonl": None,
        "has the label NP": [(0, 2, "NP")],
        "has a chunk outside its words": [(0, 99, "GN")],
        "has chunks that overlap": [(0, 9, "GN"), (3, 9, "GA")],
    }.items():
        chunks = chunks and [dict(zip(("start", "end", "label"), c, strict=True)) for c in chunks]
        lines = map(json.dumps, [good, good | {"chunks": chunks}])
        page.locator("#file").set_input_files(written(tmp_path, "bad.jsonl", "\n".join(lines)))
        page.get_by_text(f"Nothing was loaded from bad.jsonl: line 2 {problem}").wait_for()
        assert progress(page).startswith("0 sentences accepted.")


def test_a_sentence_that_is_not_drawn_whole_cannot_be_accepted(correcting):
    page = correcting("x" * 2001)
    page.locator(".sentence").focus()
    press(page, "a")
    assert "too long" in page.locator(".tools").inner_text()
    assert progress(page) == "0 sentences accepted."


def test_a_browser_that_keeps_nothing_says_so(correcting, tmp_path):
    page = correcting("Il dort.")
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    assert page.get_by_role("alert").count() == 0
    press(page, "a")
    assert "not keeping your work" in page.get_by_role("alert").inner_text()
    assert chunks_in(downloaded(page, tmp_path)) == [["[NV Il dort]"]]
