"""Conversations as pure functions: no I/O, no clock, no channel."""
