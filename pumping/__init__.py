"""Pumping-plant formulas: pure functions on plain floats, with the units in the names.

docs/methods.md gives each formula's source and sets our figures beside the published ones.
"""
