"""From a file to steady frames: decoding, time, orientation, cuts and steadying."""
