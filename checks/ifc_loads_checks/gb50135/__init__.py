"""GB 50135-2006: steel and concrete towers, and their foundations."""
