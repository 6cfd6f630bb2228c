"""Resistance and stability, a subpackage per standard: forces and sections in, check records out.

Private to ifc-loads. Everything here is in N and mm, as the standards write it.
"""

from .records import Check, Status, Verdict, limited, rated, unchecked, verdict, withheld

__all__ = ["Check", "Status", "Verdict", "limited", "rated", "unchecked", "verdict", "withheld"]
