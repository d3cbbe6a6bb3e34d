"""Spells any text so that pdfLaTeX compiles it with no package."""

import re
from unicodedata import name, normalize

from gramlens.views.plain import printable


def _commands(table: str) -> dict[str, str]:
    return {entry[0]: "\\" + entry[1:] for entry in table.split()}


_IN_MATH = _commands("""
    αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu µmu νnu ξxi
    πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega
    ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega
    →to ←gets ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ↑uparrow ↓downarrow ↦mapsto ⟶longrightarrow
    ≤leq ≥geq ≠neq ≡equiv ≈approx ∼sim ≅cong ≐doteq ≺prec ≻succ ≪ll ≫gg ∣mid ∥parallel ⊢vdash ⊣dashv ⊨models
    ∈in ∉notin ∋ni ⊂subset ⊃supset ⊆subseteq ⊇supseteq ⊑sqsubseteq ∪cup ∩cap ⊔sqcup ⊓sqcap ∖setminus ∅emptyset
    ∧wedge ∨vee ¬neg ∀forall ∃exists ⊤top ⊥bot ∞infty ∂partial ∇nabla √surd ∑sum ∏prod ∫int ℓell ℵaleph
    ±pm ∓mp ×times ÷div ·cdot ⋅cdot ∗ast ⋆star ∘circ •bullet ⊕oplus ⊖ominus ⊗otimes ⊙odot ⋄diamond ⋈bowtie ⋯cdots
    ⟨langle ⟩rangle ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil †dagger ‡ddagger
""") | {"⋖": r"<\!\cdot", "⋗": r"\cdot\!>", "−": "-", "′": "'", "″": "''", "‴": "'''", "°": r"^\circ", "ο": "o"}
_IN_MATH |= {greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)}
_IN_TEXT = _commands(r"""
    \textbackslash ^textasciicircum ~textasciitilde <textless >textgreater |textbar …ldots §S ¶P £pounds
    ‘textquoteleft ’textquoteright “textquotedblleft ”textquotedblright –textendash —textemdash ¡textexclamdown
    ¿textquestiondown ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi ␣textvisiblespace
""")
_SPELLINGS = (
    {char: "\\" + char for char in "#$%&_{}"}
    | {char: f"${command}$" for char, command in _IN_MATH.items()}
    | {char: command + "{}" for char, command in _IN_TEXT.items()}
    | {"[": "{[}", "*": "{*}", "`": "{`}", "\t": " ", "\n": " ", "\u00a0": "~"}
)
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327", "`'^~=u.\"rHvdc", strict=True)
)


def latex_text(text: str) -> str:
    """A character that LaTeX's own fonts lack is shown as its code point."""
    spelled = "".join(map(_spelling, normalize("NFC", printable(text))))
    return re.sub(r"-(?=-)", "-{}", spelled)  # two hyphens would be set as a dash


def _spelling(char: str) -> str:
    if char in _SPELLINGS or char.isascii():
        return _SPELLINGS.get(char, char)
    accented = re.fullmatch("([A-Za-z])(.)", normalize("NFD", char))
    if accented and accented[2] in _ACCENTS:
        return f"\\{_ACCENTS[accented[2]]}{{{accented[1]}}}"
    plain = normalize("NFKC", char)
    if plain != char and all(piece.isascii() or piece in _SPELLINGS for piece in plain):
        spelled = "".join(map(_spelling, plain))
        if "SUBSCRIPT" in name(char, ""):
            return rf"\textsubscript{{{spelled}}}"
        if re.search("SUPERSCRIPT|MODIFIER LETTER", name(char, "")):
            return rf"\textsuperscript{{{spelled}}}"
        if name(char, "").startswith("MATHEMATICAL"):
            return spelled
    return rf"\texttt{{<U+{ord(char):04X}>}}"
