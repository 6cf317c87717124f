"""A study's folder, report and charts."""
