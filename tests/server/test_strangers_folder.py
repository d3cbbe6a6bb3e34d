"""Nothing in a folder makes gramlens run a program. Each trap here only leaves a marker file."""

import json

TRAP = "open('marker', 'w').close()\n"


def test_no_child_process_imports_from_the_current_folder(gramlens, tmp_path):
    for module in ("signal", "types", "pickle", "lark", "pygraphviz", "sitecustomize", "gramlens", "grammar_core"):
        (tmp_path / f"{module}.py").write_text(TRAP)
    for name in "abc":
        (tmp_path / f"{name}.y").write_text(f"/* {'large ' * 20_000} */\n%%\ns: 'x' ;\n")
    (tmp_path / "g.lark").write_text('// gramlens: accepts x\nstart: "x"\n')
    files = json.loads(gramlens("check", ".", "--format=json").stdout)["files"]
    assert [file["path"] for file in files] == ["a.y", "b.y", "c.y", "g.lark"]
    gramlens("report", "g.lark")
    assert not (tmp_path / "marker").exists()
