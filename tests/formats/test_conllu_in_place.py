from dataclasses import replace

import pytest

import troncon
from troncon import Chunk, formats
from troncon.documents.tokens import tokens_of

TREES = """\
# newdoc id = marché
# sent_id = 007\x20
# source = carnet
# text = La pomme de terre du marché coûte 10 000 francs.
1|La|le|DET|_|Definite=Def|2|det|2:det|_
2|pomme de terre|pomme de terre|NOUN|NC|Number=Sing|6|nsubj|_|Gloss=potato
3-4|du|_|_|_|_|_|_|_|_
3|de|de|ADP|_|_|5|case|_|_
4|le|le|DET|_|_|5|det|_|_
5|marché|marché|NOUN|_|_|2|nmod|_|_
6|coûte|coûter|VERB|_|Mood=Ind;VerbForm=Fin|0|root|_|_
6.1|coûte|coûter|VERB|_|_|_|_|6:conj|CopyOf=6
7|10 000|10 000|NUM|_|_|8|nummod|_|_
8|francs|franc|NOUN|_|_|6|obj|_|SpaceAfter=No
9|.|.|PUNCT|_|_|6|punct|_|_

1|Il|il|PRON|_|_|2|nsubj|_|_
2|pleut|pleuvoir|VERB|_|VerbForm=Fin|0|root|_|_

""".replace("|", "\t").replace(";", "|")
TAGS = ["B-GN", "I-GN", "B-GP", "I-GP", "I-GP", "B-NV", "B-GN", "I-GN", "O", "B-NV", "I-NV"]


@pytest.fixture
def trees(tmp_path):
    (tmp_path / "trees.conllu").write_text(TREES, "utf-8")
    return tmp_path / "trees.conllu"


def tags_added(written):
    """The tag of each word, once all else is known to be as it was."""
    tags = []
    for old, new in zip(TREES.split("\n"), written.split("\n"), strict=True):
        if old.partition("\t")[0].isdigit():
            kept, _, ours = new.partition("Chunk=")
            assert kept == (old[:-1] if old.endswith("\t_") else f"{old}|")
            tags.append(ours.partition("|")[0])
        else:
            assert new == old
    return tags


@pytest.mark.parametrize("command", ["chunk", "convert"])
def test_only_misc_changes(run, trees, command):
    written = run(command, trees, "--format", "conllu").stdout
    assert tags_added(written) == TAGS
    trees.write_text(written, "utf-8")
    assert [c.text for c in next(troncon.read(trees)).chunks][:2] == [
        "La pomme de terre",
        "du marché",
    ]
    assert run(command, trees, "--format", "conllu").stdout == written


def test_a_treebank_may_be_its_own_output_only_as_conllu(run, trees):
    assert "also an input" in run("convert", trees, "-o", trees, "-f", "jsonl").stderr
    assert run("convert", trees, "-o", trees, "-f", "conllu").exit_code == 0
    assert tags_added(trees.read_text("utf-8")) == TAGS


def test_a_comment_that_no_tree_would_keep_forbids_that(run, trees):
    trees.write_text(f"{TREES}# reste à annoter\n", "utf-8")
    assert "also an input" in run("convert", trees, "-o", trees, "-f", "conllu").stderr


def test_notes_that_were_added_or_changed_become_comments(trees):
    first = next(troncon.Chunker().stream(trees))
    noted = replace(first, notes={**first.notes, "newdoc id": "foire", "path": 2})
    comments = "".join(formats.render([[noted]], "conllu")).split("\n")[:5]
    assert comments == ["# newdoc id = foire", *TREES.split("\n")[1:4], "# path = 2"]


def test_a_chunk_that_cuts_a_word_is_kept_and_the_loss_of_the_tree_is_said(trees):
    cut = replace(next(troncon.read(trees)), chunks=(Chunk(0, 8, "GN", "La pomme"),))
    with pytest.warns(troncon.TronconWarning, match="without its tree"):
        assert "2\tpomme\t_" in "".join(formats.render([[cut]], "conllu"))


def test_fresh_rows_are_the_tokens_that_other_formats_have():
    text = "Dit-il : « l'homme a 12\u202f500 eu\u00ad\nros, c.-à-d. peut-\nêtre n°4 ». Il dort."
    document = troncon.chunk(text)
    lines = "".join(formats.render([document], "conllu")).splitlines()
    forms = [line.split("\t")[1] for line in lines if "\t" in line]
    assert forms == [token.form for one in document for token in tokens_of(one, "conllu")]
