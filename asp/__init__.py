"""The theory, as ASP files."""
