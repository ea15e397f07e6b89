"""Copies of LeRobot data sets, with steps as subtasks."""
