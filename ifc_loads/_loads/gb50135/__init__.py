"""The loads of GB 50135-2006 on towers."""
