"""IFC to plain data and back."""
