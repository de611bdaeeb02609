"""What a planner asks for: solve, slide, replan, move and advise."""
