"""Excel on Windows: the add-in, its installer, and the Python side of its calls."""
