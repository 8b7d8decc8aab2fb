"""Timber joints and details: finding their places in the frame, and verifying them."""
