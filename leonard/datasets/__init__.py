"""LeRobot data sets: their episodes as inputs, and copies of them with steps."""
