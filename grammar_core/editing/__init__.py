"""Rules in a form that rewrites can rearrange, and the way from that form back to small edits of the text."""
