"""The delivery gate."""
