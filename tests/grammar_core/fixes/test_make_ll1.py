from grammar_core.fixes.engine.application import apply_fix
from support.screens import check_refused, document

FIX = "make-ll1"


def test_a_grammar_that_no_move_helps_is_refused_with_the_reason():
    check_refused(FIX, "S → if c S X | a\nX → else S | ε\n", "dangling `else`", "g.grammar")


def test_past_its_limit_it_keeps_its_moves_and_can_go_on():
    lists = [f"L{number} → L{number} , x | x" for number in range(12)]
    text = "\n".join([f"S → {' | '.join(f'k{number} L{number}' for number in range(12))}", *lists])
    last, notes = document(text, method="ll1", limits={"rewrite-steps": 200}), []
    while last.analysis.ll1.contested:
        last, [offer], *_ = apply_fix(last, FIX)
        notes.append(offer.outcome.note)
    assert len(notes) > 1
    assert all("`limits.rewrite-steps`" in note for note in notes[:-1])
    assert last.text == apply_fix(document(text, method="ll1"), FIX).document.text
