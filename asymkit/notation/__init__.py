"""Mathematics as people type and read it."""
