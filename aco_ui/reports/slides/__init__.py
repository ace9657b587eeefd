"""The result as a PowerPoint file with text and charts that can be edited."""
