"""What the worker reads ahead is used if the guess was right, and harms nothing if not."""

from gramlens.live.document_cache import DocumentCache
from gramlens.live.jobs import Diagnose
from gramlens.live.messages import Start
from grammar_core.base.edits import Edit
from grammar_core.project.settings import Settings

SCANNER = "%%\n[a-z]+ ;\n"


def version(cache, text, **settings):
    cache.text = text
    start = Start(0, "", "s.l", Edit(0, 0, ""), Settings().updated(settings, "/")[0], None, Diagnose())
    return cache.version(text, start)


def read_ahead(cache, text):
    cache.text = text
    cache.read_ahead(text)


def test_a_text_that_was_read_ahead_is_not_read_again(monkeypatch):
    cache = DocumentCache()
    version(cache, SCANNER)
    read_ahead(cache, SCANNER + "if ;\n")
    monkeypatch.delattr("gramlens.live.document_cache.Document")
    assert "shadowed-token" in [each.code for each in version(cache, SCANNER + "if ;\n").document.diagnostics()]


def test_another_text_or_other_settings_are_read_afresh():
    cache = DocumentCache()
    version(cache, SCANNER)
    read_ahead(cache, SCANNER + "if ;\n")
    assert version(cache, SCANNER + "0 ;\n").document.text == SCANNER + "0 ;\n"
    read_ahead(cache, SCANNER)
    assert version(cache, SCANNER, limits={"nesting": 7}).document.settings.limits.nesting == 7


def test_the_analysis_outlasts_a_broken_text_that_no_job_asked_for():
    cache = DocumentCache()
    first = version(cache, SCANNER)
    read_ahead(cache, SCANNER + "( ;\n")
    assert version(cache, SCANNER + "\n").document.analysis is first.document.analysis
