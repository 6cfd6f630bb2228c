"""The further actions that the settings put on a building: each has its own cases, factors and exclusions."""
