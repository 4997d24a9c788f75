"""The template for redundancy and availability."""
