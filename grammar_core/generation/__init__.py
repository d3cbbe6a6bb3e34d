"""Makes inputs for a grammar. A search proposes each one, and the tool's own parser runs it before it is shown."""
