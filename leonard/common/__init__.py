"""What every layer uses: errors, limits, warnings, and checked reading and writing of files."""
