"""From files to tracks, facts and settings. `inputs` chooses the reader."""
