"""Works out from a file's own punctuation which of the many BNF notations it is written in."""

import re
from itertools import islice
from typing import NamedTuple

from grammar_core.dialects.bnf import lexicon
from grammar_core.dialects.bnf.lexicon import BARS, BLANK, plain_name
from grammar_core.dialects.head_count import heads_in


class Notation(NamedTuple):
    arrow: str = "→"
    operators: bool = False
    """Whether brackets, `*`, `+` and `?` are EBNF operators rather than terminals."""
    declared: bool = False
    """Whether a comment in the file settles `operators`. Terminals may then be bare or quoted."""
    escapes: bool = False
    """Whether a backslash in quotes escapes. In the standards it does not: `'\\'` is a backslash."""
    letters: bool = False
    """Whether a word is a sequence of symbols, as in `aABe`."""
    angled: bool = False
    numbered: bool = False
    terminator: str = ""
    commas: bool = False
    spaced_names: bool = False
    classes: bool = False
    """Whether `[…]` is a set of characters, as at the W3C, rather than an option."""
    postfix: bool = False
    """Whether the file writes `x*` rather than `{ x }`."""
    infix: bool = False
    """Whether `+`, `*` and `-` between spaces are terminals, although some others are quoted."""
    line_per_alternative: bool = False
    raw_strings: bool = False
    """Whether `r"…"` is one terminal, as no rule has the name `r`."""
    names: frozenset[str] = frozenset()
    """The defined names that reading depends on. Most files have none, so that a new rule rereads nothing else."""
    differences: frozenset[str] = frozenset()
    """Words like `E-T`, which are three symbols and not one name."""

    @property
    def is_textbook(self) -> bool:
        """Whether the arrow is a textbook's. Specifications have other arrows, and keep strictly to their notation."""
        return self.arrow not in ("::=", "=", ":")


class _Rule(NamedTuple):
    start: int
    name: str
    arrow: str
    body: str
    numbered: bool


_QUOTED = "\0"
_SKIM = (
    rf"(?P<comment>/\*(?s:.*?)(?:\*/|\Z)|\(\*(?!\s*[{BARS}])(?:[\s*]|(?=\w[^\r\n]{{0,200}}?\*\)))(?s:.*?)(?:\*?\)(?<=\*\))|\Z)"
    rf"|(?://(?!\s*[{BARS}])|(?<![^\r\n]){BLANK}*+#(?!x[0-9A-F])|(?<=\s){lexicon.TRAILING_HASH})[^\r\n]*"
    rf"|{lexicon.ASIDE})"
    rf"|(?P<class>{lexicon.SURE_CLASS})|(?<![\w>{lexicon.PRIMES}])"
)
_HEAD = re.compile(
    rf"(?<![^\r\n]){BLANK}*+(?:(?P<number>{lexicon.RULE_NUMBER}){BLANK}*+)?(?P<name>{lexicon.ANGLED}|{lexicon.SPACED_NAME})"
    rf"[\s{lexicon.FILLER}]*+(?P<arrow>(?P<strong>{lexicon.STRONG_ARROW})|{lexicon.WEAK_ARROW})"
)
_DIRECTIVE = re.compile(r"(?<![^\r\n])[ \t]*%[a-z][^\r\n]*")
_TERMINALS = re.compile(r"gramlens:[^\r\n]*?\bterminals\s*=\s*(words|letters)\b")
_NOTATION = re.compile(r"gramlens:[^\r\n]*?\bnotation\s*=\s*([a-z,]+)")
_PREC = re.compile(r"%prec\b[ \t]*\S*")
_INFIX = re.compile(rf"[\w>{lexicon.PRIMES}] +[-+*] +[\w<{_QUOTED}]")
_POSTFIX = re.compile(rf"[\w>)\]{_QUOTED}][*+?](?![\w(<])|\) [*+?]")
_OPTION = re.compile(rf"\[\s*(?:{_QUOTED}|<\w|[A-Za-z_-]{{4,}}[\s\],])")


def asked_notations(text: str) -> set[str]:
    """What the file's comments give as `notation=`."""
    return {value for values in _NOTATION.findall(text) for value in values.split(",")}


def count_heads(text: str) -> int:
    return heads_in(text, _HEAD.pattern)


def sniff(text: str, original: str, specification: bool, most_rules: int) -> tuple[Notation, int]:
    """Returns the notation, and the length of any title above the rules."""
    if len(text) > most_rules and (excess := next(islice(_HEAD.finditer(text), most_rules, None), None)):
        text = text[: excess.start()]  # the reader also stops at `limits.rules`
    literals: set[str] = set()
    escapes = _has_escapes(text)
    literal = lexicon.ESCAPED_LITERAL if escapes else lexicon.RAW_LITERAL
    skimmed = re.sub(f"{_SKIM}(?:{lexicon.RAW_STRING}|{literal})", lambda found: _blanked(found, literals), text)
    rules = _rules(_DIRECTIVE.sub(lambda found: " " * len(found[0]), skimmed))
    if not rules:
        return Notation(), 0
    bodies = "\n".join(rule.body for rule in rules)
    names = frozenset(rule.name for rule in rules)
    arrow = rules[0].arrow
    postfix = bool(_POSTFIX.search(bodies))
    # A textbook quotes the bar alone, as in `R → R '|' R | R *`, and means no more by it.
    quotes = literals - ({"'|'", '"|"'} if Notation(arrow).is_textbook else set())
    asked = asked_notations(original) & {"bnf", "ebnf"}
    operators = "ebnf" in asked if asked else bool(quotes) or (specification and postfix)
    tokens = {word for line in _DIRECTIVE.findall(text) for word in line.split()} & lexicon.ANGLED_EMPTY
    notation = Notation(
        arrow=arrow,
        escapes=escapes,
        operators=operators,
        declared=bool(asked),
        angled=any(map(lexicon.is_angled, names)),
        numbered=rules[0].numbered,
        terminator=_terminator(rules, operators),
        line_per_alternative=_is_line_per_alternative(rules, bodies),
        names=names & lexicon.EMPTY_ALONE | tokens,
    )
    if operators:
        w3c = not asked and postfix and arrow == "::=" and "{" not in bodies and not _OPTION.search(bodies)
        commas = "," in bodies and bool(notation.terminator or arrow == "=")
        is_iso = (commas and arrow != "::=") or (arrow == "=" and bool(notation.terminator))
        notation = notation._replace(
            commas=commas,
            raw_strings=names.isdisjoint(("r", "r'")),
            spaced_names=is_iso and any(" " in name and name[0] != "<" for name in names),
            classes=w3c or "#x" in bodies or any(literal[0] == "[" for literal in literals),
            infix=notation.is_textbook and not postfix and not specification and bool(_INFIX.search(bodies)),
            postfix=postfix or (arrow == "::=" and not re.search(r"[\[{]", bodies)),
        )
    elif _is_in_letters(original, rules, notation):
        notation = notation._replace(letters=True, names=frozenset(name for name in names if len(name) > 1))
    else:
        hyphenated = set(re.findall(r"\b\w++(?:-\w++)++", bodies)) - names
        symbols = names | lexicon.TOKEN_WORDS
        differences = frozenset(word for word in hyphenated if symbols.issuperset(word.split("-")))
        notation = notation._replace(differences=differences)
    return notation, _title_length(skimmed, rules[0].start)


def _has_escapes(text: str) -> bool:
    """Whether backslashes escape. Of the two readings, the one that leaves fewer loose quotes and backslashes wins."""
    lines = "\n".join(line for line in text.splitlines() if "\\'" in line or '\\"' in line) if "\\" in text else ""
    raw, escaped = (
        len(re.findall(r"""["'\\]""", re.sub(rf"{literal}|\[[^\]\s]{{0,200}}\]", "", lines)))
        for literal in (lexicon.RAW_LITERAL, lexicon.ESCAPED_LITERAL)
    )
    return escaped < raw


def _blanked(found: re.Match[str], literals: set[str]) -> str:
    if found.lastgroup == "comment":
        return re.sub(r"[^\r\n]", " ", found[0])
    if len(found[0]) > 2:
        literals.add(found[0])
    return _QUOTED * len(found[0])


def _rules(skimmed: str) -> list[_Rule]:
    heads = list(_HEAD.finditer(skimmed))
    ends = [head.start() for head in heads[1:]] + [len(skimmed)]
    bodies = [skimmed[head.end() : end].replace(lexicon.FILLER, "") for head, end in zip(heads, ends, strict=False)]
    rules = [
        _Rule(head.start(), plain_name(head["name"]), head["arrow"], body, bool(head["number"]))
        for head, body in zip(heads, bodies, strict=True)
    ]
    # `Grammar 4.1: lists` and `G = (V, T, P, S)` look like rules, but for the arrow that the real ones have.
    first_strong = next((index for index, head in enumerate(heads) if head["strong"]), 0)
    names = {rule.name for rule in rules[first_strong:]}
    for index, rule in enumerate(rules[:first_strong]):
        words = set(re.findall(rf"{lexicon.ANGLED}|{lexicon.NAME}", rule.body))
        is_tuple = re.match(r"\s*[({<⟨].*,", rule.body)
        if " " not in rule.name and (words & names or "|" in rule.body) and not is_tuple:
            return rules[index:]
    return rules[first_strong:]


def _title_length(skimmed: str, first_rule: int) -> int:
    directive = _DIRECTIVE.search(skimmed, 0, first_rule)
    title = skimmed[: directive.start() if directive else first_rule].rstrip()
    return 0 if "|" in title or not title.strip("\ufeff") else len(title)


def _terminator(rules: list[_Rule], operators: bool) -> str:
    for terminator in ";.":
        ended = sum(rule.body.rstrip().endswith(terminator) for rule in rules)
        if operators or rules[0].arrow in (":", "="):
            enough = ended * 2 >= len(rules)
        else:  # here it is more often a terminal than a terminator
            enough = ended >= (3 if terminator == ";" else 2) and ended >= len(rules) - 1
        if enough:
            return terminator
    return ""


def _is_line_per_alternative(rules: list[_Rule], bodies: str) -> bool:
    """Whether the layout is the C standard's: `name:`, then one alternative on each line, and no bars."""
    below = all(rule.arrow == ":" and re.match(rf"{BLANK}*[\r\n]", rule.body) for rule in rules)
    return below and not re.search(rf"(?<![^\r\n])\s*[{BARS}]", bodies) and not _terminator(rules, operators=True)


def is_glued(word: str, capitals: set[str]) -> bool:
    """Whether the word looks like `aAb`: letters, of which all the capitals are rules."""
    own = set(filter(str.isupper, word))
    is_one = lexicon.LETTER.fullmatch(word) or word.lower() in lexicon.TOKEN_WORDS
    return bool(own) and own <= capitals and word.replace("'", "").isalnum() and not is_one


def _is_in_letters(text: str, rules: list[_Rule], notation: Notation) -> bool:
    if asked := _TERMINALS.search(text):
        return asked[1] == "letters"
    if notation.angled:
        return False
    names = {rule.name for rule in rules}
    bodies = [_PREC.sub("", rule.body).strip().removesuffix(notation.terminator) for rule in rules]
    alternatives = [written.split() for body in bodies for written in re.split(f"[{BARS}]", body)]
    spaced = sum(len(terms) > 1 for terms in alternatives)
    words = {plain_name(word) for terms in alternatives for term in terms for word in re.findall(lexicon.NAME, term)}
    unknown = {word for word in words - names - lexicon.TOKEN_WORDS - lexicon.EMPTY_ALONE if len(word.rstrip("'")) > 1}
    if not all(lexicon.LETTER.fullmatch(name) for name in names):
        inner = re.compile("|".join(re.escape(name) for name in names if name[0].isupper()) or "(?!)")
        return not spaced and any(inner.search(word) for word in unknown)
    capitals = {name[0] for name in names}
    glued = {word for word in unknown if is_glued(word, capitals)}
    if spaced:
        in_spaced = " ".join(term for terms in alternatives if len(terms) > 1 for term in terms)
        has_long_operators = re.search(r"[-+*/<>=:!&.]{2}|\d\d", in_spaced.replace(notation.arrow, ""))
        has_words = any(len(word) > 3 or word in in_spaced for word in unknown - glued)
        return len(glued) > spaced or (bool(glued) and not has_long_operators and not has_words)
    return bool(unknown) or any(re.search(r"\d\w", terms[0]) for terms in alternatives if terms)
