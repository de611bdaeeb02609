"""Theme, languages, widgets, message boxes, crashes and the shipped files."""
