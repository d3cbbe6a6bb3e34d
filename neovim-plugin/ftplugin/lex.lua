-- In the rules, flex reads whatever starts a line as a pattern, so a comment needs a margin.
require("gramlens.options").set_comments(" /* %s */")
