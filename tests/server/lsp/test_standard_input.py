import asyncio
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from gramlens.lsp import standard_input
from gramlens.lsp.standard_input import StandardInput


def read(sent, *counts):
    """What each call gives: a line for `None`, or that many bytes."""

    async def calls(reader):
        return [await (reader.readline() if count is None else reader.readexactly(count)) for count in counts]

    source, sink = os.pipe()
    os.write(sink, sent)
    os.close(sink)
    try:
        with ThreadPoolExecutor(1) as threads:
            return asyncio.run(calls(StandardInput(source, threads)))
    finally:
        os.close(source)


@pytest.mark.parametrize("piece", [1, 7, 1000])
def test_messages_come_apart_however_they_arrive(monkeypatch, piece):
    monkeypatch.setattr(standard_input, "_MOST_BYTES", piece)
    parts = [b"Content-Length: 3\r\n", b"\r\n", b"{\n}", b"Content-Length: 2\r\n", b"\r\n", b"{}"]
    assert read(b"".join(parts), None, None, 3, None, None, 2) == parts


def test_the_end_of_input_gives_what_is_left_and_then_nothing():
    assert read(b"Content-Le", None, None) == [b"Content-Le", b""]
    assert read(b"{", 2, None) == [b"{", b""]
