"""The fixes that only this dialect has."""
