"""What all certificates share: their common parts, their layout as text, and their replay."""
