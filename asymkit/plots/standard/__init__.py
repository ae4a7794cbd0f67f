"""The standard figures: of the `model`, of the `full` problem and of the `theory`, all from one store of `data`.

Each is a function that draws on a figure, and returns its tables by the endings of their file names. In a mosaic of
panels, "A" is the main one, and "a", "b", ... show single solutions.
"""
