"""The bundle for Windows: a zip file that installs by double-click, with no network."""
