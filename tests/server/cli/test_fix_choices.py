import json


def test_a_choice_is_the_offer_at_that_place_in_the_list(gramlens, tmp_path):
    (tmp_path / "g.y").write_text("%%\ne: 'x' | e '-' e ;\n")
    offers = json.loads(gramlens("fix", "g.y", "--format", "json").stdout)["fixes"]
    listed = [each for each in offers if each["fix"] == "declare-precedence" and not each["refused"]]
    apply = ("fix", "g.y", "--apply", "declare-precedence", "--format", "json")
    assert json.loads(gramlens(*apply).stdout)["applied"] == listed[:1]
    second = json.loads(gramlens(*apply, "--choice", "2").stdout)
    assert second["applied"] == listed[1:2]
    assert second["text"] == "%right '-'\n%%\ne: 'x' | e '-' e ;\n"


def test_a_choice_that_is_not_there_changes_nothing(gramlens, tmp_path):
    text = "%%\ne: 'x' | e '-' e ;\n"
    (tmp_path / "g.y").write_text(text)
    for choice in ("0", "9"):
        said = gramlens("fix", "g.y", "--apply", "set-expect", "--choice", choice, "--write", status=2).stderr
        assert f"--choice {choice}: set-expect has 1 offer here" in said
    assert "--choice needs --apply" in gramlens("fix", "g.y", "--choice", "1", status=2).stderr
    assert (tmp_path / "g.y").read_text() == text


def test_an_expected_conflict_has_its_offers_listed_if_it_loses_a_sentence(gramlens, tmp_path):
    text = "%expect 1\n%token W N\n%%\nline: label W N | W ':' ;\nlabel: %empty | N ;\nline: N label ':' ;\n"
    (tmp_path / "g.y").write_text(text)
    assert gramlens("check", "g.y").stdout.startswith("g.y:4:7: information:")
    assert gramlens("fix", "g.y").stdout.startswith("g.y:4: cure-conflict:")
    assert "%expect 0" in gramlens("fix", "g.y", "--apply", "cure-conflict", "--choice", "1").stdout
    (tmp_path / "g.y").write_text(f"%glr-parser\n{text}")
    assert gramlens("fix", "g.y").stdout == "g.y: no fix to offer, except perhaps for hints (see --hints)\n"


def test_naming_a_rule_is_advised_only_where_that_gives_an_offer(gramlens, tmp_path):
    (tmp_path / "g.y").write_text("%%\ne: x | e '-' e ;\nx: 'x' ;\n")
    assert "--rule" in gramlens("fix", "g.y", "--apply", "inline-rule").stderr
    said = gramlens("fix", "g.y", "--apply", "cure-conflict").stderr
    assert "not a matter of precedence" in said and "--rule" not in said


def test_an_offer_that_changes_a_tree_is_named_with_its_choice(gramlens, tmp_path):
    (tmp_path / "G.g4").write_text("grammar G;\ns : st* EOF ;\nst : 'return' e? | e ;\ne : 'a' ;\n")
    assert "With --choice 1: Remove `e?` from `st`" in gramlens("fix", "G.g4", "--apply=remove-overlap").stderr
    assert "st : 'return' | e ;" in gramlens("fix", "G.g4", "--apply=remove-overlap", "--choice=1").stdout
