"""The pre-commit hooks, the import contracts, and the manual's table of dialects."""

import re
from pathlib import Path

from dialect_lists.languages import Language
from dialect_lists.splicing import spliced
from grammar_core.dialects.registry import DIALECTS, Registration, all_file_names


def files(root: Path, languages: list[Language]) -> dict[str, str]:
    titles = {language.dialect: language.titles[0] for language in reversed(languages)}
    packages = "".join(f'  "{entry.package}",\n' for entry in DIALECTS.values())
    rows = "".join(
        f"| [{titles[name]}](dialects/{name}.md) | `{name}` | {_files(entry)} |\n" for name, entry in DIALECTS.items()
    )
    places = {
        ".pre-commit-hooks.yaml": (r"(?<=files: &grammars ).*", _hook_pattern()),
        "pyproject.toml": (r'(?:^  "grammar_core\.dialects\.\w+",\n)+', packages),
        "docs/dialects.md": (r"(?:^\| \[.*\]\(dialects/\S+\.md\) \| `.*\n)+", rows),
    }
    return {path: spliced((root / path).read_text("utf-8"), *place) for path, place in places.items()}


def _hook_pattern() -> str:
    """It has no shared extension: a hook names each file, and gramlens takes a file that is named whatever its text."""
    extensions = "|".join(re.escape(extension[1:]) for entry in DIALECTS.values() for extension in entry.extensions)
    names = "|".join(map(re.escape, all_file_names()))
    return rf"(?i)\.({extensions})$" + (f"|(^|/)(?-i:{names})$" if names else "")


def _files(entry: Registration) -> str:
    named = " ".join(f"`{name}`" for name in entry.extensions + entry.file_names)
    shared = " ".join(f"`{extension}`" for extension in entry.shared_extensions)
    return "; ".join(filter(None, [named, shared and f"{shared}, if the text shows it"]))
