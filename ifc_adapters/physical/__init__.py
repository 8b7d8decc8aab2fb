"""Building elements as a BIM tool draws them: their axes, sections, surfaces and bars."""
