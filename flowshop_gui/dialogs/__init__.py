"""The dialogs, in which the planner enters facts or chooses what to do."""
