"""From physical pieces to a connected frame."""
