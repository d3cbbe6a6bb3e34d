"""The checks that only this dialect has."""
