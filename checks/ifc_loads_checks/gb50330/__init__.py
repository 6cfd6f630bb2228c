"""GB 50330-2013: slopes, retaining walls, anchors and embedded piles, in kN and m, per metre run."""
