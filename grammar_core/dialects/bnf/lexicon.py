"""Patterns for the tokens that textbooks and specifications print: arrows, names, quotes and the empty string."""

import re

STRONG_ARROW = r"::=|-->|->|[–—−]>|[→⟶➝➔⇒⟹]"
"""Arrows that are arrows wherever they follow a name at the start of a line."""
WEAK_ARROW = r":=|=>|=|:"
"""Arrows that are also everyday terminals."""
BARS = "|∣│¦｜"
PRIMES = "'′’″"
FILLER = "\ufdd0"
"""In a transcript, this pads a token that is longer in the text. Unicode keeps the code for a program's own use."""
SPACE = rf"[\s\u200b\ufeff{FILLER}]"
BLANK = rf"(?:[^\S\r\n]|[\u200b\ufeff{FILLER}])"

WORD = r"[^\W\d][\w\u0300-\u036f\u0900-\u0dff\u0e30-\u0e4e]*+(?:-\w++)*+"
PRIME = rf"""(?!'[^\w\s'{BARS}]{{1,3}}')[{PRIMES}]"""
NAME = rf"{WORD}(?:{PRIME})*+"
SPACED_NAME = rf"{NAME}(?:[ \t]++\w++(?:-\w++)*+){{0,20}}+"
ANGLED = rf"[<⟨〈] ?\w[^<>⟨⟩〈〉{BARS}\r\n]{{0,120}}+[>⟩〉](?:{PRIME})*+"
RULE_NUMBER = r"\(\d+[a-z]?\)|\[\d+[a-z]?\]|\d+[.):]|\d+(?=\s)|(?:\(?[a-z]\)|[•▪◦])(?=\s)"
_CURLY = r"[“”„][^“”\r\n]*+[”“]|‘[^‘’\r\n]*+’"
RAW_LITERAL = rf"""\"[^"\r\n]*+"|'[^'\r\n]*+'|{_CURLY}"""
ESCAPED_LITERAL = rf"""\"(?:[^"\\\r\n]|\\.)*+"|'(?:[^'\\\r\n]|\\.)*+'|{RAW_LITERAL}"""
RAW_STRING = r"""r(?:"[^"\r\n]++"|'(?=[^'\s]{0,200}?[\[\\(.])[^'\r\n]++')"""
r"""A pattern as Python quotes it. In single quotes it must hold one of `[\(.`, since `r'` is also a name."""
SURE_CLASS = (
    r"\[(?:\^[^\]\r\n]{1,200}+"
    r"""|(?=[^\]\s"'<]{0,200}?(?:#x[0-9A-Fa-f]|(?<![a-z])[a-z]-[a-z]|[a-z]-z|[A-Z]-[A-Z](?![A-Z]{2}[\]_])|\d-\d))"""
    r"[^\]\r\n]{1,200}+)\]"
)
"""Square brackets that can only be a set of characters."""
TRAILING_HASH = rf"#(?=[^#{BARS}\r\n]*?[^\W\d]{{2}}[^#\r\n]*+(?:[\r\n]|\Z))"
"""Among bare terminals, `#` is often a terminal itself. It opens a comment only where words follow."""
COLUMN_GAP = r"(?:(?<=   )|(?<=\t))"
ASIDE = (
    rf"(?:(?<=\s)\(\d+\.\d+[a-z]?\)|{COLUMN_GAP}\(\d\d?\))(?={BLANK}*+(?:[\r\n]|\Z))"
    r"|\{ *(?:(?:printf?|emit) ?\(|\w+'?\.\w+ *:?=)[^{}\r\n]{0,200}+\}"
)
"""What a book prints beside a rule: the number of an equation, or a semantic action. It is kept as a comment."""
SENTENCE = re.compile(
    rf"(?![^\r\n]*?(?:[{BARS}=]|{STRONG_ARROW}))"
    r"(?:(?=[^\W\d]+[,:]?(?: \S+){2})(?=[^\r\n]*?\b(?i:the|is|are|we|this|these|which|follows|following|where)\b)"
    r"|(?![a-z])[^\W\d_]++(?:,? [^\W\d_]++){4,}+[.:][ \t]*+(?![^\r\n]))"
)
"""The start of a line of prose."""
LETTER = re.compile(r"[^\W\d](?:_?[\d₀-₉]*|_\w)'*")

ALWAYS_EMPTY = frozenset(("ε", "ϵ", "ɛ", "𝜀", "𝜖", '""', "''", "%empty"))
ANGLED_EMPTY = frozenset(("<eps>", "<EPS>", "<ε>", "<Empty>", "<EMPTY>", "<Epsilon>", "<EPSILON>"))
EMPTY_ALONE = ANGLED_EMPTY.union(
    "λΛ𝜆∈ЄєƐ", ("epsilon", "Epsilon", "EPSILON", "eps", "\\epsilon", "<empty>", "<epsilon>")
)
"""These are empty only as a whole alternative: in `λ x . E`, the `λ` is a terminal."""
SAYS_EMPTY = re.compile(r"(?i)\b(?:empty|nothing|eps|epsilon|lambda|null|nil|none|vac[ií]o|vazio|vide|leer|[εϵλ])\b")
"""The words that mean "empty" in a comment that stands for an alternative."""

TOKEN_WORDS = frozenset(
    """id ident identifier int integer num number digit letter char string str real float bool boolean const var
    name literal if then else elif fi while do od for begin end print return let true false and or not mod div
    op relop addop mulop other void eof epsilon eps""".split()  # noqa: SIM905
)

KEYWORDS = frozenset(
    """repeat until switch case default break continue goto to downto of in is as elsif elseif endif endwhile endfor
    esac done foreach try catch finally throw new this self nil null def fn func fun public private static extends
    implements xor double long short unsigned newline eol indent dedent""".split()  # noqa: SIM905
)
"""Words that are rarely the name of a rule, and that authors leave bare among quoted terminals."""

_PLAIN = str.maketrans(
    {"′": "'", "’": "'", "″": "''", "‘": "'", "“": '"', "”": '"', "„": '"', "⟨": "<", "〈": "<", "⟩": ">", "〉": ">"}
)
_ASIDES = re.compile(
    r"""/\*(?s:.*?)(?:\*/|\Z)|\(\*\s(?s:.*?)(?:\*\)|\Z)|(?://|(?<!\S)#)[^\r\n]*+"""
    r"""|(?<![\w'}{])(?:"[^"\r\n]*+"|'[^'\r\n]*+')"""
)


def without_asides(text: str) -> str:
    """The text without comments, and with nothing between its quotes. This is rough, since it serves any notation."""
    return _ASIDES.sub(lambda found: "''" if found[0][0] in "'\"" else "", text)


def plain_name(spelled: str) -> str:
    """One spelling for names that differ only in typography."""
    name = spelled if spelled.isascii() else spelled.translate(_PLAIN)
    if name[0] in "'\"[?/" or name.isalnum():
        return name
    return re.sub(r"(?<=^<) | (?=>'*$)", "", " ".join(name.split()))


def is_angled(name: str) -> bool:
    return name[0] == "<" and len(name) > 2 and name.rstrip("'").endswith(">") and re.match(r"\w", name[1]) is not None
