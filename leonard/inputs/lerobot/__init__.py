"""The episodes of LeRobot data sets, as inputs."""
