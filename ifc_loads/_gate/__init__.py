"""The delivery gate: judges models in processes of their own, and compares deliveries."""
