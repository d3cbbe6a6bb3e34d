local user = require("user")

user.open("expression.grammar")
user.squiggles("left-recursion left-recursion")
user.move_to("F →")
assert(user.hover():find("**FOLLOW**: `+` `*` `)` `$`", 1, true))

for _, step in ipairs({ { "T * F", "left-recursion" }, { "E + T", "" } }) do
  user.move_to(step[1])
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return action.isPreferred
    end,
  })
  user.squiggles(step[2])
end
user.sees("E → T E'\nE' → + T E' | ε\nT → F T'\nT' → * F T' | ε\n")
user.passed()
