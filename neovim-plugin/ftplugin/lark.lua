-- Written by `python3 tasks.py docs`.
require("gramlens.options").set_comments("// %s", "://,:#")
