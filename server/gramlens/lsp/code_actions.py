"""`textDocument/codeAction` and `codeAction/resolve`.

Each fix is tried before its title can tell its effect. On a small grammar that is over before the menu opens. On a
large one the menu opens with what is known, the trials go on, and an entry that is picked untried is tried then.
"""

import asyncio
from contextlib import aclosing, suppress
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcInvalidParams

from gramlens.live.open_file import Snapshot
from gramlens.live.results import MenuEntry, Question
from gramlens.live.worker import JobFailed, WorkerLost
from gramlens.lsp.server import Server
from grammar_core.checks import Stage
from grammar_core.text.edits import Span

_Kind = types.CodeActionKind
_REFACTORINGS = {"inline-rule": _Kind.RefactorInline, "extract-rule": _Kind.RefactorExtract}
_DATA = {"uri": str, "version": int, "span": list, "stages": list, "name": str}
_PATIENCE = 0.1
"""Seconds that the menu waits for trials."""
_QUICK_TO_TRY = 20_000
"""Characters. The trials for a file this small are worth waiting a little longer for."""


def register(server: Server) -> None:
    menus = _Menus(server)
    kinds = [_Kind.QuickFix, _Kind.RefactorRewrite, *_REFACTORINGS.values()]

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions(kinds, resolve_provider=True))
    async def code_action(params: types.CodeActionParams) -> list[types.CodeAction]:
        return await menus.actions(params)

    @server.feature(types.CODE_ACTION_RESOLVE)
    async def resolve(action: types.CodeAction) -> types.CodeAction:
        return await menus.resolve(action)


class _Menus:
    def __init__(self, server: Server) -> None:
        self.server = server
        self.trials: asyncio.Task[None] | None = None
        """Those of the last menu. The user has only one cursor."""

    async def actions(self, params: types.CodeActionParams) -> list[types.CodeAction]:
        server, uri = self.server, params.text_document.uri
        snapshot = await server.snapshot(params.text_document)
        if not snapshot or not snapshot.document.is_whole or uri not in server.squiggles:
            return []
        span, squiggles = server.span(snapshot.lines, params.range), server.squiggles[uri]
        results = squiggles.results_for(snapshot)
        is_small = len(snapshot.lines.text) < _QUICK_TO_TRY
        unknown = is_small and not (results and results.verdict is not None)
        stages = tuple(
            stage for stage in Stage if unknown or any(each.span.touches(span) for each in squiggles.shown[stage])
        )
        question = Question(span, stages)
        entries = await self._entries(uri, snapshot, question, 10 * _PATIENCE if is_small else _PATIENCE)
        shows_disabled = server.supports("text_document.code_action.disabled_support")
        actions = [
            self._action(uri, snapshot, question, entry, params.context.diagnostics)
            for entry in entries
            if shows_disabled or not entry.refusal
        ]
        if actions and entries[0].is_safe and entries[0].diagnostic:
            actions[0].is_preferred = server.supports("text_document.code_action.is_preferred_support") or None
        only = params.context.only
        return [
            each
            for each in actions
            if not only or any(f"{_name(each.kind)}.".startswith(f"{_name(kind)}.") for kind in only)
        ]

    async def _entries(self, uri: str, snapshot: Snapshot, question: Question, patience: float) -> list[MenuEntry]:
        entries: list[MenuEntry] = []
        listed = asyncio.Event()

        async def try_all() -> None:
            with suppress(WorkerLost, JobFailed):
                async with aclosing(self.server.worker.run(uri, snapshot.document, "menu", question)) as menus:
                    async for entries[:] in menus:
                        listed.set()
                        if uri not in self.server.files or not self.server.files[uri].is_current(snapshot):
                            break

        if self.trials:
            self.trials.cancel()
        trials = self.server.spawn(try_all())
        trials.add_done_callback(lambda _: listed.set())
        resolves = self.server.supports("text_document.code_action.resolve_support.properties") or ()
        await listed.wait()
        await asyncio.wait([trials], timeout=patience if "edit" in resolves else None)
        self.trials = trials
        return [entry for entry in entries if entry.edits is not None or "edit" in resolves]

    def _action(
        self, uri: str, snapshot: Snapshot, question: Question, entry: MenuEntry, shown: Any
    ) -> types.CodeAction:
        kind = _Kind.QuickFix if entry.diagnostic else _REFACTORINGS.get(entry.fix, _Kind.RefactorRewrite)
        action = types.CodeAction(entry.title, kind)
        if entry.diagnostic:
            range_ = self.server.range(snapshot.lines, entry.diagnostic.span)
            action.diagnostics = [
                each for each in shown if (each.range, each.code) == (range_, entry.diagnostic.code)
            ] or None
        if entry.refusal:
            action.disabled = types.CodeActionDisabled(entry.refusal[0].upper() + entry.refusal[1:])
        elif entry.edits is None:
            stages = [stage.value for stage in question.stages]
            action.data = {
                "uri": uri,
                "version": snapshot.version,
                "span": question.span,
                "stages": stages,
                "name": entry.name,
            }
        else:
            action.edit = self._edit(uri, snapshot, entry)
        return action

    def _edit(self, uri: str, snapshot: Snapshot, entry: MenuEntry) -> types.WorkspaceEdit:
        return self.server.workspace_edit(
            [(uri, snapshot.version, self.server.text_edits(snapshot.lines, entry.edits or ()))]
        )

    async def resolve(self, action: types.CodeAction) -> types.CodeAction:
        data, server = action.data, self.server
        if action.edit or not isinstance(data, dict):
            return action
        if {key: type(value) for key, value in data.items()} != _DATA:
            raise JsonRpcInvalidParams("This is not an action that gramlens has offered.")
        uri = data["uri"]
        snapshot = await server.snapshot(types.TextDocumentIdentifier(uri))
        entry = None
        if snapshot and snapshot.version == data["version"]:
            if self.trials:
                self.trials.cancel()
            question = Question(Span(*data["span"]), tuple(map(Stage, data["stages"])))
            entry = await server.worker.ask(uri, snapshot.document, "resolve", question, data["name"])
        if not snapshot or not entry or uri not in server.files or not server.files[uri].is_current(snapshot):
            raise JsonRpcContentModified("The text has changed since this fix was offered.")
        if entry.refusal:
            server.tell(f"{action.title}: not applied, because {entry.refusal}.")
        else:
            action.title, action.edit = entry.title, self._edit(uri, snapshot, entry)
        return action


def _name(kind: object) -> str:
    return str(getattr(kind, "value", kind))
