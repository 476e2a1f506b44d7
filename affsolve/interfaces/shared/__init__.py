"""What the interfaces have in common. Start at `solving.py`."""
