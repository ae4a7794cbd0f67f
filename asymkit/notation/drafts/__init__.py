r"""Finding the equation that has a given label in an author's LaTeX.

A file becomes `tokens`, which are read from a `stream`. `expansion` puts in the `macros` that the author's
`definitions` made, and follows `conditionals`. The `scanner` goes through the `inputs` and notes `labels`.
A display loses its `decorations`, and in `displays` its layout. The `signs` that are left are cut into `chunks`, and
those are joined to equations in `parts`. `draft` answers for the whole.

It works on tokens as TeX does, and builds no tree of the source. A parser that does, such as pylatexenc's, cannot
follow a macro that opens or closes an environment, as \be and \ee do.
"""
