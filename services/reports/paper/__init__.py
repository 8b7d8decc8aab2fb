"""Sets the formulas of the PDF.

WeasyPrint spends about a millisecond on each run of text, and a subscript or a fraction starts a new run: the formulas
of a small structure would take five seconds. So they are measured here, WeasyPrint leaves an empty block for each
line, and they are painted into those blocks with the fonts that it embeds.
"""
