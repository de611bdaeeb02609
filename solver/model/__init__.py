"""What the planner has stated, what that means, and the calendars."""
