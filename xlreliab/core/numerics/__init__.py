"""One of each numerical tool. None of them knows what it is used for."""
