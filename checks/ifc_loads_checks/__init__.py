"""Resistance and stability checks, a subpackage per standard. Private to ifc-loads; holds no checks at present."""
