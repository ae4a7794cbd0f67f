"""What a syntax tree means, where that takes more than looking up names. parser.py applies these rules."""
