"""LaTeX that needs only amsmath: names, equations broken to fit the page, sentences, and the whole document."""
