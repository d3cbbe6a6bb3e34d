require("gramlens.options").set_comments("(* %s *)", "s1:(*,mb:*,ex:*)")
