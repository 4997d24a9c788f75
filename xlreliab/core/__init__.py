"""The mathematics: numpy and scipy only, and nothing about cells."""
