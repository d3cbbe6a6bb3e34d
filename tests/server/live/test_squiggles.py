"""One squiggle stands for all the conflicts of one cause."""

import asyncio

OPERATORS = "%token N\n%%\ne: N\n | e '<' e\n | e '+' e\n | e '-' e ;\n"


async def test_its_first_fix_cures_the_whole_group_and_the_hover_names_it(editor):
    buffer = editor.open("g.y", OPERATORS)
    (found,) = await buffer.diagnostics(where=lambda found: found and "Ambiguous" in found[0].message)
    assert buffer.under(found.range) == "e '<' e"
    assert sorted(buffer.under(each.location.range) for each in found.related_information) == ["e '+' e", "e '-' e"]
    first, *_ = await buffer.actions("e '<' e")
    async with asyncio.timeout(30):
        while "Quick fix" not in (hover := await buffer.hover("‸e '<' e")):
            await asyncio.sleep(0.05)
    assert f"Quick fix: {first.title}" in hover
    await buffer.pick(first.title, "e '<' e")
    await buffer.diagnostics()


async def test_fixes_come_from_members_that_are_elsewhere(editor):
    buffer = editor.open("g.y", "%token A B C\n%%\ns: opt A B\n | A A | B B opt ;\nopt: %empty\n | C ;\n")
    (found,) = await buffer.diagnostics("shift-reduce")
    assert buffer.under(found.range) == "opt A B"
    await buffer.pick("Ignore ‘shift-reduce’", "opt A B")
    assert "ignore[shift-reduce] */\nopt: %empty" in buffer.text
    await buffer.diagnostics()


async def test_a_duplicate_takes_in_the_conflict_of_a_later_stage(editor):
    buffer = editor.open("g.y", "%token A\n%%\ns: A | A ;\n")
    assert "1 reduce/reduce conflict" in await buffer.verdict()
    await buffer.diagnostics("duplicate-alternative")


async def test_parses_that_group_alike_are_told_apart_by_their_rules(editor):
    buffer = editor.open("g.y", "%token N\n%%\ns: weight | price ;\nweight: N ;\nprice: N ;\n")
    (found,) = await buffer.diagnostics(where=lambda found: found and "Ambiguous" in found[0].message)
    assert found.message.splitlines()[1:3] == ["Ambiguous: ‘price[N]’", "       or: ‘weight[N]’"]
