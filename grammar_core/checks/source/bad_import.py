"""An imported file is missing, is no regular file, or leads back to itself.

```lark
%import .parts.item
^^^^^^^^^^^^^^^^^^^ bad-import
start: item
```

A missing one is a warning, since the generator may be given a path that gramlens lacks: set `import-paths`.
"""

from grammar_core.checks.source_check import Reported
from grammar_core.model.codes import Code

CHECK = Reported(Code.BAD_IMPORT)
