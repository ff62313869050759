"""Sheets from Moodle and Canvas: read as a `grid`, understood by `lms`, filled by `export`.

The feedback goes back with them, as a `parcel`.
"""
