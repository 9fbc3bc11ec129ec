"""Alignments and what lies along them."""

__all__: list[str] = []
