"""One page on which to check and correct the events of many inputs."""
