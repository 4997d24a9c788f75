"""LibreOffice Calc: the extension, its installer, its worker and headless runs."""
