"""Paths, bounds and proofs for a network that is too wide for whole tables."""
