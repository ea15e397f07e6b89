"""What people say happened: labels files, corrections, and scoring against labels."""
