"""Reading the files that users type, and writing the ones that they keep."""
