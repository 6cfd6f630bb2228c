"""The lateral pressures of GB 50330-2013."""
