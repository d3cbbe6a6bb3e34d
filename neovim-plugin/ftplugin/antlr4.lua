require("gramlens.options").set_comments("// %s")
