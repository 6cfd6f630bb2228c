"""Glass, curtain-wall frames and sealant by JGJ 102-2003, with the limits of the envelope standard."""
