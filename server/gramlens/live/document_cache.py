"""What the worker keeps of one open file."""

from threading import Lock

from gramlens.live.messages import Start
from grammar_core.base.budget import checkpoint
from grammar_core.base.file_resolver import Answer, FileResolver
from grammar_core.counterexamples.explainer import Explainer, Memory
from grammar_core.fixes.engine.offers import Offer
from grammar_core.fixes.engine.trial import TrialOutcome
from grammar_core.project.document import Document


class Version:
    def __init__(self, document: Document, explainer: Explainer) -> None:
        self.document = document
        self.explainer = explainer
        self.outcomes: dict[object, TrialOutcome | None] = {}

    def recalled(self, offer: Offer) -> Offer:
        return offer._replace(outcome=self.outcomes.get(offer.key))

    def tried(self, offer: Offer) -> Offer:
        offer = self.recalled(offer).tried(self.document)
        self.outcomes[offer.key] = offer.outcome
        return offer


class DocumentCache:
    def __init__(self) -> None:
        self.text = ""
        self.resolver: tuple[str, dict[str, Answer]] = ("", {})
        self._read_with: object = None
        self._memory: Memory = {}
        self.latest: Version | None = None
        self._reading = Lock()

    def version(self, text: str, start: Start) -> Version:
        with self._reading:
            checkpoint()
            last = self.latest
            if last is None or self._read_with != (text, start.settings, start.resolver):
                path, seen = start.resolver or self.resolver
                document = Document(
                    text, start.file_name, start.settings, last.document if last else None, FileResolver(path, seen.get)
                )
                self._read_with = (text, start.settings, start.resolver)
                is_same = last and last.document.analysis is document.analysis
                explainer = last.explainer if last and is_same else Explainer(document.analysis, self._memory)
                last = self.latest = Version(document, explainer)
            return last
