"""The structural analysis view of an IFC file, read into a frame."""
