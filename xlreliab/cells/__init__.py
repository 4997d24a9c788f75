"""From what cells hold to checked values, and from results back to cells."""
