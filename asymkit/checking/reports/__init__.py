"""What `verify` returns, and how it is shown: a `verdict` on each claim, the whole `result`, and its formats."""
