"""GB 50009-2012, Load code for the design of building structures."""
