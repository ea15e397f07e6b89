"""What a robot records of its grippers and arms, as graded cues."""
