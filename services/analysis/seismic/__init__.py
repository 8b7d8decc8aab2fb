"""The earthquake: seismic weights, the lateral force method, modes, and the checks of storeys."""
