"""JTG D60-2015: actions on highway bridges."""
