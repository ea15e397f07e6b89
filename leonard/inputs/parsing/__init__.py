"""What the readers share: checked values, tables, shapes and file names."""
