"""One module for each command. A command declares its options, calls one public function, and prints the result.

Its docstring is its help. Options that it does not name go to the function as `choices`, under the same names.
"""
