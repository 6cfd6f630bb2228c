"""GB 50017-2017, steel structures."""
