"""`auto` for trees: the base and the weights, estimated from the voters themselves."""
