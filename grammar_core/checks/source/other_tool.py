"""The file is for another tool with the same extension, and is not checked.

Lemon, Racc, Happy, Lrama, JFlex, LLVM IR, Lisp, ABNF, Lezer, Grammar-Kit, TatSu, LBNF, pegen, Lark under another
extension and templates for a preprocessor are among those it knows.
"""

from grammar_core.checks.source_check import Reported
from grammar_core.model.codes import Code

CHECK = Reported(Code.OTHER_TOOL)
