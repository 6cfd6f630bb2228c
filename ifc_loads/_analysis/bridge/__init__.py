"""A bridge's grillages under moving and fixed loads, its prestress, and the forces in what stands under it."""
