"""Say what a hand or a robot did in a movie, when, and why."""
