"""Dikin's iteration exactly as courses teach it."""
