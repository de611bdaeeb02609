"""Plans in the planner's words and colours, the same in the window, the command and the export."""
