"""One page for the panel and for saved reports. Each view of it has an address, such as `rule/expr` or `state/12`."""
