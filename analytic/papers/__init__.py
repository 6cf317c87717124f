"""The methods of the research papers."""
