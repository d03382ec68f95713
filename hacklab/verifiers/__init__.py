"""Checkers of models and proofs. They share no logic with any solver."""
