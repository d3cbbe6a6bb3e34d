"""The fixes on offer for a document, and their application wherever they are needed."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grammar_core.base.edits import apply_edits
from grammar_core.fixes.engine.catalogue import fixes_of
from grammar_core.fixes.engine.proposal import Fix, Proposal, Target
from grammar_core.fixes.engine.trial import Outcome, try_out
from grammar_core.project.document import Document
from grammar_core.syntax.diagnostics import TextDiagnostic


class Offer(NamedTuple):
    fix: Fix
    target: Target
    proposal: Proposal
    outcome: Outcome | None = None
    """None until it has been tried."""

    def tried(self, document: Document) -> "Offer":
        return self if self.outcome else self._replace(outcome=try_out(document, self.proposal))

    @property
    def key(self) -> tuple[str, object]:
        return self.proposal.title, self.proposal.place

    @property
    def title(self) -> str:
        effect = self.outcome.effect if self.outcome else ""
        caution = self.outcome.caution if self.outcome else self.proposal.caution
        joint = "; " if ": " in self.proposal.title else ": "
        return self.proposal.title + (joint + effect if effect else "") + (f" ({caution})" if caution else "")

    @property
    def is_futile(self) -> bool:
        """Whether it was a guess at a cure, and is none."""
        return self.proposal.must_help and self.outcome is not None and self.outcome.gain <= 0


def offers_for(document: Document, targets: Iterable[Target], only: Fix | None = None) -> list[Offer]:
    """Not yet tried. What several targets propose comes once, for the first of them."""
    offers: dict[tuple[str, object], Offer] = {}
    for target in targets if document.is_whole else ():
        for fix in [only] if only else fixes_of(document.dialect.name).values():
            for proposal in fix.propose(document, target):
                offer = Offer(fix, target, proposal)
                offers.setdefault(offer.key, offer)
    return list(offers.values())


def targets_of(diagnostics: Iterable[TextDiagnostic]) -> list[Target]:
    return [Target(diagnostic.subject, diagnostic) for diagnostic in diagnostics]


def ranked(offers: Iterable[Offer]) -> list[Offer]:
    """Best first: those that work, that keep the parser's behaviour, that stay in one place, that remove more."""

    def rank(offer: Offer) -> tuple[int, ...]:
        outcome = offer.outcome or Outcome(caution=offer.proposal.caution)
        return (
            bool(outcome.refusal),
            offer.fix.last_resort,
            outcome.gain <= 0,
            outcome.gain <= 0 and offer.target.diagnostic is None,
            bool(outcome.caution),
            offer.fix.whole_file,
            -outcome.gain,
        )

    return sorted((offer for offer in offers if not offer.is_futile), key=rank)


class Application(NamedTuple):
    document: Document
    applied: list[Offer]
    refused: list[Offer]


def apply_fix(document: Document, name: str, rule: str | None = None) -> Application:
    """Applies a fix to one rule, or wherever it is needed: one place at a time, each tried on the result so far."""
    fix = fixes_of(document.dialect.name).get(name)
    if fix is None:  # it is another dialect's
        return Application(document, [], [])
    applied: list[Offer] = []
    refused: dict[str, Offer] = {}
    done: set[tuple[str, object]] = set()
    names = [rule] if rule else list(dict.fromkeys(each.name for each in document.grammar.rules))
    while True:
        for offer in _candidates(document, fix, rule, names):
            if offer.key in done:
                continue
            offer = offer.tried(document)
            assert offer.outcome
            if offer.outcome.refusal or offer.is_futile or offer.proposal.place is None:
                done.add(offer.key)
            if offer.outcome.refusal and not offer.proposal.must_help:
                refused[offer.proposal.title] = offer
            elif not offer.outcome.refusal and not offer.is_futile:
                applied.append(offer)
                document = document.with_text(apply_edits(document.text, offer.outcome.edits))
                break
        else:
            return Application(document, applied, list(refused.values()))
        if rule and fix.on_request:
            return Application(document, applied, list(refused.values()))


def _candidates(document: Document, fix: Fix, rule: str | None, names: list[str]) -> Iterator[Offer]:
    if fix.whole_file:
        yield from offers_for(document, [Target("")], fix)
        return
    if rule or not fix.on_request:
        for name in names:
            yield from offers_for(document, [Target(name)], fix)
    for target in targets_of(document.diagnostics()):
        if rule in (None, target.name):
            yield from offers_for(document, [target], fix)
