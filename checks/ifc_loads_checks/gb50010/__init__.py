"""GB 50010-2010, concrete structures."""
