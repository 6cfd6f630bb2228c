"""Small models of our own, and the scripts that build them."""
