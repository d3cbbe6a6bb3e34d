from support.screens import document


def test_scopes_past_the_limit_on_nesting_get_one_hint():
    def hints(depth):
        text = "%x X\n%%\n" + "<*>{\n" * depth + "a return A;\n" + "}\n" * depth
        return [each.severity for each in document(text, "s.l").diagnostics() if each.code == "limit-reached"]

    assert (hints(100), hints(103)) == ([], ["hint"])
