"""What all reports share: Markdown, notation, plots, and the index of a folder of reports."""
