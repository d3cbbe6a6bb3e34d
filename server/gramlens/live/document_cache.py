"""What the worker keeps of one open file."""

import time
from contextlib import suppress
from threading import Lock
from typing import NamedTuple

from gramlens.live.messages import Start
from grammar_core.base.budget import checkpoint
from grammar_core.base.file_resolver import Answer, FileResolver, Question
from grammar_core.counterexamples.explainer import Explainer, Memory
from grammar_core.fixes.engine.offers import Offer
from grammar_core.fixes.engine.trial import TrialOutcome
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings

_SECONDS_BETWEEN_LOOKS = 0.005


class Version:
    def __init__(self, document: Document, explainer: Explainer) -> None:
        self.document = document
        self.explainer = explainer
        self.outcomes: dict[object, TrialOutcome | None] = {}
        self.menus: set[object] = set()
        """The menus whose entries are being tried."""
        self._trying = Lock()

    def recalled(self, offer: Offer) -> Offer:
        return offer._replace(outcome=self.outcomes.get(offer.key))

    def tried(self, offer: Offer) -> Offer:
        offer = self.recalled(offer).tried(self.document)
        self.outcomes[offer.key] = offer.outcome
        return offer

    def tried_in_turn(self, offer: Offer, for_menu: bool) -> Offer:
        """Background jobs take turns, menus first, so that none repeats a search that another has begun.

        An urgent job must not call this: the job whose turn it is stands still until the urgent one ends.
        """
        while (self.menus and not for_menu) or not self._trying.acquire(blocking=False):
            checkpoint()
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        try:
            return self.tried(offer)
        finally:
            self._trying.release()


class _Request(NamedTuple):
    """All that a document is read from."""

    text: str
    file_name: str
    settings: Settings
    resolver: tuple[str, dict[Question, Answer]]


class DocumentCache:
    def __init__(self) -> None:
        self.text = ""
        self.resolver: tuple[str, dict[Question, Answer]] = ("", {})
        self._memory: Memory = {}
        self.latest: Version | None = None
        self._request: _Request | None = None
        """The request that `latest` was read from."""
        self._ahead: tuple[_Request, Document] | None = None
        """The text that was read ahead. It may be broken, so it must not replace `latest` and its analysis."""
        self._reading = Lock()

    def version(self, text: str, start: Start) -> Version:
        request = _Request(text, start.file_name, start.settings, start.resolver or self.resolver)
        with self._reading:
            checkpoint()
            last, ahead, self._ahead = self.latest, self._ahead, None
            if last is None or request != self._request:
                document = ahead[1] if ahead and ahead[0] == request else self._read(request)
                is_same = last and last.document.analysis is document.analysis
                explainer = last.explainer if last and is_same else Explainer(document.analysis, self._memory)
                last = self.latest = Version(document, explainer)
                self._request = request
            return last

    def read_ahead(self, text: str) -> None:
        """Reads the text on the guess that nothing else has changed. The job will meet any fault, and report it."""
        with self._reading, suppress(Exception):
            if self._request and text is self.text and text != self._request.text:
                request = self._request._replace(text=text)
                self._ahead = (request, self._read(request))

    def _read(self, request: _Request) -> Document:
        text, file_name, settings, (path, seen) = request
        previous = self.latest.document if self.latest else None
        return Document(text, file_name, settings, previous, FileResolver(path, seen.get))
