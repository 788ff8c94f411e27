"""Whether the runs can be trusted: statistics of the raw values, and the warnings drawn from them."""
