"""From files to tracks, facts and settings. `choice` picks the reader."""
