"""Everyday slips in a Bison file, mended from the editor's menu."""

GRAMMAR = "%expect 0\n%left '*'\n%%\ne: 'x' | e '*' e ;\n"


async def test_a_new_operator_is_cured_from_the_expect_error(editor):
    buffer = editor.open("g.y", GRAMMAR.replace(" ;", " | e '+' e ;"))
    await buffer.diagnostics("expect-mismatch", "shift-reduce")
    first, *_ = await buffer.actions("%expect")
    await buffer.pick(first.title)
    assert buffer.text.startswith("%expect 0\n%left '+'\n%left '*'\n")
    assert await buffer.diagnostics() == []


async def test_a_lost_colon_is_put_back(editor):
    buffer = editor.open("g.y", GRAMMAR.replace("e:", "e"))
    await buffer.diagnostics("syntax-error")
    await buffer.pick("Add", "e 'x'")
    assert buffer.text == GRAMMAR
