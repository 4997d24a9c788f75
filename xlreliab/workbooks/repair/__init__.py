"""The templates for units that are repaired or replaced."""
