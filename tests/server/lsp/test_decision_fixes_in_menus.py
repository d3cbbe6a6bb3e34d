"""The menus on the findings at an ANTLR grammar's decisions."""

RULES = "grammar G;\nfile : s* last? EOF ;\ns : 'break' | call '=' N ';' | call ';' ;\nlast : 'break' | 'return' ;\n"
TOKENS = "call : N '(' N* ')' ;\nN : [a-z] ;\nGAP : ' ' -> skip ;\n"


async def test_a_note_and_a_hint_are_fixed_from_their_menus(editor):
    buffer = editor.open("G.g4", RULES + TOKENS)
    await buffer.diagnostics("ambiguity", "unbounded-lookahead")
    action = await buffer.pick("Remove", "'br‸eak' | 'return'")
    assert action.title.endswith("removes 1 ambiguity; trees stay")
    assert (action.is_preferred, action.diagnostics[0].code) == (True, "ambiguity")
    await buffer.diagnostics("unbounded-lookahead")
    await buffer.pick("Factor", "| ca‸ll ';'")
    assert "s : 'break' | call ('=' N)? ';' ;\nlast : 'return' ;\n" in buffer.text
    assert await buffer.diagnostics() == []
