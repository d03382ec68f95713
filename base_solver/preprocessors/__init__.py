"""Rewrites a whole formula before any solver sees it: PRS's steps, and variable addition."""
