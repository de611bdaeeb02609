"""The Gantt chart and the work lists on paper, or as PDF, PNG or SVG."""
