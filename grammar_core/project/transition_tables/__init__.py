"""Reads an automaton's transition table, as students write one."""
