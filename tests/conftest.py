import logging

import pytest

pytest.register_assert_rewrite("support")


@pytest.fixture(autouse=True)
def no_fault_is_only_logged(caplog):
    """The product logs a fault in a check and goes on. A test must not."""
    yield
    faults = [record for record in caplog.get_records("call") if record.name == "gramlens"]
    assert not [logging.Formatter().format(record) for record in faults]
