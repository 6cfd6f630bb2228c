"""JTG 3362-2018: reinforced and prestressed concrete highway bridges. Design actions include γ0."""
