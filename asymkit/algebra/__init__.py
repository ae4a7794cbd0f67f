"""Exact algebra on jets and power series. It knows no problem and no notation."""
