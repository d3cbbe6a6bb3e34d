"""The decisions of a parser that takes one parse in silence: how far each looks ahead, and which are ambiguous.

Both questions are put to a pair of top-down parsers that go different ways at a decision, and then read the same
tokens. If they can go on so for ever, no lookahead is enough. If they come to have the same stack, the input has two
parses. That is undecidable, so every search has a budget, and says whether it ended before that did.
"""
