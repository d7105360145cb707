"""What an input says of its numbers: their unit, and what they are measured from. Every reader asks here."""
