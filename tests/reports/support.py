"""A grammar and a gold that do not move with the shipped ones."""

from hypothesis import strategies as st

import troncon

GRAMMAR = """\
nominal = <ADJ-rare>? @(<N-rare> | <ADJ-rare>)
[GN] noun_phrase = agree(<DET>+UNAMB? nominal)
[GN] pronoun = @<PRO+all>
[GP] contracted = agree(<PREP+det>+UNAMB nominal)
[NV] verb = <CL+nom>+UNAMB? (<CL+acc> | <CL+en>)+UNAMB? @<V+ind-rare>
[NV] imperative = @<V+imp> <CL+acc>
[NV] participle = @<V+ppast-rare>
[GA] adjective = @(<ADJ-rare> | <V+ppast-rare>)
[GR] adverb = @<ADV-rare-phrase>
"""
FOREIGN = GRAMMAR.replace("[GN]", "[Nom]").replace("[NV]", "[Verbe]")

GOLD = """\
<GN>La petite</GN> <NV>brise</NV> <GN>la glace</GN>.
<NV>Il revient</NV> <GP>des champs</GP>.
<NV>Il dort</NV> <GP>sous la table</GP>.
<GN>L’élève</GN> <NV>chante</NV>.
"""
MARKUP = "</script><img src=x onerror=alert(1)> & <!-- ]]> $data 😀 le chat \x1b[2J\x00 dort"

_WORDS = """il la le les des du de petite brise glace porte donne tout change en fait bas gris , .
parce que alors bien et comme à peine été fermé l' est zzz 12 500 « » euh""".split()  # noqa: SIM905
texts = st.lists(st.sampled_from(_WORDS), min_size=1, max_size=14).map(" ".join)


def written(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def chunker_of(folder, grammar=GRAMMAR):
    return troncon.Chunker(grammar=written(folder, "small.grammar", grammar))
