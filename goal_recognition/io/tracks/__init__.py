"""Recorded tracks, from delimited text and from bags."""
