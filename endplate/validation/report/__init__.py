"""A validation's folder, report and charts."""
