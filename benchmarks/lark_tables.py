"""Builds Lark's LALR(1) states and lookaheads for the productions of a grammar file."""

import sys
from pathlib import Path

from lark.common import ParserConf
from lark.grammar import NonTerminal, Rule, Symbol, Terminal
from lark.parsers.lalr_analysis import LALR_Analyzer

from grammar_core.project.document import Document


def main(file: Path) -> None:
    cfg = Document(file.read_text("utf-8"), file.name).analysis.lr_sets.cfg

    def symbol(number: int) -> Symbol:
        return Terminal(f"T{number}") if number < cfg.accept else NonTerminal(f"n{number}")

    distinct = {(cfg.heads[each], cfg.bodies[each]) for each in cfg.productions[1:]}
    rules = [Rule(NonTerminal(f"n{head}"), [*map(symbol, body)]) for head, body in distinct]
    analyzer = LALR_Analyzer(ParserConf(rules, {}, [f"n{cfg.bodies[0][0]}"]))
    analyzer.compute_lr0_states()
    analyzer.compute_reads_relations()  # type: ignore[no-untyped-call]
    analyzer.compute_includes_lookback()  # type: ignore[no-untyped-call]
    analyzer.compute_lookaheads()  # type: ignore[no-untyped-call]


if __name__ == "__main__":
    main(Path(sys.argv[1]))
