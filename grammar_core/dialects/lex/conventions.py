"""What is true of flex."""

from grammar_core.model.conventions import Conventions

CONVENTIONS = Conventions(code_names_tokens=True)
