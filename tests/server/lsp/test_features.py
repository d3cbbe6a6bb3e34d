"""Navigation, completion, colours and the rest, through clients with the capabilities of real editors."""

import asyncio
from pathlib import Path

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.uris import to_fs_path

from support.client import running
from support.tools import ROOT

CALCULATOR = (ROOT / "examples/calculator.y").read_text()
PAIR = {name: (ROOT / "examples" / name).read_text() for name in ("statements.y", "statements.l")}


def lines(buffer, locations):
    return [buffer.text.splitlines()[each.range.start.line].strip() for each in locations]


async def test_definition_type_references_and_highlights(any_editor):
    buffer = any_editor.open("g.y", CALCULATOR).move_to("'+' pro‸duct")
    assert lines(buffer, await buffer.ask("definition")) == ["product"]
    assert [buffer.under(each.range) for each in await buffer.ask("typeDefinition")] == ["number"]
    assert len(await buffer.ask("references", context=types.ReferenceContext(False))) == 4
    found = await buffer.move_to("$sc‸ale").ask("documentHighlight")
    assert [buffer.under(each.range) for each in found] == ["scale"] * 4


async def test_a_token_leads_to_its_scanner_rule_and_back_and_is_renamed_in_both(any_editor):
    (any_editor.folder / "statements.l").write_text(PAIR["statements.l"])
    grammar = any_editor.open("statements.y", PAIR["statements.y"], saved=True).move_to("THEN statement")
    (there,) = await grammar.ask("definition")
    scanner = any_editor.open("statements.l", PAIR["statements.l"])
    assert (there.uri, scanner.under(there.range)) == (scanner.uri, '"then"')
    (back,) = await scanner.move_to("THEN;").ask("definition")
    assert (back.uri, lines(grammar, [back])) == (grammar.uri, ["%token IF THEN ELSE PRINT NUMBER"])
    assert (await scanner.ask("prepareRename")).placeholder == "THEN"
    with pytest.raises(Exception, match="already has something called ‘ELSE’"):
        await scanner.ask("rename", new_name="ELSE")
    edit = await scanner.ask("rename", new_name="DO")
    for buffer, text in zip((grammar, scanner), PAIR.values(), strict=True):
        buffer.apply(edit)
        assert buffer.text == text.replace("THEN", "DO")


async def test_an_import_leads_to_its_file_and_is_read_again_when_that_changes(editor):
    lexer = editor.folder / "L.g4"
    lexer.write_text("lexer grammar L;\nA : 'a' ;\n")
    parser = editor.open("P.g4", "parser grammar P; options { tokenVocab = L; } s : ‸A B ;")
    await parser.diagnostics("undefined-symbol")
    (there,) = await parser.ask("definition")
    assert (there.uri, there.range.start.line) == (lexer.as_uri(), 1)
    lexer.write_text("lexer grammar L;\nA : 'a' ; B : 'b' ;\n")
    change = types.FileEvent(lexer.as_uri(), types.FileChangeType.Changed)
    editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([change]))
    await parser.diagnostics()


async def test_symbols_calls_folds_and_selections(any_editor):
    (any_editor.folder / "other.lark").write_text('product_list: "x"\n')
    buffer, client = any_editor.open("g.y", CALCULATOR).move_to("'+' pro‸duct"), any_editor.client
    names = [each.name for each in await buffer.ask("documentSymbol", False)]
    assert names == ["NUMBER", "lines", "sum", "product", "scale", "factor"]
    found = await client.workspace_symbol_async(types.WorkspaceSymbolParams("prod"))
    assert [each.name for each in found] == ["product", "product_list"]
    (item,) = await buffer.ask("prepareCallHierarchy")
    callers = await client.call_hierarchy_incoming_calls_async(types.CallHierarchyIncomingCallsParams(item))
    assert [(each.from_.name, len(each.from_ranges)) for each in callers] == [("sum", 3), ("product", 1)]
    called = await client.call_hierarchy_outgoing_calls_async(types.CallHierarchyOutgoingCallsParams(item))
    assert [each.to.name for each in called] == ["product", "scale", "factor"]
    first = buffer.position(buffer.text.index("sum\n  :")).line
    assert (first, first + 4) in [(each.start_line, each.end_line) for each in await buffer.ask("foldingRange", False)]
    (inner,) = await buffer.ask("selectionRange", False, positions=[buffer.position(buffer.cursor)])
    assert [buffer.under(each.range) for each in (inner, inner.parent)] == [
        "product",
        "sum '+' product  { $$ = $1 + $3; }",
    ]


@pytest.mark.parametrize(
    ("name", "text", "wanted", "unwanted"),
    [
        ("g.y", "%token NUM\n%%\nsum: N‸", "NUM", "%prec"),
        ("g.y", "%exp‸\n%%\ns: ;", "%expect", "%prec"),
        ("g.y", "%%\ns: 'a' %‸ ;", "%prec", "%token"),
        ("g.y", "%define lr.t‸\n%%\ns: ;", "lr.type", "s"),
        ("g.y", "%define lr.type ‸\n%%\ns: ;", "ielr", "lr.type"),
        ("g.y", "%union { int count; }\n%type <‸\n%%\ns: ;", "count", "s"),
        ("g.y", "%%\ns: t[left] u { $‸ } v ;", "left", "v"),
        ("g.y", "// gramlens: ignore[‸\n%%\ns: ;", "shift-reduce", "s"),
        ("g.grammar", "S → a | ep‸", "ε", "%left"),
        ("g.grammar", "S → a\nT ->‸", "→", "S"),
        ("s.l", "DIGIT [0-9]\n%x STR\n%%\n{‸", "DIGIT", "STR"),
        ("s.l", "DIGIT [0-9]\n%x STR\n%%\n<‸", "STR", "DIGIT"),
        ("s.l", "%x STR\n%%\na BEGIN(S‸);", "STR", "noyywrap"),
        ("s.l", "%option no‸\n%%\n", "noyywrap", "%x"),
        ("s.lexspec", "digit = [0-9]\nNUM = d‸", "digit", "skip"),
        ("G.g4", "grammar G; s : ‸ ; A : 'a' ;", "A", "skip"),
        ("G.g4", "grammar G; s : A ; A : 'a' -> ‸ ;", "skip", "s"),
        ("g.lark", "%import common.‸", "CNAME", "start"),
    ],
)
async def test_completion_goes_by_the_context(editor, name, text, wanted, unwanted):
    labels = [each.label for each in await editor.open(name, text).ask("completion")]
    assert wanted in labels
    assert unwanted not in labels


@pytest.mark.parametrize(
    ("name", "text", "word", "is_offered"),
    [
        ("g.grammar", "S -> a A‸", "A", False),
        ("g.grammar", "E -> T | e‸", "e", False),
        ("g.grammar", "S -> a ne‸w", "new", False),
        ("g.y", "%token NUMBER NUM‸", "NUM", False),
        ("g.y", "%token NUM\n%%\ns: NUM‸", "NUM", True),
        ("G.g4", "grammar G; s : ID‸ ;", "ID", False),
    ],
)
async def test_a_word_is_not_offered_merely_because_it_is_being_typed(editor, name, text, word, is_offered):
    labels = [each.label for each in await editor.open(name, text).ask("completion")]
    assert (word in labels) == is_offered


async def test_a_client_without_capabilities_gets_plain_answers_outside_any_workspace(tmp_path):
    async with running(tmp_path, None, workspace=False) as editor:
        buffer = editor.open("untitled:1", "%%\ns: t ;\nt: ;\nru‸", "yacc")
        (snippet,) = [each for each in await buffer.ask("completion") if each.label == "rule"]
        assert snippet.text_edit.new_text == "name\n  : \n  | \n  ;"
        buffer.replace("ru", "u: ;")
        (found,) = await buffer.diagnostics("unreachable-rule")
        assert (found.tags, found.code_description) == (None, None)
        assert (await buffer.ask("documentSymbol", False))[0].location.uri == "untitled:1"
        assert not await buffer.actions("u: ;")
        assert editor.notifications == []


def decoded(buffer, data):
    legend, line, column, found = buffer.editor.capabilities.semantic_tokens_provider.legend.token_types, 0, 0, []
    for down, right, length, kind, _ in zip(*[iter(data)] * 5, strict=True):
        line, column = line + down, right + column * (not down)
        found.append(
            (
                buffer.under(types.Range(types.Position(line, column), types.Position(line, column + length))),
                legend[kind],
            )
        )
    return found


async def test_colours_whole_by_range_and_by_change(any_editor):
    buffer = any_editor.open("g.y", "%token <n> A\n%%\n/* 😀\n é */ s: A t[x] { $x; } ;\nu: '+' ;\n")
    first = await buffer.ask("semanticTokens/full", False)
    assert decoded(buffer, first.data)[:13] == [
        *[("%token", "keyword"), ("<n>", "type"), ("A", "enumMember"), ("%%", "keyword"), ("/* 😀", "comment")],
        *[(" é */", "comment"), ("s", "function"), (":", "operator"), ("A", "enumMember"), ("t", "enumMember")],
        *[("[x]", "parameter"), ("$x", "variable"), (";", "operator")],
    ]
    buffer.replace("\nu:", "\n\n t:")
    (edit,) = (await buffer.ask("semanticTokens/full/delta", False, previous_result_id=first.result_id)).edits
    data = [*first.data[: edit.start], *edit.data, *first.data[edit.start + edit.delete_count :]]
    whole = await buffer.ask("semanticTokens/range", False, range=buffer.range(0, len(buffer.text)))
    assert data == list(whole.data)
    assert decoded(buffer, data).count(("t", "function")) == 2


async def test_hints_and_hovers_tie_values_to_symbols(editor):
    buffer = editor.open("g.y", CALCULATOR)
    start = buffer.text.index("{ $$ = $1 + $3; }")
    hints = await buffer.ask("inlayHint", False, range=buffer.range(start, start + 18))
    assert [(buffer.offset(each.position) - start, each.label) for each in hints] == [(9, ":sum"), (14, ":product")]
    assert "`$3` is the value of `product`" in await buffer.hover("+ $‸3")
    assert "types that values can have" in await buffer.hover("%un‸ion")


async def test_a_value_after_an_open_brace_is_tied_to_no_symbol(editor):
    buffer = editor.open("g.y", "%token A B C\n%%\ns: A { f($1); }\n | B { g(\n | C { h($1); }\n;\nt: C { i($1); };\n")
    hints = await buffer.ask("inlayHint", False, range=buffer.range(0, len(buffer.text)))
    assert [(hint.position.line, hint.label) for hint in hints] == [(2, ":A"), (6, ":C")]
    assert "the value of" not in await buffer.hover("h($‸1")


async def test_a_value_after_what_only_bison_refuses_is_tied_to_its_symbol(editor):
    buffer = editor.open("g.y", "%token A\n%%\ns: A = { f($1); } ;\n")
    assert "`$1` is the value of `A`" in await buffer.hover("f($‸1")


async def test_a_token_that_a_scanner_returns_has_its_grammars_hover(editor):
    editor.open("g.y", "%token POW \"**\"\n%right POW\n%%\ne: e POW e | 'x' ;\n", saved=True)
    scanner = editor.open("g.l", '%%\n"**" { return POW; }\n', saved=True)
    assert 'Token `POW` · alias `"**"` · `%right`' in await scanner.hover("P‸OW")


async def test_the_hover_of_a_lexer_command_is_not_about_the_pattern(editor):
    buffer = editor.open("L.g4", "lexer grammar L;\nA: 'a' -> skip;\n")
    assert await buffer.hover("sk‸ip") == "`skip`: Drops the token."


async def test_hints_and_hovers_show_types(editor):
    buffer = editor.open("g.y", CALCULATOR)
    start = buffer.text.index("\nscale\n")
    hints = await buffer.ask("inlayHint", False, range=buffer.range(start, start + 8))
    assert [(buffer.offset(each.position) - start, each.label) for each in hints] == [(6, "<sign>")]
    assert "Its type is `sign`." in await buffer.hover("$sc‸ale")


async def test_a_deprecated_directive_is_struck_through_and_has_a_fix(editor):
    buffer = editor.open("g.y", "%error-verbose\n%%\ns: 'x' ;\n")
    (found,) = await buffer.diagnostics("deprecated")
    assert list(found.tags) == [types.DiagnosticTag.Deprecated]
    await buffer.pick("Write", "%error")
    assert buffer.text.startswith("%define parse.error verbose\n")


async def test_the_lens_has_the_verdict(any_editor):
    for name, text, verdict in [
        ("g.y", CALCULATOR, "LALR(1), 27 states, no conflicts"),
        ("old.y", "%%\ns: '==' ;\n", "LALR(1), 4 states, no conflicts; Bison would refuse it"),
        (
            "g.lark",
            'start: a "x"\na: "x"?\n',
            "2 rules; LALR(1) would have 1 shift/reduce conflict; unambiguous over tokens, no ambiguous text found",
        ),
    ]:
        (lens,) = await any_editor.open(name, text).ask("codeLens", False)
        assert lens.command.title == verdict


async def test_a_range_is_formatted_alone(any_editor):
    buffer = any_editor.open("g.y", "%%\ns:   t   ;\nt:   'x'  ;\n")
    options = types.FormattingOptions(4, True)
    buffer.apply(await buffer.ask("rangeFormatting", False, range=buffer.range(3, 13), options=options))
    assert buffer.text == "%%\ns: t ;\nt:   'x'  ;\n"


@pytest.mark.parametrize(
    ("method", "params"),
    [
        ("rename", {"new_name": "total"}),
        ("formatting", {"at_cursor": False, "options": types.FormattingOptions(4, True)}),
    ],
)
async def test_an_edit_that_typing_has_overtaken_is_refused(editor, method, params):
    rules = "".join(f"r{number}:   r{number + 1} ;\n" for number in range(5000))
    buffer = editor.open("g.y", f"%%\n{rules}").move_to("r‸1:")
    asked = asyncio.create_task(buffer.ask(method, **params))
    await asyncio.sleep(0)
    buffer.replace("r0:", "first: r0 ;\nr0:")
    with pytest.raises(JsonRpcException, match="text has changed"):
        await asked


async def test_a_client_without_literals_gets_commands_that_apply_a_fix_to_its_own_text_only(tmp_path):
    capabilities = types.ClientCapabilities(types.WorkspaceClientCapabilities(apply_edit=True))
    async with running(tmp_path, capabilities) as editor:
        buffer = editor.open("g.grammar", "E -> ‸E + a | a\n")

        @editor.client.feature(types.WORKSPACE_APPLY_EDIT)
        def apply(params):
            buffer.apply(params.edit)
            return types.ApplyWorkspaceEditResult(True)

        await buffer.diagnostics("left-recursion")
        commands = await buffer.actions()
        assert {type(each) for each in commands} == {types.Command}
        call = types.ExecuteCommandParams(commands[0].command, commands[0].arguments)
        for _ in range(2):
            await editor.client.workspace_execute_command_async(call)
            assert buffer.text == "E -> a E'\nE' -> + a E' | ε\n"
        assert editor.messages == ["Not applied, because the text has changed since this fix was offered."]


async def test_a_selection_gets_the_fixes_of_its_first_squiggles_of_each_code(editor):
    rules = "".join(f"unused{number}: 'x' ;\n" for number in range(300))
    buffer = editor.open("g.y", f"%%\ns: 'x' ;\n{rules}t: MISSING ;\n")
    shown = await buffer.diagnostics("unreachable-rule", "undefined-symbol")
    whole, context = buffer.range(0, len(buffer.text)), types.CodeActionContext(shown)
    titles = " ".join(each.title for each in await buffer.ask("codeAction", False, range=whole, context=context))
    assert "unused0" in titles and "MISSING" in titles
    assert "unused10" not in titles


async def test_a_code_leads_to_its_page_and_a_fix_ignores_it(editor):
    buffer = editor.open("g.y", "%%\ns: 'x' ;\n  t: 'y' ;\n")
    (found,) = await buffer.diagnostics("unreachable-rule")
    assert list(found.tags) == [types.DiagnosticTag.Unnecessary]
    assert Path(to_fs_path(found.code_description.href)).read_text("utf-8").startswith("## unreachable-rule")
    await buffer.pick("Ignore", "t:")
    assert buffer.text == "%%\ns: 'x' ;\n  /* gramlens: ignore[unreachable-rule] */\n  t: 'y' ;\n"
    await buffer.diagnostics()
