"""How a file is saved. Its text does not show that, since editors and decoders take a byte order mark off.

The question goes through the resolver, in the form of a folder's listing with one name. So it is asked again when the
file changes on disk, another process gets the same answer, and nothing takes that answer for the text of a file.
"""

from grammar_core.base.file_resolver import FileResolver

ENCODING_QUESTION = "?encoding/"
"""A suffix for a file's path, which asks the resolver for the name of the codec that reads the file."""
WITH_MARK = "utf-8-sig"
ONE_BYTE_EACH = ("cp1252", "latin-1")


def saved_encoding(resolver: FileResolver, path: str = "") -> str:
    """The encoding of a file, by default the document's. A text that is not on disk counts as plain UTF-8."""
    return next(iter(resolver.names((path or resolver.path) + ENCODING_QUESTION)), "utf-8")


def note_encoding(resolver: FileResolver, encoding: str) -> None:
    """Tells the resolver the document's encoding, for a caller that has read the bytes itself."""
    resolver.seen[resolver.path + ENCODING_QUESTION] = (encoding,)
