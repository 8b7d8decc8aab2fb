"""Snow and wind from the site."""
