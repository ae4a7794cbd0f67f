"""The answer at a given ε: the Stokes lines that meet the real axis, and the term that they switch on."""
