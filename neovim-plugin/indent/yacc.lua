require("gramlens.options").set_indent()
