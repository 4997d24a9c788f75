"""The spreadsheets. Each host is generated from the registry and knows no mathematics."""
