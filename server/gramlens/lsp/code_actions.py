"""`textDocument/codeAction` and `codeAction/resolve`.

Each fix is tried before its title can tell its effect. On a small grammar that is over before the menu opens. On a
large one the menu opens with what is known, the trials go on, and an entry that is picked untried is tried then.

The text can change while a menu is open. So each entry names the text that it was made for, and a client that cannot
hold an edit to a version gets a command in its place, which checks the text when it runs. Another file may
not be open, and so have no version. An edit that reaches one is therefore made only once the entry is picked.
"""

import asyncio
from contextlib import aclosing, suppress
from typing import Any, TypedDict, cast

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcInvalidParams

from gramlens.live import jobs
from gramlens.live.open_file import Snapshot
from gramlens.live.results import MenuEntry, Question
from gramlens.live.worker import JobFailed
from gramlens.lsp.places import change_of
from gramlens.lsp.protocol import failure
from gramlens.lsp.server import Server
from gramlens.lsp.suite_commands import suite_actions
from grammar_core.base.edits import Span
from grammar_core.checks.check import Stage
from grammar_core.editing.terms import Refused

_Kind = types.CodeActionKind
_REFACTORINGS = {"inline-rule": _Kind.RefactorInline, "extract-rule": _Kind.RefactorExtract}
_APPLY_FIX = "gramlens.server.applyFix"
_STALE = "the text has changed since this fix was offered"
_PATIENCE = 0.1
"""Seconds that the menu waits for trials."""
_QUICK_TO_TRY = 20_000
"""In a file with fewer characters than this, the menu waits a little longer for the trials."""

_Made = tuple[MenuEntry, types.WorkspaceEdit | None]


class _Offered(TypedDict):
    """What the client hands back when the user picks an entry."""

    uri: str
    fingerprint: str
    span: list[int]
    stages: list[int]
    name: str


def register(server: Server) -> None:
    menus = _Menus(server)
    kinds = [_Kind.QuickFix, _Kind.RefactorRewrite, *_REFACTORINGS.values(), _Kind.Source]

    async def actions(params: types.CodeActionParams) -> list[types.CodeAction]:
        found = await menus.actions(params) + await suite_actions(server, params)
        only = params.context.only
        found = [action for action in found if not only or any(_is_within(action.kind, kind) for kind in only)]
        return sorted(found, key=lambda action: action.kind != _Kind.QuickFix) if server.coverages else found

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions(kinds, resolve_provider=True))
    async def code_action(params: types.CodeActionParams) -> list[types.CodeAction] | list[types.Command]:
        if _takes_literals(server):
            return await actions(params)
        if not _needs_commands(server):
            return []  # this client has no way to apply a fix
        return [action.command for action in await actions(params) if action.command]

    @server.feature(types.CODE_ACTION_RESOLVE)
    async def resolve(action: types.CodeAction) -> types.CodeAction:
        return await menus.resolve(action)

    @server.command(_APPLY_FIX)
    async def apply_fix(*arguments: Any) -> None:
        await menus.apply(_checked(arguments[1] if len(arguments) == 2 else None))


def _takes_literals(server: Server) -> bool:
    return bool(server.supports("text_document.code_action.code_action_literal_support"))


def _resolves_edits(server: Server) -> bool:
    return "edit" in (server.supports("text_document.code_action.resolve_support.properties") or ())


def _needs_commands(server: Server) -> bool:
    if not server.supports("workspace.apply_edit"):
        return False
    if not _takes_literals(server) or server.supports_experimental("gramlensFixCommands"):
        return True
    return not server.supports("workspace.workspace_edit.document_changes") and not _resolves_edits(server)


class _Menus:
    def __init__(self, server: Server) -> None:
        self.server = server
        self.trials: asyncio.Task[None] | None = None
        """The trials for the last menu. One task is enough, since the user has only one cursor."""

    async def actions(self, params: types.CodeActionParams) -> list[types.CodeAction]:
        server, uri = self.server, params.text_document.uri
        snapshot = await self._snapshot(uri)
        if not snapshot or uri not in server.publishers:
            return []
        span, publisher = server.span(snapshot.lines, params.range), server.publishers[uri]
        is_small = len(snapshot.lines.text) < _QUICK_TO_TRY
        touched = [stage for stage in Stage if any(shown.place.touches(span) for shown in publisher.shown[stage])]
        question = Question(span, tuple(Stage if is_small and not publisher.has_analysed(snapshot) else touched))
        entries = await self._entries(uri, snapshot, question, 10 * _PATIENCE if is_small else _PATIENCE)
        shows_disabled = server.supports("text_document.code_action.disabled_support")
        only = params.context.only
        entries = [entry for entry in entries if (shows_disabled or not entry.refusal) and (only or not entry.is_spare)]
        actions = [self._action(uri, snapshot, question, entry, params.context.diagnostics) for entry in entries]
        if actions and entries[0].is_safe and entries[0].diagnostic and not actions[0].disabled:
            actions[0].is_preferred = server.supports("text_document.code_action.is_preferred_support") or None
        return [action for action in actions if shows_disabled or not action.disabled]

    async def _snapshot(self, uri: str) -> Snapshot | None:
        snapshot = await self.server.snapshot(types.TextDocumentIdentifier(uri))
        if snapshot:  # the worker sees only the files that have been read here
            await asyncio.to_thread(lambda: snapshot.document.partner_file)
        return snapshot

    async def _entries(self, uri: str, snapshot: Snapshot, question: Question, patience: float) -> list[MenuEntry]:
        entries: list[MenuEntry] = []
        listed = asyncio.Event()

        async def try_all() -> None:
            with suppress(JobFailed):
                async with aclosing(self.server.worker.run(uri, snapshot.document, jobs.ListFixes(question))) as menus:
                    async for entries[:] in menus:
                        listed.set()
                        if uri not in self.server.files or not self.server.files[uri].is_current(snapshot):
                            break

        if self.trials:
            self.trials.cancel()
        trials = self.server.spawn(try_all())
        trials.add_done_callback(lambda _: listed.set())
        can_try_later = _resolves_edits(self.server) or _needs_commands(self.server)
        try:
            await listed.wait()
            await asyncio.wait([trials], timeout=patience if can_try_later else None)
        except asyncio.CancelledError:
            trials.cancel()
            raise
        self.trials = trials
        return [entry for entry in entries if entry.edits is not None or can_try_later]

    def _action(
        self, uri: str, snapshot: Snapshot, question: Question, entry: MenuEntry, shown: Any
    ) -> types.CodeAction:
        kind = _Kind.QuickFix if entry.diagnostic else _REFACTORINGS.get(entry.fix, _Kind.RefactorRewrite)
        action = types.CodeAction(entry.title, kind)
        is_deferred = bool(entry.elsewhere) and _resolves_edits(self.server)
        is_command = _needs_commands(self.server) or (
            bool(entry.elsewhere) and not is_deferred and self.server.supports("workspace.apply_edit")
        )
        entry, edit = (entry, None) if is_deferred or is_command else self._with_edit(uri, snapshot, entry)
        if entry.diagnostic:
            range_ = self.server.range(snapshot.lines, entry.diagnostic.place)
            cured = [sent for sent in shown if (sent.range, sent.code) == (range_, entry.diagnostic.code)]
            action.diagnostics = cured or None
        if entry.refusal:
            action.disabled = types.CodeActionDisabled(entry.refusal[0].upper() + entry.refusal[1:])
            return action
        stages = [stage.value for stage in question.stages]
        fingerprint = _fingerprint(snapshot.lines.text)
        offered = _Offered(uri=uri, fingerprint=fingerprint, span=[*question.span], stages=stages, name=entry.name)
        if is_command:
            action.command = types.Command(title=entry.title, command=_APPLY_FIX, arguments=[uri, offered])
            return action
        if _resolves_edits(self.server):
            action.data = offered
        action.edit = edit
        return action

    def _with_edit(self, uri: str, snapshot: Snapshot, entry: MenuEntry) -> _Made:
        """The entry is refused if another file that it edits is no longer as it was read."""
        if entry.edits is None or entry.refusal:
            return entry, None
        read = snapshot.document.resolver
        try:
            others = [change_of(self.server, path, str(read.text(path)), edits) for path, edits in entry.elsewhere]
        except Refused as reason:
            return entry._replace(refusal=str(reason)), None
        own = [(uri, snapshot.version, snapshot.lines, entry.edits)] if entry.edits else []
        return entry, self.server.workspace_edit([*own, *others])

    async def resolve(self, action: types.CodeAction) -> types.CodeAction:
        if not isinstance(action.data, dict):
            return action
        offered = _checked(action.data)
        if action.edit:
            # Neovim resolves every action, and after an error it would apply the edit that it already has.
            if not self._is_for_present_text(offered):
                action.edit = None
                self.server.tell(f"{action.title}: not applied, because {_STALE}.")
            return action
        tried = await self._try(offered)
        if tried is None:
            raise JsonRpcContentModified("The text has changed since this fix was offered.")
        entry, edit = tried
        if entry.refusal:
            self.server.tell(f"{action.title}: not applied, because {entry.refusal}.")
        else:
            action.title, action.edit = entry.title, edit
        return action

    async def apply(self, offered: _Offered) -> None:
        tried = await self._try(offered)
        if tried is None:
            self.server.tell(f"Not applied, because {_STALE}.")
            return
        entry, edit = tried
        if edit is None:
            self.server.tell(f"{entry.title}: not applied, because {entry.refusal}.")
            return
        result = await self.server.workspace_apply_edit_async(types.ApplyWorkspaceEditParams(edit, entry.title))
        if not result.applied:
            self.server.tell(f"{entry.title}: not applied, because the editor refused the edit.")

    async def _try(self, offered: _Offered) -> _Made | None:
        """Returns None if the text has changed since the fix was offered."""
        server, uri = self.server, offered["uri"]
        snapshot = await self._snapshot(uri)
        if not snapshot or not self._is_for_present_text(offered):
            return None
        if self.trials:
            self.trials.cancel()
        question = Question(Span(*offered["span"]), tuple(map(Stage, offered["stages"])))
        try:
            entry = await server.worker.ask(uri, snapshot.document, jobs.ResolveFix(question, offered["name"]))
        except JobFailed:
            raise failure("The fix was not applied, because its trial was stopped.") from None
        if not entry or uri not in server.files or not server.files[uri].is_current(snapshot):
            return None
        return self._with_edit(uri, snapshot, entry)

    def _is_for_present_text(self, offered: _Offered) -> bool:
        file = self.server.files.get(offered["uri"])
        return file is not None and _fingerprint(file.lines.text) == offered["fingerprint"]


def _fingerprint(text: str) -> str:
    """A version does not identify a text, because a file that is loaded again can have the same one."""
    return str(hash(text))


def _checked(data: Any) -> _Offered:
    match data:
        case {"uri": str(), "fingerprint": str(), "span": [int(), int()], "stages": list(), "name": str()}:
            return cast(_Offered, data)
    raise JsonRpcInvalidParams("This is not an action that gramlens has offered.")


def _is_within(kind: str | None, wanted: str) -> bool:
    """Kinds nest by their dots: `refactor.inline` is within `refactor`."""
    return kind is not None and (kind + ".").startswith(wanted + ".")
