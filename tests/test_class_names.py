import ast
from collections import Counter

from support.tools import ROOT


def test_no_two_classes_share_a_name():
    files = [path for folder in ("grammar_core", "server") for path in (ROOT / folder).rglob("*.py")]
    files.remove(ROOT / "grammar_core/api.py")  # its `Diagnostic` is the public copy of the engine's
    nodes = [node for path in files for node in ast.walk(ast.parse(path.read_text("utf-8")))]
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert "Document" in names
    assert [name for name, count in names.items() if count > 1] == []
