"""An editor for tests: pytest-lsp's client, which checks each message against the capabilities of a real one.

It keeps its own copy of each text, and counts positions by encoding it, with no help from the product.
"""

import asyncio
import re
import sys
from contextlib import asynccontextmanager
from textwrap import dedent

import psutil
from lsprotocol import types
from pygls.lsp.client import LanguageClient as PlainClient
from pygls.protocol import default_converter
from pytest_lsp import LanguageClient, client_capabilities
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES, register_lsp_features

from support.tools import tool

PROFILES = {"code": "visual-studio-code", "neovim": "neovim@v0.11.0", "emacs": "emacs"}
CURSOR = "‸"
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_ON_TESTS = ("testResults", "testing", "testsChanged", "testsOutdated", "coverage")
_CONVERTER = default_converter()
"""It compiles a function for each type that it meets, so all clients share it."""


async def until(condition, seconds=30):
    async with asyncio.timeout(seconds):
        while not (result := condition()):
            await asyncio.sleep(0.005)
    return result


class Editor:
    def __init__(self, folder):
        self.folder = folder
        self.published = []
        self.notifications = []
        self.traces = []
        self.comparing = []
        self.testing = []
        self.buffers = {}
        self.log = ""
        self.client = LanguageClient(converter_factory=lambda: _CONVERTER)
        own = {
            types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS: lambda params: self.published.append(params),
            types.CLIENT_REGISTER_CAPABILITY: lambda params: None,
            types.WORKSPACE_CODE_LENS_REFRESH: lambda params: None,
            types.LOG_TRACE: lambda params: self.traces.append(params.message),
            "gramlens/comparing": lambda params: self.comparing.append(params),
            "gramlens/verdict": lambda params: self.notifications.append(params),
        }
        own |= {f"gramlens/{name}": self._noting(name) for name in _ON_TESTS}
        register_lsp_features(self.client, {**DEFAULT_CLIENT_FEATURES, **own})

    def _noting(self, name):
        return lambda params: self.testing.append((name, params))

    async def start(self, profile, workspace=True, flags=(), **options):
        await PlainClient.start_io(self.client, tool("gramlens"), "serve", "--stdio", *flags)
        self.client._stderr_forwarder = asyncio.create_task(self._keep_log())
        self.process = psutil.Process(self.client._server.pid)
        if isinstance(profile, str):
            capabilities = client_capabilities(PROFILES[profile])
        else:
            capabilities = profile or types.ClientCapabilities()
        if profile == "code":
            capabilities.experimental = {"gramlens": True, "gramlensTests": True}
        root = self.folder.as_uri() if workspace else None
        result = await self.client.initialize_session(types.InitializeParams(capabilities, root_uri=root, **options))
        self.capabilities = result.capabilities
        self.codec, self.unit = _UNITS[result.capabilities.position_encoding or "utf-16"]

    async def _keep_log(self):
        """Takes the place of pytest-lsp's reader of standard error, which only passes it on."""
        while chunk := await self.client._server.stderr.read(65536):
            text = chunk.decode(errors="replace")
            self.log += text
            sys.stderr.write(text)

    async def shut_down(self):
        try:
            async with asyncio.timeout(10):
                await self.client.shutdown_session()
        finally:
            await self.kill()

    async def kill(self):
        if self.client._server.returncode is None:
            self.client._server.kill()
        await self.client.stop()

    async def close_all(self):
        """Closes each buffer, and waits until the server has done so too."""
        for buffer in list(self.buffers.values()):
            buffer.close()
        nowhere = types.TextDocumentIdentifier("untitled:never-opened")
        async with asyncio.timeout(10):
            await self.client.text_document_folding_range_async(types.FoldingRangeParams(nowhere))

    def move_to(self, folder):
        """Makes `folder` the workspace, drops the settings, and forgets what the server has sent so far."""
        self.configure()
        added, removed = ([types.WorkspaceFolder(path.as_uri(), path.name)] for path in (folder, self.folder))
        event = types.WorkspaceFoldersChangeEvent(added, removed)
        self.client.workspace_did_change_workspace_folders(types.DidChangeWorkspaceFoldersParams(event))
        self.folder = folder
        self.testing.clear()
        for received in (self.published, self.notifications, self.traces, self.comparing, self.client.shown_documents):
            received.clear()

    @property
    def messages(self):
        return [each.message for each in self.client.messages]

    def open(self, name, text, language="", saved=False):
        return Buffer(self, name, dedent(text).lstrip("\n"), language, saved)

    def configure(self, **settings):
        self.client.set_configuration(settings, section="gramlens")
        self.client.workspace_did_change_configuration(types.DidChangeConfigurationParams({"gramlens": settings}))


class Buffer:
    def __init__(self, editor, name, text, language, saved):
        self.editor, self.client = editor, editor.client
        self.uri = name if ":" in name else (editor.folder / name).as_uri()
        self.cursor, self.text, self.version = max(text.find(CURSOR), 0), text.replace(CURSOR, ""), 1
        self.id = types.TextDocumentIdentifier(self.uri)
        if saved:
            (editor.folder / name).write_text(self.text, "utf-8", newline="")
        editor.buffers[self.uri] = self
        item = types.TextDocumentItem(self.uri, language, 1, self.text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def position(self, offset):
        lines = re.split(r"\r\n|\r|\n", self.text[:offset])
        return types.Position(len(lines) - 1, len(lines[-1].encode(self.editor.codec)) // self.editor.unit)

    def offset(self, position):
        start = [0, *(end.end() for end in re.finditer(r"\r\n|\r|\n", self.text))][position.line]
        encoded = self.text[start:].encode(self.editor.codec)[: position.character * self.editor.unit]
        return start + len(encoded.decode(self.editor.codec))

    def range(self, start, end):
        return types.Range(self.position(start), self.position(end))

    def under(self, range_):
        return self.text[self.offset(range_.start) : self.offset(range_.end)]

    def move_to(self, context):
        """`context` is a part of the text, with the cursor drawn in it or else meant at its start."""
        self.cursor = self.text.index(context.replace(CURSOR, "")) + max(context.find(CURSOR), 0)
        return self

    def edit(self, start, end, text):
        change = types.TextDocumentContentChangePartial(self.range(start, end), text)
        self.text, self.version = self.text[:start] + text + self.text[end:], self.version + 1
        named = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(named, [change]))

    def replace(self, old, new):
        start = self.text.index(old)
        self.edit(start, start + len(old), new)

    def apply(self, edit):
        """A workspace edit's share for this buffer, or a list of text edits."""
        if isinstance(edit, types.WorkspaceEdit):
            changes = [each for each in edit.document_changes or () if each.text_document.uri == self.uri]
            assert all(each.text_document.version in (None, self.version) for each in changes)
            edit = changes[0].edits if changes else edit.changes[self.uri]
        spans = [(self.offset(each.range.start), self.offset(each.range.end), each.new_text) for each in edit]
        for start, end, text in sorted(spans, key=lambda span: span[:2])[::-1]:
            self.edit(start, end, text)

    def close(self):
        self.editor.buffers.pop(self.uri, None)
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.id))

    @property
    def publications(self):
        return [each for each in self.editor.published if each.uri == self.uri]

    async def diagnostics(self, *codes, where=None):
        """Waits until the present version has just these codes, or satisfies `where`."""

        def current():
            last = self.publications[-1:]
            if last and last[0].version == self.version:
                found = list(last[0].diagnostics)
                if where(found) if where else {each.code for each in found} == set(codes):
                    return [found]
            return None

        try:
            return (await until(current))[0]
        except TimeoutError:
            raise AssertionError(f"wanted {codes}, last saw {self.publications[-1:]}") from None

    async def ask(self, method, at_cursor=True, **params):
        """`textDocument/<method>`, at the cursor unless that is turned off."""
        full = f"textDocument/{method}"
        params |= {"position": self.position(self.cursor)} if at_cursor else {}
        return await self.client.protocol.send_request_async(
            full, types.METHOD_TO_TYPES[full][2](text_document=self.id, **params)
        )

    async def hover(self, context=None):
        answer = await (self.move_to(context) if context else self).ask("hover")
        return answer.contents.value if answer else ""

    async def verdict(self):
        """What the lens says once the analysis has ended."""
        async with asyncio.timeout(30):
            while True:
                titles = [each.command.title for each in await self.ask("codeLens", False)]
                if titles != ["Analysing…"]:
                    return "".join(titles)
                await asyncio.sleep(0.01)

    async def actions(self, context=None, only=None):
        cursor = (self.move_to(context) if context else self).cursor
        shown = self.publications[-1].diagnostics if self.publications else []
        context = types.CodeActionContext(shown, only)
        return await self.ask("codeAction", False, range=self.range(cursor, cursor), context=context)

    async def pick(self, title, context=None):
        action = next(each for each in await self.actions(context) if each.title.startswith(title))
        action = action if action.edit else await self.client.code_action_resolve_async(action)
        self.apply(action.edit)
        return action


@asynccontextmanager
async def running(folder, profile="code", **options):
    editor = Editor(folder)
    await editor.start(profile, **options)
    try:
        yield editor
    except BaseException:
        await editor.kill()
        raise
    await editor.shut_down()


class SharedEditors:
    """Keeps a server running for each profile, because a start takes far longer than most tests do."""

    def __init__(self):
        self._idle = {}

    @asynccontextmanager
    async def lent(self, folder, profile):
        if editor := self._idle.pop(profile, None):
            editor.move_to(folder)
        else:
            editor = Editor(folder)
            await editor.start(profile)
        try:
            yield editor
            await editor.close_all()
        except BaseException:
            await editor.kill()
            raise
        # A server gives some messages only once, so the next test could miss them.
        if editor.messages or "Traceback" in editor.log:
            await _retire(editor)
        else:
            self._idle[profile] = editor

    async def shut_down(self):
        await asyncio.gather(*map(_retire, self._idle.values()))


async def _retire(editor):
    await editor.shut_down()
    assert "Traceback" not in editor.log
