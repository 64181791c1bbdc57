"""Patterns for tokens that hold a stop, a slash or a sign. All are verbose and ignore case."""

import re


def _any_of(words: str) -> str:
    return f"(?:{'|'.join(sorted(words.split(), key=len, reverse=True))})"


# None is a word that could follow a stop typed with no space.
_EXTENSION = _any_of(
    """txt md rst tex bib rtf pdf ps eps doc docx odt xls xlsx ods ppt pptx odp epub csv tsv json
    jsonl xml xsl xsd dtd yaml yml toml ini cfg conf env lock log bak tmp dat db sql sqlite html htm
    xhtml css scss js jsx ts tsx php asp aspx jsp cgi py pyc ipynb rb pl java jar class kt cpp cc
    hpp cs rs go sh bash bat ps1 exe dll so bin msi apk deb rpm dmg iso img zip gz tgz bz2 xz tar
    rar 7z png jpg jpeg gif svg bmp tif tiff webp ico psd mp3 mp4 m4a wav ogg flac avi mkv mov webm
    srt vtt ttf otf pem crt properties gradle conllu"""
)
_PART = r"[\w.+-]{0,63}\w"
#: calcul_taxes.py, src/main.c, /etc/hosts, ~/.bashrc, C:\Temp
FILE = rf"""(?:
      (?<![\w/]) (?: (?:~|\.\.?)/ | /(?=[\w.-]+/\w) | [a-z]:\\ ) (?:{_PART}[/\\]){{0,20}} {_PART}
    | (?<![\w.)"»]) \.(?-i: [a-z]{{2,12}}(?:rc|ignore|access) | {_EXTENSION} ) (?![\w'])
    | (?:\w[\w.-]{{0,63}}/){{0,20}} \w[\w-]{{0,63}} (?:\.[\w-]{{1,20}}){{0,4}}?
      \.(?: (?-i:{_EXTENSION}|{_EXTENSION.upper()}) | (?<=\w\w\.)(?-i:[ch])(?![.-]\w) )
      (?![\w']|\.(?-i:[a-z0-9]))
    )"""

_MEASURE = r"(?: [kcmdµμn]?[gl] | [kcmµμn]?m[23²³]? | m?mol | ha | hl | min | mn | [kmg]wh? )"
_PERIOD = r"(?: [hsj] | sec | an | jour | heure | semaine | mois | hab | pers )"
_COUNTED = r"(?: [€$£%] | euros? | dollars? | francs | tours | heures | hab\. | [^\W\d_]{1,4} )"
#: km/h, 48mg/l, UI/ml, €/m², mg/kg/jour
RATIO = rf"""(?: (?:\d+(?:[.,]\d+)?)? (?: {_COUNTED}[23²³]? | [^\W\d_]+(?=/{_MEASURE}) )
    (?: /\d{{0,3}} (?:{_MEASURE}|{_PERIOD}[2²]?) ){{1,3}} (?![\w'/]) )"""

#: +7, -3,5
SIGNED = r"[+−±–-] \d++ (?:[.,·]\d+)*+ (?:[^\W\d_]{1,3})?+ (?![\w-])"

# After a stop, a slash or a hyphen, the ending must suit the last letter of the word.
_FEMININE = r"""(?: e | (?<=n.)ne | (?<=l.)le | (?<=[tu].)te | (?<=[sx].)se | (?<=f.)ve | (?<=e.)sse
    | (?<=r.)(?:[èe]re|ière) | (?<=[rx].)(?:t?rice|e?use|ale|elle) | (?<=il.)elle | (?<=ils.)elle
    )"""
#: adhérent.e.s, un·e, lecteur/rice/s, élu-e-s; but not "vite.se" or "dis-le".
INCLUSIVE = rf"""(?: [^\W\d_]{{2,30}}+ (?:-[^\W\d_]{{3,30}}+)?? (?:
      [·•] [^\W\d_]{{1,6}} (?:[·•][sx])?
    | (?-i: (?: [./] | -(?=es?\b|[^\W\d_]+-s\b) ) {_FEMININE} (?:[.·•/-]?s)? )
    ) (?![\w']) )"""
_STEM = re.compile(r"(.+?)(?:[.·•/(]|-(?=\w+-s$|es?$))")


def is_a(shape: str, form: str) -> bool:
    """The pattern is compiled on first use: most runs need none."""
    return bool(re.fullmatch(shape, form, re.VERBOSE | re.IGNORECASE))


def inclusive_stem(form: str) -> tuple[str, bool]:
    """The masculine word in an inclusive form, or nothing; and whether the form is plural."""
    if not (stem := _STEM.match(form)) or not ("(" in form or is_a(INCLUSIVE, form)):
        return "", False
    return "tous" if stem[1] == "tou" else stem[1], form.endswith(("s", "x"))
