"""Resistance and stability, a subpackage per standard: forces and sections in, check records out.

Private to ifc-loads. Everything here is in N and mm, as the standards write it.
"""

from .records import Check, Status, Verdict, rated, unchecked, verdict

__all__ = ["Check", "Status", "Verdict", "rated", "unchecked", "verdict"]
