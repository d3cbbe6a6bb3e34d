"""The work on a folder grows in step with its files, and what is remembered never hides a change."""

import os
from collections import Counter

import pytest

from gramlens import files
from gramlens.cli import loading
from grammar_core.base.derived import History
from grammar_core.navigation import references
from grammar_core.navigation.names import name_at
from grammar_core.project import pairing
from support.screens import document


@pytest.fixture
def count(monkeypatch):
    """Counts the calls of a function, by their first argument."""

    def watch(owner, name):
        calls, function = Counter(), getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda first, *rest: calls.update([first]) or function(first, *rest))
        return calls

    return watch


def test_a_command_lists_a_folder_once_and_reads_each_neighbour_once(tmp_path, count):
    paths = [tmp_path / f"G{number}.g4" for number in range(100)]
    for path in paths:
        path.write_text(f"grammar {path.stem}; s : 'a' ;")
    listings, reads = count(os, "listdir"), count(files, "read_file")
    history = History()
    for path in paths:
        loading.load(str(path), None, None, history=history)
    assert listings[f"{tmp_path.as_posix()}/"] == 1
    assert set(reads.values()) == {1}


def test_a_scanner_is_matched_once_for_all_the_grammars_of_its_folder(count):
    folder = {f"rules{number}.y": "%%\ns: ;" for number in range(40)} | {"s.l": '%{\n#include "rules7.tab.h"\n%}\n%%\n'}
    matches = count(pairing, "is_header_of")
    assert [name for name in folder if document(folder[name], name, folder).partner_file] == ["rules7.y", "s.l"]
    assert matches.total() < 2 * len(folder)


@pytest.mark.parametrize("has_header", [False, True])
def test_each_of_many_scanners_finds_its_grammar_and_is_found(has_header):
    pairs = {f"g{number}.y": f"{'s' if has_header else 'g'}{number}.l" for number in range(30)}
    folder = dict.fromkeys(pairs, "%token A\n%%\ns: A;")
    for grammar, scanner in pairs.items():
        folder[scanner] = f'%{{\n#include "{grammar[:-2]}.tab.h"\n%}}\n' * has_header + "%%\na return A;\n"
    found = {name: document(folder[name], name, folder).partner.base_name for name in folder}
    assert found == pairs | {scanner: grammar for grammar, scanner in pairs.items()}


def test_references_read_every_importer_once(count):
    folder = {f"use{number}.lark": "%import .words.A\nstart: A\n" for number in range(150)} | {"words.lark": 'A: "a"\n'}
    words, reads = document(folder["words.lark"], "words.lark", folder), count(references, "Document")
    assert len({place.document.base_name for place in references.references(words, name_at(words, 0)[0])}) == 151
    assert reads.total() == 150


def test_a_look_on_disk_sees_each_change(tmp_path):
    path, folder = tmp_path / "G.g4", f"{tmp_path}/"
    assert files.look_on_disk(folder) == ()
    for text in ("one", "another"):
        path.write_text(text)
        assert (files.look_on_disk(folder), files.look_on_disk(str(path))) == (("G.g4",), text)
