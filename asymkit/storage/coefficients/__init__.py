"""Reading the coefficients of a series from a file, however it was saved.

    bytes → `lines` → `delimited` or `lists` → `layout` → `roles` → `marks`, `numbers` → `indices`, `damage`, `digits`

A binary file goes through `arrays` and joins at `roles`. `reading` takes the steps in turn. Where two readings are
both likely, a step refuses and names the cure; what it leaves out or assumes, it records for the user.
"""
