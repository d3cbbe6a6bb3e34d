import pytest

from support.workbench import browser


@pytest.fixture(scope="module")
def chromium():
    with browser() as chromium:
        yield chromium
