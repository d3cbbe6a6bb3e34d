"""A `gramlens:` comment names something that does not exist.

```grammar
# gramlens: metod=slr
            ^^^^^^^^^ bad-setting
S → a
```
"""

from grammar_core.checks.source_check import Reported
from grammar_core.model.codes import Code

CHECK = Reported(Code.BAD_SETTING)
