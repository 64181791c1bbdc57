"""The user's own sentences and tokens."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import troncon
from tests.readers.support import read, read_loudly
from troncon.api.chunking import default_chunker, pipeline_of
from troncon.documents.origin import spell
from troncon.files import conllu

TOKENS = ["Il", "aime", "l'", "eau", "de", "New York", ".", "Oui", "."]
FORMS = "le|chat|pomme de terre|dort.|qu'il|l'|homme|dit-il|parce_que|de la|(très|10 000|-|à|M. Roy"


@pytest.mark.parametrize("parting", ["\n", "\t"])
def test_a_sentence_is_the_users_in_either_layout(parting):
    first, second = read(f"{parting.join(TOKENS)}\n\nLe{parting}soir\n", "tokens")
    assert (first.text, list(first.origin.tokens)) == ("Il aime l'eau de New York. Oui.", TOKENS)
    assert (second.text, second.offset) == ("Le soir", 32)


def test_tokens_may_be_parted_by_spaces_and_are_written_back(run):
    result = run("chunk", "--input-format", "tokens", "-f", "bio", input="L'homme dort.\n")
    assert result.stdout == "L'homme\tB-GN\ndort.\tB-NV\n\n"


def test_a_token_of_several_words_is_chunked_as_one():
    tokens = "Le|chemin de fer|passe|à cause de|la|pomme_de_terre|parce que|tout|change"
    document = troncon.chunk(tokens.replace("|", "\n"), document_format="tokens")
    assert [(c.label, c.text, c.head) for c in document.chunks][:3] == [
        ("GN", "Le chemin de fer", "chemin de fer"),
        ("NV", "passe", "passe"),
        ("GP", "à cause de la pomme_de_terre", "pomme_de_terre"),
    ]


def test_such_a_token_has_the_lemma_of_the_whole_and_is_a_term_of_its_own():
    text = "Les|pommes de terre|et|la|pomme_de_terre|valent|une|pomme|et|des|cartes bleues"
    options = {"text": text.replace("|", "\n"), "document_format": "tokens"}
    lemmas = [chunk.lemma for chunk in troncon.chunk(**options).chunks]
    assert lemmas == ["pomme de terre", "pomme de terre", "valoir", "pomme", "carte bleue"]
    counts = {one.term: one.count for one in troncon.terms(**options)}
    assert (counts["pomme de terre"], counts["pomme"], counts["carte bleue"]) == (2, 1, 1)


@settings(max_examples=25)
@given(st.lists(st.sampled_from(FORMS.split("|")), min_size=2, max_size=15))
def test_no_chunk_cuts_a_token_whatever_else_is_in_the_batch(tokens):
    (sentence,) = read("\t".join(tokens), "tokens")
    plain, pipeline = troncon.Sentence("La pomme de terre cuit."), pipeline_of(default_chunker())
    (alone,), (other,) = pipeline.run([sentence], "all"), pipeline.run([plain], "all")
    assert list(pipeline.run([plain, sentence, plain], "all")) == [other, alone, other]
    starts, ends = spell(sentence.text, tokens)
    assert all(chunk.start in starts and chunk.end in ends for chunk in alone.chunks)


def test_nor_does_a_voter_that_has_its_own_words():
    voter = troncon.chunk("La pomme de terre cuit")
    text = "La\npomme de terre\ncuit"
    (voted,) = troncon.combine({"other": voter}, text=text, document_format="tokens")
    assert len(voter.chunks) == 3 and [chunk.text for chunk in voted.chunks] == ["cuit"]


ROWS = "1-2 du _|1 de 3|2 le 3|3 pain 0"
TREE = "# n = 1\n# text = du pain\n" + "".join(
    "{}\t{}\t_\t_\t_\t_\t{}\t_\t_\t_\n".format(*row.split()) for row in ROWS.split("|")
)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("# text = du pain\n", ""),
        ("1\n#", "1\n\n#"),
        ("\tpain", "\t pain"),
        ("3\tpain", "2.1\tx\t_\t_\t_\t_\t_\t_\t_\t_\n3\tpain"),
        ("\n", "\r\n"),
        ("1-2", "1-3"),
        ("1-2", "2-3"),
        ("3\tpain", "4\tpain"),
        ("\t0\t", "\t9\t"),
        ("\t0\t", "\t0"),
        ("du pain", "du vin"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*do not spell")
def test_the_short_cut_for_tidy_conllu_gives_what_the_parser_does(old, new):
    def outcome(sentences):
        try:
            return list(sentences())
        except troncon.TronconError as error:
            return str(error)

    file = f"{TREE}\n\n{TREE.replace(old, new)}\n{TREE}"
    trees = conllu.parse(file.splitlines(), "the text")
    assert outcome(
        lambda: ((s.text, s.origin.tokens, s.origin.tree) for s in read_loudly(file, "conllu"))
    ) == outcome(lambda: ((t.text, [r.form for r, _ in t.tokens], str(t).strip()) for t in trees))
