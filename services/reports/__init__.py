"""Results as JSON, HTML, PDF and spreadsheet."""
